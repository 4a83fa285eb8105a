"""Asking several linked systems at once, under one deadline."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from shared.base.errors import NotAskedNow, RemoteError, RemoteUnavailable
from shared.base.outbound import PAGE_DEADLINE, in_parallel
from shared.services.links.models import Link

T = TypeVar("T")


@dataclass
class Answer(Generic[T]):
    """What one linked system answered, or why it did not."""

    link: Link
    value: T | None
    error: RemoteError | None


def ask_all(
    links: Iterable[Link], question: Callable[[Link], T], deadline: float = PAGE_DEADLINE
) -> list[Answer[T]]:
    """`question` runs in another thread, so it uses no database."""
    results = in_parallel({link: partial(question, link) for link in links}, deadline)
    return [answer_from(link, result) for link, result in results.items()]


def answer_from(link: Link, result: T | RemoteError) -> Answer[T]:
    if not isinstance(result, NotAskedNow):
        link.record_health(result if isinstance(result, RemoteUnavailable) else "")
    return Answer(link, None, result) if isinstance(result, RemoteError) else Answer(link, result, None)
