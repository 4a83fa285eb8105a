"""Removes what only imports have written and nothing uses any more, and brings it back when it is needed."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from shared.base.database import batches, values_among
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.references import redirected, referrers
from shared.changes.registry import registry
from shared.changes.types import EntityType
from shared.changes.undo import through_merges
from we_system.catalogue.models import Expression, Work, WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql, volumes
from we_system.catalogue.services.entity_types import AGENT, EXPRESSION, WORK
from we_system.imports.queries import history

_NAMING = ("title", "title_reading", "variant_titles", "credits")


def remove_unused(
    editor: Editor,
    expressions: Collection[int],
    works: Collection[int],
    agents: Collection[int] = (),
    heirs: Mapping[int, int] | None = None,
) -> set[int]:
    """Gives the Works that went. One whose books went to an heir answers 301 from then on."""
    gone = delete_unused(editor, EXPRESSION, expressions)
    emptied = _unused(WORK, _without_parts({*works, *_leave_wholes(editor, works)}) | _omnibuses(works))
    credited = [*EXPRESSION.read(gone).values(), *WORK.read(emptied).values()]
    heirs = {pk: heir for pk, heir in (heirs or {}).items() if pk in emptied and heir and heir not in emptied}
    named = WORK.read(set(heirs.values()))
    # Under its mistaken name, a merged Work would draw later books of that name to its heir.
    merged = {
        pk: {name: named[heir][name] for name in _NAMING} | {"status": Entity.MERGED, "merged_into_id": heir}
        for pk, heir in heirs.items()
    }
    split_off = values_among(Work.objects.active(), "split_from_id", emptied, "pk")
    editor.update_many(Work, {pk: {"split_from_id": None} for (pk,) in split_off if pk not in emptied})
    editor.update_many(Work, {pk: merged.get(pk, {"status": Entity.DELETED}) for pk in emptied})
    delete_unused(
        editor, AGENT, {*agents, *(row["agent_id"] for state in credited for row in state["credits"])}
    )
    return emptied


def _leave_wholes(editor: Editor, works: Collection[int]) -> set[int]:
    """A volume that has lost its last book leaves the Works that an import made it part of. Gives those."""
    held = volumes.holders_of(works)
    parts = {pk for _holder, pk in held}
    expressed = values_among(Expression.objects.active(), "work_id", parts, "work_id")
    empty = parts - {pk for (pk,) in expressed}
    leaving = history.untouched(WORK, _without_parts(empty) | _omnibuses(empty))
    found = history.provenance(WORK, {holder for holder, pk in held if pk in leaving})
    states = WORK.read([pk for pk in found if "relations" not in found[pk].edited])
    remaining = {
        pk: {"relations": [each for each in state["relations"] if each["target_id"] not in leaving]}
        for pk, state in states.items()
    }
    editor.update_many(Work, remaining)
    return set(states)


def _without_parts(works: set[int]) -> set[int]:
    return works - {
        pk for (pk,) in values_among(WorkRelation.objects.filter(type=HAS_PART), "work_id", works, "work_id")
    }


def _omnibuses(works: Collection[int]) -> set[int]:
    """Gives those that are omnibuses. Unlike a whole, an omnibus is of no use once its book has gone."""
    parts = volumes.parts_of(works)
    titles = sql.titles({pk for each in parts for pk in each})
    return {holder for holder, pk in parts if volumes.is_numbered_apart(titles[holder], titles[pk])}


def delete_unused(editor: Editor, entity_type: EntityType, ids: Collection[int]) -> set[int]:
    unused = _unused(entity_type, ids)
    editor.update_many(entity_type.model, {pk: {"status": Entity.DELETED} for pk in unused})
    return unused


def _unused(entity_type: EntityType, ids: Collection[int]) -> set[int]:
    unused = history.untouched(entity_type, _having(entity_type.model, Entity.ACTIVE, ids))
    in_use = referrers(entity_type.model, unused, ignoring="split_from_id")
    return unused - {target for _type, _owner, target in in_use}


def _having(model: type[Entity], status: str, ids: Collection[int]) -> set[int]:
    found = model.objects.filter(status=status).values_list("pk", flat=True)
    return {pk for batch in batches(ids) for pk in found.filter(pk__in=batch)}


def restore_needed(editor: Editor, model: type[Entity], ids: Collection[int]) -> None:
    """Makes whatever these refer to active again, or replaces it by what it was merged into."""
    entity_type, survivor = registry().type_of(model), through_merges()
    states = entity_type.read(_having(model, Entity.ACTIVE, ids))
    targets: dict[type[Entity], set[int]] = defaultdict(set)

    def noted(target: type[Entity], pk: int) -> int | None:
        targets[target].add(found := survivor(target, pk) or pk)
        return found

    editor.update_many(model, {pk: redirected(entity_type, pk, state, noted) for pk, state in states.items()})
    for target, wanted in targets.items():
        deleted = _having(target, Entity.DELETED, wanted)
        editor.update_many(target, {pk: {"status": Entity.ACTIVE} for pk in deleted})
        if deleted or (target is Expression and model is not Work):
            restore_needed(editor, target, wanted if target is Expression else deleted)
