from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from pyoxigraph import Triple

from shared.base import vocabulary
from shared.base.database import select
from shared.base.rdf_terms import FRBRER, LRMER
from shared.changes.models import Entity
from shared.changes.types import Diff, EntityType, Rows, State
from we_system.catalogue import models
from we_system.catalogue.models import Agent, Expression, Manifestation, ThemaLink, Work
from we_system.catalogue.models.relation_types import LABELS
from we_system.catalogue.queries import triples
from we_system.catalogue.services import lookup_tables, rules

Dependents = Iterator[tuple[type[Entity], int]]
LABELS_OF_FIELDS = {
    "title": _("Title"),
    "title_language": _("Language of the title"),
    "title_reading": _("Reading of the title"),
    "variant_titles": _("Variant titles"),
    "form": _("Form"),
    "date": _("Date"),
    "intended_audience": _("Intended audience"),
    "note": _("Note"),
    "representative_expression_id": _("Representative Expression"),
    "source_url": _("Copied from"),
    "subjects": _("Subjects"),
    "relations": _("Relations"),
    "work_id": _("Work"),
    "language": _("Language"),
    "content_type": _("Content type"),
    "version": _("Version"),
    "name": _("Name"),
    "reading": _("Reading"),
    "type": _("Type"),
    "variant_names": _("Variant names"),
    "authority_uris": _("Authority URIs"),
    "remote_url": _("Hub URL"),
    "other_urls": _("Other URLs"),
    "expressions": _("Contents"),
}


def _ids(model: type[Entity], sql: str, ids: Iterable[int]) -> Dependents:
    return ((model, pk) for (pk,) in select(sql, ids) if pk is not None)


def _having(diffs: Mapping[int, Diff], *fields: str) -> list[int]:
    return [pk for pk, diff in diffs.items() if not diff or diff.keys() & {"status", *fields}]


def _relation_targets(model: type[Entity], diffs: Mapping[int, Diff]) -> Dependents:
    """Both the present targets and the former ones show the relation from their side."""
    kind = model._meta.model_name
    sql = f"SELECT target_id FROM catalogue_{kind}relation WHERE {kind}_id IN ({{}})"
    yield from _ids(model, sql, _having(diffs, "relations"))
    for diff in diffs.values():
        yield from (
            (model, item["target_id"]) for item in diff.get("relations", [[]])[0] if item["target_id"]
        )


class CatalogueType(EntityType):
    field_labels = LABELS_OF_FIELDS

    def show(self, field: str, value: Any) -> str:
        if field == "credits":
            return f"{Agent.objects.get(pk=value['agent_id'])} ({gettext(value['role'])})"
        if field == "relations":
            return f"{LABELS[value['type']]}: {value.get('target_url') or super().show(field, value['target_id'])}"
        if field == "subjects":
            return str(ThemaLink.objects.get(pk=value))
        if field in ("language", "title_language"):
            return vocabulary.language_name(value, get_language() or "en")
        return gettext(value) if field == "content_type" else super().show(field, value)


class WorkType(CatalogueType):
    kind, model, label, rdf_class = "work", Work, _("Work"), FRBRER.C1001.value
    fields = (
        *("title", "title_language", "title_reading", "variant_titles", "form", "date", "intended_audience"),
        *("note", "representative_expression_id", "split_from_id", "source_url", "source_state"),
    )
    lists = {
        "credits": Rows(models.WorkCredit, "work_id", ("agent_id", "role")),
        "subjects": Rows(models.Subject, "work_id", ("thema_id",)),
        "relations": Rows(models.WorkRelation, "work_id", ("type", "target_id", "target_url")),
    }
    field_labels = LABELS_OF_FIELDS | {"credits": _("Creators")}

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.work_triples(ids)

    def dependents(self, diffs: Mapping[int, Diff]) -> Dependents:
        yield from _relation_targets(Work, diffs)
        yield from _ids(Work, "SELECT split_from_id FROM catalogue_work WHERE id IN ({})", _having(diffs))

    def verify(self, diffs: Mapping[int, Diff]) -> None:
        rules.refuse_cycles(Work, diffs)
        rules.refuse_foreign_representatives(_having(diffs, "representative_expression_id"))


class ExpressionType(CatalogueType):
    kind, model, label, rdf_class = "expression", Expression, _("Expression"), FRBRER.C1002.value
    fields = ("work_id", "title", "title_reading", "language", "content_type", "version", "date", "note")
    lists = {
        "credits": Rows(models.ExpressionCredit, "expression_id", ("agent_id", "role")),
        "relations": Rows(models.ExpressionRelation, "expression_id", ("type", "target_id")),
    }
    field_labels = LABELS_OF_FIELDS | {"credits": _("Contributors")}

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.expression_triples(ids)

    def dependents(self, diffs: Mapping[int, Diff]) -> Dependents:
        moved = {pk: diff["work_id"][0] for pk, diff in diffs.items() if "work_id" in diff}
        yield from ((Work, former) for former in moved.values())
        yield from _ids(Work, "SELECT work_id FROM catalogue_expression WHERE id IN ({})", diffs)
        sql = "SELECT manifestation_id FROM catalogue_embodiment WHERE expression_id IN ({})"
        yield from _ids(Manifestation, sql, moved)
        yield from _relation_targets(Expression, diffs)

    def verify(self, diffs: Mapping[int, Diff]) -> None:
        rules.refuse_cycles(Expression, diffs)
        rules.refuse_foreign_representatives(
            [diff["work_id"][0] for diff in diffs.values() if "work_id" in diff]
        )


class AgentType(CatalogueType):
    kind, model, label, rdf_class = "agent", Agent, _("Agent"), LRMER.E6.value
    fields = ("name", "reading", "type", "variant_names", "authority_uris")
    outlives_undo = True

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.agent_triples(ids)

    def dependents(self, diffs: Mapping[int, Diff]) -> Dependents:
        edited = [pk for pk, diff in diffs.items() if diff]
        yield from _ids(Work, "SELECT work_id FROM catalogue_workcredit WHERE agent_id IN ({})", edited)
        sql = "SELECT expression_id FROM catalogue_expressioncredit WHERE agent_id IN ({})"
        yield from _with_their_works([pk for (pk,) in select(sql, edited)])

    def derive(self, states: Mapping[int, State]) -> None:
        lookup_tables.write_agent_keys(states)


class ManifestationType(CatalogueType):
    kind, model, label, rdf_class = "manifestation", Manifestation, _("Manifestation"), FRBRER.C1003.value
    fields = ("remote_url", "other_urls")
    lists = {"expressions": Rows(models.Embodiment, "manifestation_id", ("expression_id",))}
    outlives_undo = True

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.manifestation_triples(ids)

    def dependents(self, diffs: Mapping[int, Diff]) -> Dependents:
        sql = "SELECT expression_id FROM catalogue_embodiment WHERE manifestation_id IN ({})"
        expressions = {pk for (pk,) in select(sql, _having(diffs, "remote_url", "other_urls"))}
        for diff in diffs.values():
            before, after = diff.get("expressions", [[], []])
            expressions |= set(before) ^ set(after)
        return _with_their_works(expressions)

    def derive(self, states: Mapping[int, State]) -> None:
        lookup_tables.write_manifestation_keys(list(states))


def _with_their_works(expression_ids: Collection[int]) -> Dependents:
    yield from ((Expression, pk) for pk in expression_ids)
    yield from _ids(Work, "SELECT work_id FROM catalogue_expression WHERE id IN ({})", expression_ids)


AGENT, WORK, EXPRESSION, MANIFESTATION = AgentType(), WorkType(), ExpressionType(), ManifestationType()
