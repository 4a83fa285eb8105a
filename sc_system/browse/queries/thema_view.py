"""Everything that a Thema's page shows from this system's own database."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language

from sc_system.browse.queries import tree
from sc_system.skos.claims import claims
from sc_system.skos.statements import from_text, iri_in, local_name, text_in
from sc_system.skos.vocabulary import RDF, SKOS
from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, notations, thema_items
from sc_system.themata.queries import addresses, hierarchy, representation, sql
from shared.base import outbound, vocabulary
from shared.changes.version import cached_until_a_change

_SHOWN_OTHERWISE = (RDF.type, SKOS.inScheme, SKOS.topConceptOf)


@dataclass
class Target:
    """Something named by a URL: a Thema here, a link out, or an IRI that no browser can follow."""

    url: str
    label: str = ""
    thema: Thema | None = None

    @property
    def is_link(self) -> bool:
        return outbound.origin(self.url) is not None


def targets(urls: Iterable[str]) -> dict[str, Target]:
    wanted = set(urls)
    ids = addresses.ids_by_url(wanted)
    themata = {thema.pk: thema for thema in hierarchy.listed(list(ids.values()))}
    return {url: Target(url, thema=themata.get(ids.get(url, 0))) for url in wanted}


def _labelled(item: thema_items.Item, types: dict[str, Any]) -> thema_items.Item:
    name = vocabulary.language_name(item["language"], get_language()) if item["language"] else ""
    return item | {"type_label": types[item["type"]], "language_name": name}


def mapping_rows(thema: Thema) -> list[thema_items.Item]:
    mappings = representation.mappings([thema.pk])[thema.pk]
    found = targets(each["url"] for each in mappings)
    rows: dict[object, thema_items.Item] = {}
    for each in mappings:
        target = Target(each["url"], each["label"], found[each["url"]].thema)
        row = each | {"type_label": thema_items.MAPPING_TYPES[each["type"]], "target": target}
        rows.setdefault((each["type"], target.thema or target.url), row)
    return list(rows.values())


def _other_statements(thema: Thema) -> list[tuple[str, Target]]:
    statements = from_text(thema.statements)
    modelled = {each for claim in claims(thema.source, statements) for each in claim.statements}
    own = [
        (local_name(predicate[1:-1]), iri_in(value), text_in(value)[0])
        for subject, predicate, value in statements
        if subject == f"<{thema.source}>"
        and predicate not in _SHOWN_OTHERWISE
        and (subject, predicate, value) not in modelled
    ]
    found = targets(iri for _name, iri, _text in own if iri)
    return [(name, found[iri] if iri else Target("", text)) for name, iri, text in own if iri or text]


def _in_range(collection: Thema) -> list[Thema]:
    if collection.kind != Thema.COLLECTION or not (bounds := notations.range_of(collection.notation)):
        return []
    first, last = map(notations.key, bounds)
    inside = Thema.objects.active().filter(
        notation_key__gte=first, notation_key__lte=last, kind=Thema.CONCEPT
    )
    return hierarchy.in_order(
        each
        for each in inside
        if each.scheme_id == collection.scheme_id and len(each.notation_key) in (len(first), len(last))
    )


@cached_until_a_change
def _scheme(pk: int) -> Scheme:
    return Scheme.objects.get(pk=pk)


@cached_until_a_change
def _above(*ids: int) -> list[Thema]:
    return hierarchy.listed(ids)


def details(thema: Thema) -> dict[str, Any]:
    pk, thema.scheme = thema.pk, _scheme(thema.scheme_id)
    parents = hierarchy.parents_above([pk])
    trails = [_above(*ids) for ids in hierarchy.trails(pk, parents) or [[]]]
    neighbours = sql.neighbours(pk)
    loaded = {each.pk: each for each in hierarchy.listed([pk for ids in neighbours.values() for pk in ids])}

    def listed(*names: str) -> list[Thema]:
        return [loaded[pk] for pk in dict.fromkeys(pk for name in names for pk in neighbours[name])]

    return {
        "thema": thema,
        "scheme": thema.scheme,
        "source": Target(thema.source_iri),
        "trails": trails,
        "tree": tree.of_scheme(thema.scheme, [*trails[0], thema]),
        "nomens": [
            _labelled(each, thema_items.NOMEN_TYPES)
            | {"status_label": thema_items.NOMEN_STATUSES[each["status"]]}
            for each in sql.items(models.Nomen, thema_items.BLANK_NOMEN, [pk])[pk]
            if each["type"] != thema_items.HIDDEN
        ],
        "notes": [
            _labelled(each, thema_items.NOTE_TYPES)
            for each in sql.items(models.Note, thema_items.BLANK_NOTE, [pk])[pk]
        ],
        "successors": listed("successor"),
        "relations": {
            "broader": _above(*parents.get(pk, ())),
            "narrower": tree.below(thema),
            "related": listed("related", "related of"),
            "members": listed("member") or _in_range(thema),
            "collections": listed("member of"),
            "predecessors": listed("successor of"),
        },
        "mappings": mapping_rows(thema),
        "other_statements": _other_statements(thema),
    }
