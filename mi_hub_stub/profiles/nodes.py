"""A description as a tree: each key is a term's name, or the IRI of a property from elsewhere."""

from collections.abc import Iterable
from typing import Any

Node = dict[str, list[Any]]  # a value is a text or another Node

TITLE_AREA = "titleAndStatementOfResponsibilityArea"
EDITION_AREA = "editionArea"
PUBLICATION_AREA = "publicationProductionDistributionEtcArea"
PHYSICAL_AREA = "physicalDescriptionArea"
SERIES_AREA = "seriesArea"
NOTE_AREA = "noteArea"
NUMBER_AREA = "resourceIdentifierAndTermsOfAvailabilityArea"

TITLE_PROPER = "titleProper"
RESPONSIBILITY = "statementOfResponsibility"
PLACE = "placeOfPublicationProductionAndOrDistribution"
PUBLISHER = "nameOfPublisherProducerAndOrDistributor"
DATE = "dateOfPublicationProductionAndOrDistribution"
EXTENT = "specificMaterialDesignationAndExtent"
NUMBER = "resourceIdentifier"
PRICE = "termsOfAvailability"


def pruned(node: Node) -> Node:
    """Gives the node without empty texts, and without the areas that then hold nothing."""
    kept = {
        key: [value for each in values if (value := pruned(each) if isinstance(each, dict) else each)]
        for key, values in node.items()
    }
    return {key: values for key, values in kept.items() if values}


def parts(node: Node, key: str) -> list[Node]:
    return [value for value in node.get(key, ()) if isinstance(value, dict)]


def texts(node: Node, area: str, element: str) -> list[str]:
    return [text for part in parts(node, area) for text in part.get(element, ()) if isinstance(text, str)]


def first(node: Node, area: str, element: str) -> str:
    return next(iter(texts(node, area, element)), "")


def with_elements(node: Node, area: str, elements: Node) -> Node:
    """A copy in which the area's first occurrence has these elements in place of its own."""
    head, *rest = parts(node, area) or [{}]
    return pruned(node | {area: [head | elements, *rest]})


def as_pairs(node: Node) -> list[list[Any]]:
    """The stored form. As a list, it lets history and undo deal with one area at a time."""
    return [[key, value] for key in sorted(node) for value in node[key]]


def from_pairs(pairs: Iterable[list[Any]]) -> Node:
    node: Node = {}
    for key, value in pairs:
        node.setdefault(key, []).append(value)
    return node
