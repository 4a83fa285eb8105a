"""Schemes and Themata, described to the change log."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from pyoxigraph import Triple

from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, notations, register_updates, thema_items
from sc_system.themata.queries import addresses, hierarchy, sql, triples
from shared.base.database import batches
from shared.base.errors import Conflict
from shared.base.rdf_terms import FRSAD, SKOS
from shared.changes.models import Entity
from shared.changes.types import Diff, EntityType, Rows, State

RELATIONS: dict[str, type[models.Relation]] = {
    "broader": models.Broader,
    "related": models.Related,
    "replaced_by": models.Successor,
    "members": models.Member,
}
_ITEM_TYPES = {
    "nomens": thema_items.NOMEN_TYPES,
    "notes": thema_items.NOTE_TYPES,
    "mappings": thema_items.MAPPING_TYPES,
}


def lookup_columns(nomens: list[thema_items.Item]) -> State:
    notation = thema_items.notation_of(nomens)
    labels = (
        thema_items.in_force(nomens, thema_items.PREFERRED)
        or thema_items.in_force(nomens, thema_items.ALTERNATIVE)[:1]
    )
    captions = [[label["language"], label["text"], label["reading"]] for label in labels]
    return {"notation": notation, "notation_key": notations.key(notation), "captions": captions}


class SchemeType(EntityType):
    """Describes schemes to the change log."""

    kind = "scheme"
    model = Scheme
    label = _("Scheme")
    rdf_class = SKOS.ConceptScheme.value
    fields = ("title", "description", "source", "statements")
    field_labels = {
        "title": pgettext_lazy("of a scheme", "Title"),
        "description": _("Description"),
        "source": _("Source"),
    }

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return triples.of_schemes(ids)


class ThemaType(EntityType):
    """Describes Themata to the change log."""

    kind = "thema"
    model = Thema
    label = _("Thema")
    rdf_class = FRSAD.C1001.value
    fields = ("scheme_id", "kind", "type", "withdrawn", "source", "statements", "unresolved")
    lists = {
        "nomens": Rows(models.Nomen, "thema_id", tuple(thema_items.BLANK_NOMEN)),
        "notes": Rows(models.Note, "thema_id", tuple(thema_items.BLANK_NOTE)),
        "mappings": Rows(models.Mapping, "thema_id", tuple(thema_items.BLANK_MAPPING)),
        "earlier_sources": Rows(models.EarlierSource, "thema_id", ("iri",)),
        **{name: Rows(model, "thema_id", ("target_id",)) for name, model in RELATIONS.items()},
    }
    field_labels = {
        "type": _("Type"),
        "withdrawn": _("Withdrawn"),
        "source": _("Source"),
        "nomens": _("Nomens"),
        "notes": _("Notes"),
        "mappings": _("Mappings"),
        "broader": _("Broader"),
        "related": _("Related"),
        "replaced_by": _("Replaced by"),
        "members": _("Members"),
    }

    def urls(self, ids: Collection[int]) -> dict[int, str]:
        return addresses.urls(ids)

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return (triple for batch in batches(ids) for triple in triples.of_themata(batch))

    def dependents(self, diffs: Mapping[int, Diff]) -> Iterable[tuple[type[Entity], int]]:
        # A first import writes every Thema that there is, and leaves none to touch.
        is_everything = len(diffs) > 100 and len(diffs) == Thema.objects.count()
        return () if is_everything else ((Thema, pk) for pk in _showing(diffs) if pk not in diffs)

    def verify(self, diffs: Mapping[int, Diff]) -> None:
        refuse_cycles(diffs, hierarchy.parents_above(_moved_by_hand(diffs)))

    def derive(self, states: Mapping[int, State]) -> None:
        for batch in batches(states):
            stored = Thema.objects.filter(pk__in=batch).values_list("pk", "notation", "captions")
            for pk, notation, captions in list(stored):
                wanted = lookup_columns(states[pk]["nomens"])
                if (notation, captions) != (wanted["notation"], wanted["captions"]):
                    Thema.objects.filter(pk=pk).update(**wanted)

    def settle(self, diffs: Mapping[int, Diff]) -> None:
        withdrawn = (pk for pk, diff in diffs.items() if "withdrawn" in diff)
        children = (pk for _parent, pk in sql.pointing_at(models.Broader, "target_id", withdrawn, "thema.id"))
        register_updates.refile({*diffs, *children})

    def show(self, field: str, value: Any) -> str:
        if field in _ITEM_TYPES:
            # In the order of the columns: PostgreSQL does not keep that of an object's keys.
            shown = {column: value[column] for column in self.lists[field].columns}
            shown["type"] = _ITEM_TYPES[field][value["type"]]
            if "status" in value:
                shown["status"] = (
                    value["status"] != thema_items.ACCEPTED and thema_items.NOMEN_STATUSES[value["status"]]
                )
            return " · ".join(str(part) for part in shown.values() if part)
        if field == "withdrawn":
            return gettext("yes") if value else gettext("no")
        return super().show(field, value)


def _moved_by_hand(diffs: Mapping[int, Diff]) -> list[int]:
    """A cycle that a source states is kept, and named in the quality report."""
    from_source = {"statements", "unresolved"}
    return [pk for pk, diff in diffs.items() if "broader" in diff and not diff.keys() & from_source]


def refuse_cycles(diffs: Mapping[int, Diff], parents: hierarchy.Parents) -> None:
    for pk in _moved_by_hand(diffs):
        before, after = diffs[pk]["broader"]
        if any(pk in (new, *hierarchy.ancestors(new, parents)) for new in after if new not in before):
            message = gettext("“%(title)s” cannot be put under itself or under one of its own branches.")
            raise Conflict(message % {"title": Thema.objects.get(pk=pk)}, field="broader")


def _showing(diffs: Mapping[int, Diff]) -> Iterator[int]:
    """The Themata whose narrower, ancestors, related or derived mappings follow from these changes."""
    came_or_went = [
        pk for pk, diff in diffs.items() if not diff or diff.keys() & {"status", "source", "withdrawn"}
    ]
    mapped: set[str] = set()
    for diff in diffs.values():
        for name in diff.keys() & {"broader", "related"}:
            yield from set(diff[name][0]) ^ set(diff[name][1])
        if "mappings" in diff:
            before, after = (set(map(thema_items.mapping_key, side)) for side in diff["mappings"])
            mapped.update(url for _type, url in before ^ after)
    for batch in batches(came_or_went):
        for model in (models.Broader, models.Related):
            yield from model.objects.filter(thema__in=batch).order_by().values_list("target_id", flat=True)
        targets = models.Mapping.objects.filter(thema__in=batch).order_by().values_list("url", flat=True)
        yield from addresses.ids_by_url(set(targets)).values()
        yield from (
            pk for _url, pk in sql.pointing_at(models.Mapping, "url", addresses.names(batch), "thema.id")
        )
    yield from addresses.ids_by_url(mapped).values()
    yield from hierarchy.descendants([pk for pk, diff in diffs.items() if "broader" in diff])


SCHEME, THEMA = SchemeType(), ThemaType()
