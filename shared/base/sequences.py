"""Lists without repeats."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

T = TypeVar("T")


def distinct(items: Iterable[T | None]) -> list[T]:
    """Gives the items that are not empty, each once, in order. Unlike dict.fromkeys, it takes dicts and dataclasses."""
    return list({_identity(item): item for item in items if item}.values())


def _identity(item: object) -> Hashable:
    if isinstance(item, str | int):
        return item
    # PostgreSQL does not keep the order of an object's keys.
    return (repr(sorted(item.items()) if isinstance(item, dict) else item),)
