"""JSON-LD in the compact shape that Skosmos's clients read as plain JSON: `graph`, `uri`, `lang` and `value`."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from sc_system.skos.statements import Statement, text_in
from sc_system.skos.vocabulary import PREFIXES, RDF, SKOS
from sc_system.themata.models import thema_items

_BARE = (
    "prefLabel",
    "altLabel",
    "hiddenLabel",
    "broader",
    "narrower",
    "related",
    "inScheme",
    *thema_items.MAPPING_TYPES,
)
_KEYS = {RDF.type: "type", **{getattr(SKOS, name): name for name in _BARE}}
_CONTEXT = {
    **PREFIXES,
    **{"uri": "@id", "type": "@type", "lang": "@language", "value": "@value", "graph": "@graph"},
    **{name: f"skos:{name}" for name in _BARE},
}


def compacted(statements: Iterable[Statement]) -> dict[str, Any]:
    nodes: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in statements:
        if not value.startswith("<<"):  # JSON-LD has no quoted triples
            item = _short(value) if predicate == RDF.type else _value(value)
            nodes[subject][_KEYS.get(predicate) or _short(predicate)].append(item)
    graph = [
        {
            "uri": subject.strip("<>"),
            **{key: items if len(items) > 1 else items[0] for key, items in said.items()},
        }
        for subject, said in nodes.items()
    ]
    return {"@context": _CONTEXT, "graph": graph}


def _short(term: str) -> str:
    iri = term.strip("<>")
    return next(
        (f"{name}:{iri.removeprefix(start)}" for name, start in PREFIXES.items() if iri.startswith(start)),
        iri,
    )


def _value(term: str) -> Any:
    if term[0] != '"':
        return {"uri": term.strip("<>")}
    (text, language), datatype = text_in(term), term.rpartition('"')[2].removeprefix("^^")
    if language:
        return {"lang": language, "value": text}
    return {"type": _short(datatype), "value": text} if datatype else text
