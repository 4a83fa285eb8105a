"""Checkpoints that avoid SQLite's WAL-reset bug (https://sqlite.org/wal.html#the_wal_reset_bug).

A commit that starts the log afresh while another connection begins a checkpoint can be left out of the database.
SQLite's automatic checkpoints run after the write lock is released, so in an affected build they are turned off.
Ours hold the write lock, and no commit can overlap them.
"""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

LOG_BYTES = 4 * 1024**2  # about where SQLite's own checkpoints begin


def has_the_bug(version: tuple[int, ...]) -> bool:
    is_mended = version >= (3, 51, 3) or (3, 50, 7) <= version < (3, 51) or (3, 44, 6) <= version < (3, 45)
    return not is_mended


IS_NEEDED = has_the_bug(sqlite3.sqlite_version_info)
# The limit shrinks a log that starts afresh, so its size tells when a checkpoint is due.
PRAGMAS = f"PRAGMA wal_autocheckpoint=0; PRAGMA journal_size_limit={LOG_BYTES}" if IS_NEEDED else ""


def checkpoint_if_due(database: str | Path) -> None:
    # As with SQLite's own, one that fails is no error: the next writer tries again.
    with suppress(OSError, sqlite3.OperationalError):
        if Path(f"{database}-wal").stat().st_size > LOG_BYTES:
            # Two connections, since SQLite refuses a checkpoint inside a transaction.
            with closing(sqlite3.connect(database)) as lock, closing(sqlite3.connect(database)) as copier:
                lock.execute("BEGIN IMMEDIATE")
                copier.execute("PRAGMA wal_checkpoint(PASSIVE)")
