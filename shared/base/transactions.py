"""Write transactions. One writer holds the lock at a time, and long work lets the others in between its steps."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import filelock
from django.conf import settings
from django.db import transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from shared.base import checkpoint_sql
from shared.base.database import lock_out_other_writers

SHORT_TRANSACTION_SECONDS = 0.2
QUEUE_SECONDS = 2  # after this, a writer passes whoever is first in the queue
_TAKES_THE_LOCK = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


@contextmanager
def write_transaction() -> Iterator[None]:
    """Runs the block in one transaction that holds the instance's write lock."""
    with transaction.atomic():
        lock_out_other_writers()
        yield


def in_short_transactions(steps: Iterable[object]) -> None:
    """Runs a generator that writes a little before each yield. The database must be consistent at every yield."""
    remaining = iter(steps)
    while True:
        with write_transaction():
            ends_at = time.monotonic() + SHORT_TRANSACTION_SECONDS
            if not any(time.monotonic() >= ends_at for _step in remaining):
                return


def queue_writers(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Makes a new SQLite connection queue for the write lock. PostgreSQL has a queue of its own.

    A writer that SQLite keeps waiting tries again only every 0.1 s, and so would always lose to an import's next
    batch. The writer who is next therefore holds a file lock, which the import needs too.
    """
    if connection.vendor == "sqlite" and _through_the_queue not in connection.execute_wrappers:
        # At the front, since a block of `execute_wrapper()` that is open now will remove the last.
        connection.execute_wrappers.insert(0, _through_the_queue)


def _through_the_queue(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    if context["connection"].in_atomic_block or not sql.startswith(_TAKES_THE_LOCK):
        return execute(sql, params, many, context)
    next_writer = filelock.FileLock(settings.INSTANCE_FOLDER / "locks" / "next-writer")
    with ExitStack() as held:
        # The queue only makes waiting fair, so a suspended process in it must not keep anyone out.
        with suppress(filelock.Timeout):
            held.enter_context(next_writer.acquire(timeout=QUEUE_SECONDS, poll_interval=0.005))
        if checkpoint_sql.IS_NEEDED:
            checkpoint_sql.checkpoint_if_due(context["connection"].settings_dict["NAME"])
        return execute(sql, params, many, context)
