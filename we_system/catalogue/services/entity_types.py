"""The catalogue's kinds of entity, as the change log knows them. Their attributes are declared on the models."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pyoxigraph import Triple

from shared.base.rdf_terms import FRBRER, LRMER, RDF
from shared.changes.attributes.declared import DescribedType
from shared.changes.types import EntityType, Rows, State
from we_system.catalogue import models
from we_system.catalogue.models import (
    Agent,
    Expression,
    Manifestation,
    OwnAttribute,
    Place,
    ThemaLink,
    TimeSpan,
    Work,
)
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.models.relation_types import LABELS
from we_system.catalogue.queries import triples
from we_system.catalogue.services import dependents, lookup_tables, own_attributes, rules
from we_system.catalogue.services.dependents import Dependents, Diffs, having


def _shown_credit(credit: State) -> str:
    return f"{Agent.objects.get(pk=credit['agent_id'])} ({gettext(credit['role'])})"


class CatalogueType(DescribedType):
    """The base of the catalogue's entity types that have declared attributes."""

    def show(self, field: str, value: Any) -> str:
        if field == "credits":
            return _shown_credit(value)
        if field == "relations":
            return f"{LABELS[value['type']]}: {value.get('target_url') or super().show(field, value['target_id'])}"
        if field == "subjects":
            return str(ThemaLink.objects.get(pk=value))
        return super().show(field, value)

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.declared_triples(self.model, self.rdf_class, ids)

    def dependents(self, diffs: Diffs) -> Dependents:
        return dependents.linking_to(self.model, diffs)

    def verify(self, diffs: Diffs) -> None:
        if FIELD in self.lists:
            edited = {pk: diff for pk, diff in diffs.items() if diff}
            own_attributes.verify_values(self.kind, having(edited, FIELD))


class WorkType(CatalogueType):
    """Describes Works to the change log."""

    kind, model, label, rdf_class = "work", Work, _("Work"), FRBRER.C1001.value
    fields = ("representative_expression_id", "split_from_id", "source_url", "source_state")
    lists = {
        "credits": Rows(models.WorkCredit, "work_id", ("agent_id", "role")),
        "subjects": Rows(models.Subject, "work_id", ("thema_id",)),
        "relations": Rows(models.WorkRelation, "work_id", ("type", "target_id", "target_url")),
    }
    field_labels = {
        "representative_expression_id": _("Representative Expression"),
        "source_url": _("Copied from"),
        "subjects": _("Subjects"),
        "relations": _("Relations"),
        "credits": _("Creators"),
    }

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.work_triples(ids)

    def dependents(self, diffs: Diffs) -> Dependents:
        return dependents.of_works(diffs)

    def verify(self, diffs: Diffs) -> None:
        super().verify(diffs)
        rules.refuse_cycles(Work, diffs)
        rules.refuse_foreign_representatives(having(diffs, "representative_expression_id"))

    def derive(self, states: Mapping[int, State]) -> None:
        lookup_tables.write_keys(Work, states)
        lookup_tables.write_series_corrections(states)


class ExpressionType(CatalogueType):
    """Describes Expressions to the change log."""

    kind, model, label, rdf_class = "expression", Expression, _("Expression"), FRBRER.C1002.value
    fields = ("work_id",)
    lists = {
        "credits": Rows(models.ExpressionCredit, "expression_id", ("agent_id", "role")),
        "relations": Rows(models.ExpressionRelation, "expression_id", ("type", "target_id")),
    }
    field_labels = {"work_id": _("Work"), "relations": _("Relations"), "credits": _("Contributors")}

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.expression_triples(ids)

    def dependents(self, diffs: Diffs) -> Dependents:
        return dependents.of_expressions(diffs)

    def verify(self, diffs: Diffs) -> None:
        super().verify(diffs)
        rules.refuse_cycles(Expression, diffs)
        rules.refuse_foreign_representatives(
            [diff["work_id"][0] for diff in diffs.values() if "work_id" in diff]
        )


class NamedType(CatalogueType):
    """The base of the entity types that go by a name."""

    outlives_undo = True

    def is_needed(self, state: State) -> bool:
        return False

    def derive(self, states: Mapping[int, State]) -> None:
        lookup_tables.write_keys(self.model, states)


class AgentType(NamedType):
    """Describes Agents to the change log."""

    kind, model, label, rdf_class = "agent", Agent, _("Agent"), LRMER.E6.value

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.declared_triples(Agent, "", ids)  # its type gives its class

    def dependents(self, diffs: Diffs) -> Dependents:
        return dependents.of_agents(diffs)


class PlaceType(NamedType):
    """Describes Places to the change log."""

    kind, model, label, rdf_class = "place", Place, _("Place"), LRMER.E10.value


class TimeSpanType(NamedType):
    """Describes Time-spans to the change log."""

    kind, model, label, rdf_class = "time_span", TimeSpan, _("Time-span"), LRMER.E11.value


class AttributeType(CatalogueType):
    """Describes the definitions of own attributes to the change log."""

    kind, model, label, rdf_class = "attribute", OwnAttribute, _("Attribute"), RDF.Property.value
    is_for_administrators = True

    def verify(self, diffs: Diffs) -> None:
        own_attributes.verify_definitions(diffs.keys())


class ManifestationType(EntityType):
    """Describes Manifestations to the change log."""

    kind, model, label, rdf_class = "manifestation", Manifestation, _("Manifestation"), FRBRER.C1003.value
    fields = ("remote_url", "other_urls")
    lists = {
        "expressions": Rows(models.Embodiment, "manifestation_id", ("expression_id",)),
        "credits": Rows(models.ManifestationCredit, "manifestation_id", ("agent_id", "role")),
    }
    field_labels = {
        "remote_url": _("Hub URL"),
        "other_urls": _("Other URLs"),
        "expressions": _("Contents"),
        "credits": _("Contributors"),
    }
    outlives_undo = True

    def show(self, field: str, value: Any) -> str:
        return _shown_credit(value) if field == "credits" else super().show(field, value)

    def is_needed(self, state: State) -> bool:
        return bool(state["expressions"])

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.manifestation_triples(ids)

    def dependents(self, diffs: Diffs) -> Dependents:
        return dependents.of_manifestations(diffs)

    def derive(self, states: Mapping[int, State]) -> None:
        lookup_tables.write_manifestation_keys(list(states))


AGENT, WORK, EXPRESSION, MANIFESTATION = AgentType(), WorkType(), ExpressionType(), ManifestationType()
PLACE, TIME_SPAN, ATTRIBUTE = PlaceType(), TimeSpanType(), AttributeType()
