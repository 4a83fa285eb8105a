"""A mark that changes whenever anything that the public can see has changed."""

import hashlib
import time
from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import TypeVar

from shared.base import visits
from shared.changes.models import Cursor
from shared.changes.sql import ends_of_the_log

T = TypeVar("T")
_UNLOGGED = "unlogged"
_MOST_KEPT = 256  # answers of one function


def current() -> str:
    """From the end of the log, and from how far search and the other followers have read it."""
    return hashlib.blake2b(repr(ends_of_the_log()).encode(), digest_size=8).hexdigest()


def bump() -> None:
    """After a write that is not in the log, such as a new link."""
    Cursor.move(_UNLOGGED, time.time_ns())


def kept_until_a_change(read: Callable[..., T]) -> Callable[..., T]:
    """For small things that many public pages need. Signed-in users and commands always read them afresh."""

    @lru_cache(_MOST_KEPT)
    def at_version(_version: str, *arguments: Hashable) -> T:
        return read(*arguments)

    @wraps(read)
    def kept(*arguments: Hashable) -> T:
        now = visits.current().version
        return at_version(now, *arguments) if now else read(*arguments)

    return kept
