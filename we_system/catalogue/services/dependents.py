"""Which other entities show a changed one, in their JSON, their triples or their search text."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from shared.changes.models import Entity
from shared.changes.types import Diff
from we_system.catalogue import models
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries.sql import column

Diffs = Mapping[int, Diff]
Dependents = Iterator[tuple[type[Entity], int]]


def having(diffs: Diffs, *fields: str) -> list[int]:
    """Gives the entities that are new, or whose status or one of these fields has changed."""
    return [pk for pk, diff in diffs.items() if not diff or diff.keys() & {"status", *fields}]


def _all(model: type[Entity], ids: Iterable[int]) -> Dependents:
    return ((model, pk) for pk in ids)


def _with_their_works(expression_ids: Collection[int]) -> Dependents:
    yield from _all(Expression, expression_ids)
    yield from _all(Work, column(Expression, "work_id", by="id", among=expression_ids))


def _relation_targets(model: type[Entity], rows: Any, diffs: Diffs) -> Dependents:
    """Gives the present targets and the former ones, since both show the relation from their side."""
    owner = f"{model._meta.model_name}_id"
    yield from _all(model, column(rows, "target_id", by=owner, among=having(diffs, "relations")))
    for diff in diffs.values():
        yield from _all(
            model, (item["target_id"] for item in diff.get("relations", [[]])[0] if item["target_id"])
        )


def of_works(diffs: Diffs) -> Dependents:
    yield from _relation_targets(Work, models.WorkRelation, diffs)
    yield from _all(Work, column(Work, "split_from_id", by="id", among=having(diffs)))


def of_expressions(diffs: Diffs) -> Dependents:
    moved = {pk: diff["work_id"][0] for pk, diff in diffs.items() if "work_id" in diff}
    yield from _all(Work, [*moved.values(), *column(Expression, "work_id", by="id", among=diffs)])
    yield from _all(
        Manifestation, column(models.Embodiment, "manifestation_id", by="expression_id", among=moved)
    )
    yield from _relation_targets(Expression, models.ExpressionRelation, diffs)


def of_agents(diffs: Diffs) -> Dependents:
    edited = [pk for pk, diff in diffs.items() if diff]
    yield from _all(Work, column(models.WorkCredit, "work_id", by="agent_id", among=edited))
    yield from _with_their_works(
        column(models.ExpressionCredit, "expression_id", by="agent_id", among=edited)
    )
    books = column(models.ManifestationCredit, "manifestation_id", by="agent_id", among=edited)
    yield from _all(Manifestation, books)
    texts = column(models.Embodiment, "expression_id", by="manifestation_id", among=books)
    yield from _all(Work, column(Expression, "work_id", by="id", among=texts))


def of_manifestations(diffs: Diffs) -> Dependents:
    changed = having(diffs, "remote_url", "other_urls", "credits")
    expressions = set(column(models.Embodiment, "expression_id", by="manifestation_id", among=changed))
    for diff in diffs.values():
        before, after = diff.get("expressions", [[], []])
        expressions |= set(before) ^ set(after)
    return _with_their_works(expressions)


def linking_to(target: type[Entity], diffs: Diffs) -> Dependents:
    edited = [pk for pk, diff in diffs.items() if diff]
    for model in (Work, Expression, Agent):
        for links in model.declared.links.values():
            if links.to is target:
                ids = column(links.rows.model, "owner_id", by="target_id", among=edited)
                yield from _with_their_works(ids) if model is Expression else _all(model, ids)
