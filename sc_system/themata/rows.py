"""Reading one list of many Themata at once.

In plain SQL, because type-ahead makes some twenty small queries, and the ORM takes longer to build each
than the database takes to answer it.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db import connection

from sc_system.themata.models import Part, Relation
from sc_system.themata.parts import Item
from shared.base.database import batches


def select(sql: str, values: Iterable[object]) -> list[tuple[Any, ...]]:
    """The `?` of `IN (?)` stands for the values, which are sent as parameters, a batch at a time."""
    found = []
    with connection.cursor() as cursor:
        for batch in batches(values):
            cursor.execute(sql.replace("?", ", ".join(["%s"] * len(batch))), batch)  # type: ignore[arg-type]
            found += cursor.fetchall()
    return found


def items(model: type[Part], columns: Iterable[str], ids: Iterable[int]) -> dict[int, list[Item]]:
    names = tuple(columns)
    wanted = ", ".join(map(connection.ops.quote_name, names))
    sql = f"SELECT thema_id, {wanted} FROM {model._meta.db_table} WHERE thema_id IN (?) ORDER BY position"
    return grouped((pk, dict(zip(names, values, strict=True))) for pk, *values in select(sql, ids))


def grouped(pairs: Iterable[tuple[Any, ...]]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for pk, value in pairs:
        found[pk].append(value)
    return found


def target_addresses(model: type[Relation], ids: Iterable[int]) -> dict[int, list[str]]:
    sql = f"""SELECT part.thema_id, target.address FROM {model._meta.db_table} part
        JOIN themata_thema target ON target.id = part.target_id
        WHERE part.thema_id IN (?) ORDER BY part.position"""
    return grouped(select(sql, ids))


def pointing_at(
    model: type[Part], column: str, values: Iterable[object], wanted: str
) -> list[tuple[Any, ...]]:
    """For each `part` of an active `thema` whose column holds one of the values: that value, then `wanted`."""
    sql = f"""SELECT part.{column}, {wanted} FROM {model._meta.db_table} part
        JOIN themata_thema thema ON thema.id = part.thema_id
        WHERE part.{column} IN (?) AND thema.status = 'active' ORDER BY part.thema_id"""
    return select(sql, values)
