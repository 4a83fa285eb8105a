"""Writers take the write lock in the order in which they came, and long work takes it in short turns."""

import fcntl
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import OperationalError, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from shared.base.database import lock_out_other_writers

TURN_SECONDS = 0.2
_TAKES_THE_LOCK = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


@contextmanager
def turn() -> Iterator[None]:
    """One transaction that holds the write lock."""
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


def queue_writers(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Receives `connection_created`. PostgreSQL has a queue of its own.

    In SQLite a writer that is kept waiting tries again every 0.1 s, and loses to an import and to every newcomer.
    So only the one who holds a lock on a file may try, and the rest wait in the kernel's queue for that file.
    """
    if connection.vendor == "sqlite" and _through_the_queue not in connection.execute_wrappers:
        # At the front, since a block of `execute_wrapper()` that is open now will remove the last.
        connection.execute_wrappers.insert(0, _through_the_queue)


def _through_the_queue(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    connection = context["connection"]
    if connection.in_atomic_block or not sql.startswith(_TAKES_THE_LOCK):
        return execute(sql, params, many, context)
    gives_up_at = time.monotonic() + connection.settings_dict["OPTIONS"]["timeout"]
    folder = settings.INSTANCE_FOLDER / "locks"
    folder.mkdir(parents=True, exist_ok=True)
    # Not filelock, which waits by trying again too.
    with (folder / "next-writer").open("ab", buffering=0) as queue:
        fcntl.flock(queue, fcntl.LOCK_EX)
        if time.monotonic() > gives_up_at:
            raise OperationalError("database is locked")
        return execute(sql, params, many, context)
