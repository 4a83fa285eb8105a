"""The results of a search or a look-up."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sc_system.skos.statements import local_name
from sc_system.skosmos.queries import concepts
from sc_system.themata.models import Mapping, Member, Nomen, Note, Scheme, Thema, thema_items
from sc_system.themata.queries import addresses, hierarchy, sql
from shared.base.database import batches
from shared.base.rdf_terms import SKOS

Match = tuple[Nomen, Thema]
MAX_IN_A_FIELD = 100


@dataclass
class Limits:
    """The parameters that narrow a Skosmos search."""

    language: str = ""
    types: Sequence[str] = ()
    parent: str = ""
    group: str = ""
    unique: bool = False


def type_of(thema: Thema) -> str:
    return "skos:Collection" if thema.kind == Thema.COLLECTION else "skos:Concept"


def within(nomens: Iterable[Nomen], limits: Limits) -> Iterator[Match]:
    types = {each.replace(SKOS.iri, "skos:") for each in limits.types}
    named = addresses.ids_by_url([limits.parent, limits.group])
    members = {member for _group, member in sql.steps_from(Member, [named.get(limits.group, 0)])}
    seen = set()
    for batch in batches((each for each in nomens if concepts.is_in(each.language, limits.language)), 100):
        themata = Thema.objects.in_bulk({nomen.thema_id for nomen in batch})
        parents = hierarchy.parents_above(themata) if limits.parent else {}
        for nomen in batch:
            thema = themata[nomen.thema_id]
            is_out = (
                thema.withdrawn
                or (types and type_of(thema) not in types)
                or (limits.parent and named.get(limits.parent) not in hierarchy.ancestors(thema.pk, parents))
                or (limits.group and thema.pk not in members)
                or (limits.unique and thema.pk in seen)
            )
            if not is_out:
                seen.add(thema.pk)
                yield nomen, thema


def results(matches: Sequence[Match], language: str, fields: Sequence[str] = ()) -> list[dict[str, Any]]:
    """`language` is that of `prefLabel`. By default it is that of the label that matched."""
    codes = dict(Scheme.objects.values_list("pk", "code"))
    found = []
    for nomen, thema in matches:
        tag, caption = concepts.caption(thema, language or nomen.language)
        result: dict[str, Any] = {"uri": concepts.uri(thema), "type": [type_of(thema)], "prefLabel": caption}
        result |= {
            "localname": local_name(result["uri"]),
            "lang": nomen.language or tag,
            "vocab": codes[thema.scheme_id],
        }
        if thema.notation:
            result["notation"] = thema.notation
        if nomen.type != thema_items.NOTATION and nomen.text != caption:
            is_preferred = nomen.type == thema_items.PREFERRED
            result["matchedPrefLabel" if is_preferred else concepts.LABEL_KEYS[nomen.type]] = nomen.text
        found.append(
            result | {key: value for name in fields for key, value in _field(thema, name, tag) if value}
        )
    return found


def _field(thema: Thema, name: str, language: str) -> Iterator[tuple[str, list[Any]]]:
    if name in ("broader", "narrower", "related"):
        yield (
            name,
            concepts.nodes(concepts.neighbours(thema.pk, name)[:MAX_IN_A_FIELD], language, "prefLabel"),
        )
    elif name in thema_items.NOTE_TYPES:
        yield (
            f"skos:{name}",
            [
                {"label": each.text, "lang": each.language}
                for each in Note.objects.filter(thema=thema, type=name)
            ],
        )
    elif name in thema_items.MAPPING_TYPES:
        yield f"skos:{name}", [{"uri": each.url} for each in Mapping.objects.filter(thema=thema, type=name)]
    elif name in concepts.LABEL_KEYS.values():
        labels = (
            each for each in Nomen.objects.filter(thema=thema) if concepts.LABEL_KEYS.get(each.type) == name
        )
        yield f"skos:{name}", [{"label": each.text, "lang": each.language} for each in labels]
