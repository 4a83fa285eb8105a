"""Long work takes the write lock in short turns, so that nobody else waits long for it.

PostgreSQL queues its writers. SQLite does not: one that is kept waiting tries again every 0.1 s, and would hardly
ever find the lock free between two turns. So writers show that they are waiting, and long work lets them go first.
"""

import fcntl
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from shared.base.database import lock_out_other_writers

TURN_SECONDS = 0.2
LONGEST_GIVING_WAY = 1.0  # seconds, so that a stream of writers cannot stop long work
_POLL_SECONDS = 0.02
_TAKES_THE_LOCK = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


@contextmanager
def turn() -> Iterator[None]:
    """One transaction, which begins after those of the writers who are waiting."""
    give_way()
    with transaction.atomic():
        lock_out_other_writers()
        yield


def in_turns(steps: Iterable[object]) -> None:
    """Runs a generator that does a little writing before each yield. The database must be sound at every one."""
    remaining = iter(steps)
    while True:
        with turn():
            ends_at = time.monotonic() + TURN_SECONDS
            if not any(time.monotonic() >= ends_at for _step in remaining):
                return


def give_way() -> None:
    """For long work to call before each of its transactions."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        ends_at = time.monotonic() + LONGEST_GIVING_WAY
        while someone_waits() and time.monotonic() < ends_at:
            time.sleep(_POLL_SECONDS)


def someone_waits() -> bool:
    with _waiting_room() as room, suppress(BlockingIOError):
        fcntl.flock(room, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return False
    return True


def show_when_waiting(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Receives `connection_created`."""
    if connection.vendor == "sqlite" and _in_the_waiting_room not in connection.execute_wrappers:
        # At the front, since a block of `execute_wrapper()` that is open now will remove the last.
        connection.execute_wrappers.insert(0, _in_the_waiting_room)


def _in_the_waiting_room(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    if context["connection"].in_atomic_block or not sql.startswith(_TAKES_THE_LOCK):
        return execute(sql, params, many, context)
    with _waiting_room() as room:
        fcntl.flock(room, fcntl.LOCK_SH)
        return execute(sql, params, many, context)


def _waiting_room() -> BinaryIO:
    """An empty file, on which each waiting writer holds a shared lock until it closes the file or dies."""
    folder = settings.INSTANCE_FOLDER / "locks"
    folder.mkdir(parents=True, exist_ok=True)
    return (folder / "waiting-writers").open("ab", buffering=0)
