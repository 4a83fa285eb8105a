"""Long work takes the write lock in short turns, so that nobody else waits long for it."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from shared.base.database import lock_out_other_writers

TURN_SECONDS = 0.2
# SQLite keeps no queue: a writer that is kept waiting tries again every 0.1 s.
_GAP_SECONDS = 0.12
_last = threading.local()


@contextmanager
def turn() -> Iterator[None]:
    """One transaction, which leaves the lock free for a moment after this thread's last turn."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(max(getattr(_last, "end", 0.0) + _GAP_SECONDS - time.monotonic(), 0))
    with transaction.atomic():
        lock_out_other_writers()
        yield
    _last.end = time.monotonic()


def in_turns(steps: Iterable[object]) -> None:
    """Runs a generator that does a little writing before each yield. The database must be sound at every one."""
    remaining = iter(steps)
    while True:
        with turn():
            ends_at = time.monotonic() + TURN_SECONDS
            if not any(time.monotonic() >= ends_at for _step in remaining):
                return
