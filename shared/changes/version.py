"""A mark that changes whenever anything that the public can see has changed."""

import hashlib
import time
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from shared.base import visits
from shared.changes.models import Cursor
from shared.changes.sql import ends_of_the_log

T = TypeVar("T")
_UNLOGGED = "unlogged"


def current() -> str:
    """From the end of the log, and from how far search and the other followers have read it."""
    return hashlib.blake2b(repr(ends_of_the_log()).encode(), digest_size=8).hexdigest()


def bump() -> None:
    """After a write that is not in the log, such as a new link."""
    Cursor.move(_UNLOGGED, time.time_ns())


def kept_until_a_change(read: Callable[[], T]) -> Callable[[], T]:
    """For a small thing that many public pages need. Signed-in users and commands always read it afresh."""
    latest: tuple[str, T] | None = None

    @wraps(read)
    def kept() -> T:
        nonlocal latest
        if not (now := visits.current().version):
            return read()
        if (known := latest) is None or known[0] != now:
            known = latest = now, read()
        return known[1]

    return kept
