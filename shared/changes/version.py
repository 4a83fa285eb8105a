"""A mark that changes whenever anything that the public can see has changed."""

import hashlib
import time

from shared.changes.models import Cursor
from shared.changes.sql import ends_of_the_log

_UNLOGGED = "unlogged"


def current() -> str:
    """From the end of the log, and from how far search and the other followers have read it."""
    return hashlib.blake2b(repr(ends_of_the_log()).encode(), digest_size=8).hexdigest()


def bump() -> None:
    """After a write that is not in the log, such as a new link."""
    Cursor.move(_UNLOGGED, time.time_ns())
