"""Reading the lists, addresses and hierarchy of many Themata at once.

In plain SQL, because type-ahead makes some twenty small queries, and the ORM takes longer to build each
than the database takes to answer it. Nor can the ORM write a recursive query.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db import connection

from sc_system.themata.models import Part, Relation
from sc_system.themata.models.thema_items import Item
from shared.base.database import select

_ABOVE = """
WITH RECURSIVE above(id) AS (
    SELECT id FROM themata_thema WHERE id IN ({})
    UNION SELECT step.target_id FROM above JOIN themata_broader step ON step.thema_id = above.id
)
SELECT step.thema_id, step.target_id FROM above JOIN themata_broader step ON step.thema_id = above.id
ORDER BY step.position
"""
_BELOW = """
WITH RECURSIVE below(id) AS (
    SELECT thema_id FROM themata_broader WHERE target_id IN ({})
    UNION SELECT step.thema_id FROM below JOIN themata_broader step ON step.target_id = below.id
)
SELECT thema.id FROM below JOIN themata_thema thema ON thema.id = below.id WHERE thema.status = 'active'
"""


_RELATED_BOTH_WAYS = " UNION ALL ".join(
    f"""SELECT '{name}', target_id, position FROM themata_{name} WHERE thema_id IN ({{}})
    UNION ALL SELECT '{name} of', step.thema_id, step.thema_id FROM themata_{name} step
    JOIN themata_thema thema ON thema.id = step.thema_id AND thema.status = 'active' WHERE step.target_id IN ({{}})"""
    for name in ("related", "member", "successor")
)


def neighbours(pk: int) -> dict[str, list[int]]:
    """Gives the Thema's `related`, `member` and `successor` Themata, and under `member of` and so on the inverses."""
    return grouped((name, other) for name, other, _order in select(f"{_RELATED_BOTH_WAYS} ORDER BY 3", [pk]))


def items(model: type[Part], columns: Iterable[str], ids: Iterable[int]) -> dict[int, list[Item]]:
    names = tuple(columns)
    wanted = ", ".join(map(connection.ops.quote_name, names))
    sql = f"SELECT thema_id, {wanted} FROM {model._meta.db_table} WHERE thema_id IN ({{}}) ORDER BY position"
    return grouped((pk, dict(zip(names, values, strict=True))) for pk, *values in select(sql, ids))


def grouped(pairs: Iterable[tuple[Any, ...]]) -> dict[Any, list[Any]]:
    found = defaultdict(list)
    for pk, value in pairs:
        found[pk].append(value)
    return found


def target_addresses(model: type[Relation], ids: Iterable[int]) -> dict[int, list[str]]:
    sql = f"""SELECT part.thema_id, target.address FROM {model._meta.db_table} part
        JOIN themata_thema target ON target.id = part.target_id
        WHERE part.thema_id IN ({{}}) ORDER BY part.position"""
    return grouped(select(sql, ids))


def pointing_at(
    model: type[Part], column: str, values: Iterable[object], wanted: str
) -> list[tuple[Any, ...]]:
    """Finds each `part` of an active `thema` whose column holds one of the values. Gives that value and `wanted`."""
    sql = f"""SELECT part.{column}, {wanted} FROM {model._meta.db_table} part
        JOIN themata_thema thema ON thema.id = part.thema_id
        WHERE part.{column} IN ({{}}) AND thema.status = 'active' ORDER BY part.thema_id"""
    return select(sql, values)


def steps_from(model: type[Relation], ids: Iterable[int]) -> list[tuple[int, int]]:
    table = model._meta.db_table
    return select(f"SELECT thema_id, target_id FROM {table} WHERE thema_id IN ({{}}) ORDER BY position", ids)


def steps_above(ids: Iterable[int]) -> list[tuple[int, int]]:
    """(child, parent), from these Themata up to the top."""
    return select(_ABOVE, ids)


def active_below(ids: Iterable[int]) -> set[int]:
    return {pk for (pk,) in select(_BELOW, ids)}


def columns(ids: Iterable[int], wanted: str) -> list[tuple[Any, ...]]:
    """Each Thema's id, then `wanted`."""
    return select(f"SELECT id, {wanted} FROM themata_thema WHERE id IN ({{}})", ids)


def ids_by(column: str, values: Iterable[str], status: str) -> dict[str, int]:
    sql = f"SELECT {column}, id, status FROM themata_thema WHERE {column} IN ({{}})"
    return {value: pk for value, pk, held in select(sql, values) if held == status}


def addresses_among(addresses: Iterable[str]) -> set[str]:
    return {
        address for (address,) in select("SELECT address FROM themata_thema WHERE address IN ({})", addresses)
    }


def first_in_register(register: str, most: int) -> list[int]:
    sql = f"""SELECT thema_id FROM themata_entry WHERE register = {{}}
        ORDER BY "key", thema_id, position LIMIT {most:d}"""
    return [pk for (pk,) in select(sql, [register])]


def register_sizes(column: str, values: Iterable[str]) -> dict[str, int]:
    return dict(select(f"SELECT name, size FROM themata_register WHERE {column} IN ({{}})", values))
