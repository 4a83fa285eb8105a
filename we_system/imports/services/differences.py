"""Corrections that met a cataloguer's value. They wait in the inbox until they are taken or dismissed."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import asdict
from typing import Any

from shared.base import text
from shared.base.database import batches
from shared.base.sequences import distinct
from shared.biblio.records.record import Credit
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.registry import registry
from shared.changes.types import EntityType
from we_system.catalogue.models import Agent
from we_system.catalogue.services.entity_types import WORK
from we_system.imports.models import Difference
from we_system.imports.queries.history import StoredText
from we_system.imports.services.agents import Agents

Facts = dict[str, Any]


def note(
    editor: Editor,
    manifestation_id: int,
    expression_id: int,
    kind: EntityType,
    name: str,
    before: Any,
    after: Any,
) -> None:
    if name == "credits":
        before, after = ([asdict(credit) for credit in each] for each in (before, after))
    Difference.objects.create(
        change_id=editor.change_id,
        manifestation_id=manifestation_id,
        expression_id=expression_id,
        kind=kind.kind,
        field=name,
        before=before,
        after=after,
    )


def forget(former: StoredText, kind: EntityType, name: str) -> None:
    """The file has moved on from what it said then."""
    Difference.objects.filter(
        manifestation_id=former.manifestation_id,
        expression_id=former.expression_id,
        kind=kind.kind,
        field=name,
    ).delete()


def agree(name: str, present: Any, stated: Any) -> bool:
    """`present` is as in a State, and `stated` as a record gives it."""
    if name != "credits":
        return bool(present == stated)
    agents = Agent.objects.in_bulk([row["agent_id"] for row in present])
    known = [{text.key(each) for each in (agent.name, *agent.variant_names)} for agent in agents.values()]
    wanted = {text.key(credit.name) for credit in stated}
    return all(names & wanted for names in known) and wanted <= set().union(*known)


def still_open(work_ids: Collection[int]) -> Iterator[tuple[int, Facts]]:
    """Gives what a file says of each Work or of one of its Expressions, and the catalogue does not."""
    found: dict[tuple[int, int, str, int], Facts] = defaultdict(dict)
    standing = Difference.objects.filter(expression__status=Entity.ACTIVE).exclude(
        manifestation__status=Entity.DELETED
    )
    for ids in batches(work_ids if Difference.objects.exists() else ()):
        for each in standing.filter(expression__work_id__in=ids).select_related("expression").order_by("pk"):
            work_id = each.expression.work_id
            pk = work_id if each.kind == WORK.kind else each.expression_id
            present = registry().type_named(each.kind).read([pk])[pk][each.field]
            if not _is_settled(each.field, present, each.before, each.after):
                found[work_id, each.manifestation_id, each.kind, pk][each.field] = [each.before, each.after]
    for (work_id, manifestation_id, kind, pk), fields in found.items():
        yield work_id, {"manifestation": manifestation_id, "kind": kind, "id": pk, "fields": fields}


def _is_settled(name: str, present: Any, before: Any, after: Any) -> bool:
    if name == "subjects":
        return set(after) <= set(present) and set(before).isdisjoint(present)
    return agree(name, present, [Credit(**credit) for credit in after] if name == "credits" else after)


def take(editor: Editor, facts: Facts, names: Collection[str]) -> None:
    entity_type, pk = registry().type_named(facts["kind"]), facts["id"]
    state = entity_type.read([pk])[pk]
    for name in names:
        before, after = facts["fields"][name]
        if name == "credits":
            credits, agents = [Credit(**credit) for credit in after], Agents()
            agents.resolve(editor, credits)
            after = agents.rows(credits, "author" if entity_type is WORK else "contributor")
        elif name == "subjects":  # those that a cataloguer added stay
            after = distinct([*(thema for thema in state[name] if thema not in before), *after])
        state[name] = after
    editor.update_many(entity_type.model, {pk: state})


def shown(entity_type: EntityType, name: str, value: Any) -> str:
    items = value if isinstance(value, list) else [value]
    return "; ".join(
        item["name"] if isinstance(item, dict) and "name" in item else entity_type.show(name, item)
        for item in items
        if item
    )
