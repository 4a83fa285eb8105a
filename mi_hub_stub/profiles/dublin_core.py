"""A record's values under Dublin Core's properties, for a library whose own profile is written in those."""

from collections.abc import Mapping, Sequence

from mi_hub_stub.profiles import isbd, nodes
from mi_hub_stub.profiles.model import Profile
from mi_hub_stub.profiles.nodes import Node
from shared.base.rdf_terms import DC, DCTERMS
from shared.biblio.records.dates import iso_date

_ELEMENTS = {
    "publisher": (nodes.PUBLICATION_AREA, nodes.PUBLISHER),
    "date": (nodes.PUBLICATION_AREA, nodes.DATE),
    "issued": (nodes.PUBLICATION_AREA, nodes.DATE),
    "extent": (nodes.PHYSICAL_AREA, nodes.EXTENT),
    "isPartOf": (nodes.SERIES_AREA, "titleProperOfSeries"),
    "description": (nodes.NOTE_AREA, "note"),
    "identifier": (nodes.NUMBER_AREA, nodes.NUMBER),
}
_HEADINGS = ("creator", "contributor", "language", "subject", "type")
DERIVED = {space.iri + name: name for space in (DC, DCTERMS) for name in ("title", *_ELEMENTS, *_HEADINGS)}


def with_dublin_core(areas: Node, headings: Mapping[str, Sequence[str]], profile: Profile) -> Node:
    """Adds those that the profile asks about. `headings` has a list for each of _HEADINGS."""

    def values(name: str) -> list[str]:
        if name in _ELEMENTS:
            found = nodes.texts(areas, *_ELEMENTS[name])
            return list(map(iso_date, found)) if name in ("date", "issued") else found
        return list(filter(None, [isbd.title(areas)] if name == "title" else headings[name]))

    asked = [statement.key for statement in profile.root.statements if statement.key in DERIVED]
    return {key: values(DERIVED[key]) for key in asked} | areas if asked else areas
