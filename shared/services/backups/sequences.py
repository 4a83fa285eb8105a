"""The counters from which tables take their ids."""

from typing import Any

from django.db import connection, models


def _rows(sql: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall() if cursor.description else []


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
