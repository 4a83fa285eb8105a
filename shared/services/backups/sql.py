"""What a backup needs and the ORM cannot say: a snapshot, emptying tables, and the counters of their ids."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, models, transaction


def _rows(sql: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall() if cursor.description else []


@contextmanager
def one_moment() -> Iterator[None]:
    """Every query sees the database as the first one did, and no writer waits."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Not atomic(), which would take the write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def clear(table: str) -> None:
    """Empties a table without the ORM, whose cascades would reach tables that are already loaded."""
    _rows(f"DELETE FROM {connection.ops.quote_name(table)}")


def drop(tables: Iterable[str]) -> None:
    cascade = "CASCADE" if connection.vendor == "postgresql" else ""
    for table in tables:
        _rows(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)} {cascade}")


def analyse(table: str) -> None:
    """Gathers a table's statistics. Without them, PostgreSQL's planner takes a full table for a tiny one."""
    if connection.vendor == "postgresql":
        _rows(f"ANALYZE {connection.ops.quote_name(table)}")


def _is_counted(model: type[models.Model]) -> bool:
    return isinstance(model._meta.pk, models.AutoField)


def last_id(model: type[models.Model]) -> int:
    if not _is_counted(model):
        return 0
    table, column = model._meta.db_table, model._meta.pk.column
    if connection.vendor == "postgresql":
        ((sequence,),) = _rows("SELECT pg_get_serial_sequence(%s, %s)", table, column)
        found = _rows(f"SELECT last_value - (NOT is_called)::int FROM {sequence}")
    else:
        found = _rows("SELECT seq FROM sqlite_sequence WHERE name = %s", table)
    highest = model._base_manager.aggregate(highest=models.Max("pk"))["highest"]
    return max(filter(None, [highest, *(number for (number,) in found)]), default=0)


def continue_after(model: type[models.Model], number: int) -> None:
    if not _is_counted(model):
        return
    table, column = model._meta.db_table, model._meta.pk.column
    if connection.vendor == "postgresql":
        # Unlike setval, this is rolled back with the transaction.
        _rows(f'ALTER TABLE "{table}" ALTER "{column}" RESTART WITH {number + 1:d}')
    else:
        _rows("DELETE FROM sqlite_sequence WHERE name = %s", table)
        _rows("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", table, number)
