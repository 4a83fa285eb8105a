"""The few things that are done differently on SQLite and PostgreSQL, or faster than the ORM does them."""

import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import filelock
from django.conf import settings
from django.core.management.color import no_style
from django.db import connection, models

T = TypeVar("T")
_MOST_VALUES_IN_A_PREPARED_STATEMENT = 32
_prepared_statements: WeakKeyDictionary[object, dict[str, str]] = (
    WeakKeyDictionary()
)  # by connection and query


def batches(items: Iterable[T], size: int = 900) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def id_batches(queryset: "models.QuerySet[Any]", size: int = 900) -> Iterator[list[int]]:
    """Walks a table in id order without holding a cursor or a transaction open."""
    last = 0
    while ids := list(queryset.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True)[:size]):
        yield ids
        last = ids[-1]


def values_among(
    queryset: "models.QuerySet[Any]", field: str, wanted: Iterable[Any], *columns: str
) -> list[tuple[Any, ...]]:
    """The rows whose `field` is one of any number of values."""
    found = (queryset.filter(**{f"{field}__in": batch}).values_list(*columns) for batch in batches(wanted))
    return [row for rows in found for row in rows]


def select(
    sql: str, values: Iterable[Any], before: Sequence[Any] = (), after: Sequence[Any] = ()
) -> list[Any]:
    """The rows of a query whose `{}` stands for a list of values. For hot paths: it skips the ORM.

    `before` and `after` are for any `%s` on either side of it.
    """
    rows: list[Any] = []
    for batch in batches(values):
        if is_short := len(batch) <= _MOST_VALUES_IN_A_PREPARED_STATEMENT:
            # To a power of two, so that a query has few texts, and the database keeps a plan for each.
            batch += batch[-1:] * ((1 << (len(batch) - 1).bit_length()) - len(batch))
        statement = sql.replace("{}", "%s" + ", %s" * (len(batch) - 1))
        rows += fetch(statement, [*before, *batch * sql.count("{}"), *after], prepare=is_short)
    return rows


def fetch(sql: str, parameters: Sequence[Any] = (), *, prepare: bool = True) -> list[Any]:
    """PostgreSQL takes longer to plan a page's query than to run it. SQLite keeps plans unasked."""
    with connection.cursor() as cursor:
        database = cursor.db
        # A transaction may fill a table that was empty when the plan was made.
        if prepare and database.vendor == "postgresql" and not database.in_atomic_block:
            names = _prepared_statements.setdefault(database.connection, {})
            if sql not in names:
                name, marks = f"statement_{len(names)}", [f"${n + 1}" for n in range(len(parameters))]
                cursor.execute(f"PREPARE {name} AS {sql % tuple(marks)}")
                names[sql] = name + (f"({', '.join(['%s'] * len(marks))})" if marks else "")
            sql = f"EXECUTE {names[sql]}"
        cursor.execute(sql, parameters)
        return cursor.fetchall()


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Inserts rows like bulk_create, for plain values and with no model instances."""
    quote = connection.ops.quote_name
    head = f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) VALUES "
    marks = f"({', '.join(['%s'] * len(columns))})"
    with connection.cursor() as cursor:
        for batch in batches(rows, 900 // len(columns)):
            cursor.execute(head + ", ".join([marks] * len(batch)), [value for row in batch for value in row])
    _tell_planner(model, len(rows))


def insert_returning_ids(
    model: type[models.Model], fields: Sequence["models.Field[Any, Any]"], rows: Sequence[dict[str, Any]]
) -> list[int]:
    """Inserts rows that are given by column name, encodes their JSON and times, and gives their ids."""

    def column(field: "models.Field[Any, Any]") -> list[Any]:
        values = [row[field.attname] for row in rows]
        if isinstance(field, models.JSONField):
            return [json.dumps(value) for value in values]
        if isinstance(field, models.DateTimeField):
            return list(map(connection.ops.adapt_datetimefield_value, values))
        return values

    # The caller holds the write lock, so the ids above the last one are those of these rows.
    ids = model._default_manager.order_by("pk").values_list("pk", flat=True)
    last = ids.last() or 0
    insert_rows(model, [field.attname for field in fields], list(zip(*map(column, fields), strict=True)))
    return [row["id"] for row in rows] if rows and "id" in rows[0] else list(ids.filter(pk__gt=last))


def delete_range(model: type[models.Model], column: str, ids: Sequence[int]) -> None:
    """Deletes rows from the first of the ids to the last, with no model instances and no cascade."""
    table, name = map(connection.ops.quote_name, (model._meta.db_table, column))
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {table} WHERE {name} BETWEEN %s AND %s", [ids[0], ids[-1]])


def continue_ids_after_the_last(tables: Sequence[type[models.Model]]) -> None:
    """Resets the id sequences after rows have been inserted with ids of their own."""
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)


def _tell_planner(model: type[models.Model], added_rows: int) -> None:
    """Autovacuum cannot see an open transaction's rows, and plans made for an empty table can take hours."""
    if added_rows >= 200 and connection.vendor == "postgresql":
        table = connection.ops.quote_name(model._meta.db_table)
        with connection.cursor() as cursor:
            cursor.execute("SELECT reltuples FROM pg_class WHERE oid = %s::regclass", [table])
            if cursor.fetchone()[0] < added_rows:
                cursor.execute(f"ANALYZE {table}")


def lock_out_other_writers() -> None:
    """Until the transaction ends. Ids then commit in order, so no follower of the log can skip one.

    SQLite needs nothing more: its transactions begin IMMEDIATE.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [zlib.crc32(b"writers")])


@contextmanager
def exclusive(name: str, *, wait: bool = True) -> Iterator[bool]:
    """A lock across all processes of the instance, freed if its holder dies. Yields whether it was got."""
    if connection.vendor == "postgresql":
        number = zlib.crc32(name.encode())
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_lock(%s)", [number])
            held = cursor.fetchone()[0] is not False
        try:
            yield held
        finally:
            if held:
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_unlock(%s)", [number])
        return
    lock = filelock.FileLock(settings.INSTANCE_FOLDER / "locks" / name)
    try:
        lock.acquire(blocking=wait)
    except filelock.Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()
