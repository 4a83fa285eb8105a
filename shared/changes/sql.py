"""The query that every change makes for every kind of reference. By the ORM, it would slow an import."""

from collections.abc import Collection
from typing import Any

from shared.base.database import fetch, select
from shared.changes.types import EntityType, Reference


def reference_pairs(
    owner_type: EntityType, reference: Reference, *, by_target: bool, ids: Collection[int]
) -> list[Any]:
    """(owner, target) for active owners: all that hold these targets, or of these owners the broken ones."""
    holder, owner = (
        (reference.rows.model, reference.rows.owner) if reference.rows else (owner_type.model, "id")
    )
    condition = "t.id IN ({})" if by_target else "o.id IN ({}) AND t.status <> 'active'"
    return select(
        f"""SELECT o.id, t.id FROM {holder._meta.db_table} h
        JOIN {owner_type.model._meta.db_table} o ON o.id = h.{owner} AND o.status = 'active'
        JOIN {reference.target._meta.db_table} t ON t.id = h.{reference.column} WHERE {condition}""",
        ids,
    )


def ends_of_the_log() -> list[Any]:
    """Every public request asks for this, and the ORM would take longer than the rest of a cached answer."""
    return fetch(
        "SELECT name, position, error FROM changes_cursor "
        "UNION ALL SELECT '', max(id), '' FROM changes_revision "
        "UNION ALL SELECT '', max(id), 'change' FROM changes_change ORDER BY 1, 3"
    )
