"""The SKOS statements for a Thema's values: the reverse of `claims`."""

import hashlib
from collections.abc import Iterator
from typing import Any

from sc_system.skos.claims import LISTS, SCALARS
from sc_system.skos.statements import Statement, iri_term, text_term
from sc_system.skos.vocabulary import DCTERMS, FRSAD, OWL, RDF, SKOS, SKOSXL, TRUE
from sc_system.themata.models import Thema, thema_items
from sc_system.themata.queries import triples
from shared.changes.types import State

_REFERENCES = {
    "broader": SKOS.broader,
    "related": SKOS.related,
    "replaced_by": DCTERMS.isReplacedBy,
    "members": SKOS.member,
}
_LABEL_RESOURCES = {
    SKOS.prefLabel: SKOSXL.prefLabel,
    SKOS.altLabel: SKOSXL.altLabel,
    SKOS.hiddenLabel: SKOSXL.hiddenLabel,
    SKOS.notation: FRSAD.P2003,
}


def values_in(state: State) -> Iterator[tuple[str, Any]]:
    yield from ((field, state[field]) for field in SCALARS if state[field])
    yield from ((field, item) for field in LISTS for item in state[field])


def whole(iri: str, state: State) -> list[Statement]:
    return [each for field, value in values_in(state) for each in stating(iri, field, value, state)]


def plainly(iri: str, state: State) -> list[Statement]:
    """States its class, labels and relations, as a program that knows nothing but SKOS looks for them."""
    thema = iri_term(iri)
    labels = [
        _nomen(thema, each, state["nomens"])[0]
        for each in state["nomens"]
        if each["type"] != thema_items.NOTATION
    ]
    values = [
        ("kind", state["kind"]),
        *((field, each) for field in ("broader", "related") for each in state[field]),
    ]
    return labels + [each for field, value in values for each in stating(iri, field, value, state)]


def stating(iri: str, field: str, value: Any, state: State) -> list[Statement]:
    """`value` is one item, if the field is a list. A Thema is named by its IRI."""
    thema, is_collection = iri_term(iri), state["kind"] == Thema.COLLECTION
    if field == "nomens":
        return _nomen(thema, value, state["nomens"])
    if field == "kind":
        said = RDF.type, SKOS.Collection if is_collection else SKOS.Concept
    elif field == "type":
        said = FRSAD.P3001, text_term(value)
    elif field == "withdrawn":
        said = OWL.deprecated, TRUE
    elif field == "notes":
        said = getattr(SKOS, value["type"]), text_term(value["text"], value["language"])
    elif field == "mappings":
        said = getattr(SKOS, value["type"]), iri_term(value["url"])
    else:
        said = (
            DCTERMS.isPartOf if is_collection and field == "broader" else _REFERENCES[field],
            iri_term(value),
        )
    return [(thema, *said)]


def _nomen(thema: str, nomen: thema_items.Item, nomens: list[thema_items.Item]) -> list[Statement]:
    """A plain label, and a SKOS-XL label beside it if there is more to say."""
    plain = str(triples.label_property(nomen, nomens))
    text = text_term(nomen["text"], thema_items.language_tag(nomen))
    more = [(str(predicate), text_term(value)) for predicate, value in triples.attributes(nomen)]
    if nomen["type"] == thema_items.INDEX or (
        nomen["type"] == thema_items.PREFERRED and plain != SKOS.prefLabel
    ):
        more.append((FRSAD.P3003, text_term(nomen["type"])))
    if not more:
        return [(thema, plain, text)]
    if nomen["type"] == thema_items.NOTATION:
        more.append((FRSAD.P3003, text_term(nomen["type"])))
    node = "_:n" + hashlib.blake2b(repr((thema, plain, text, more)).encode(), digest_size=8).hexdigest()
    described = [(RDF.type, SKOSXL.Label), (SKOSXL.literalForm, text), *more]
    return [
        (thema, plain, text),
        (thema, _LABEL_RESOURCES[plain], node),
        *((node, *said) for said in described),
    ]
