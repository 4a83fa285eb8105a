"""Areas and elements from the plain values that catalogue files and the API give."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from stdnum import isbn

from mi_hub_stub.profiles import nodes
from mi_hub_stub.profiles.nodes import Node
from shared.biblio.records.record import Credit, Record

_ROLE_WORDS = {
    "author": ("著", "by"),
    "compiler": ("編纂", "compiled by"),
    "composer": ("作曲", "composed by"),
    "artist": ("作画", "artist:"),
    "director": ("監督", "directed by"),
    "adapter": ("脚色", "adapted by"),
    "translator": ("訳", "translated by"),
    "editor": ("編", "edited by"),
    "illustrator": ("絵", "illustrated by"),
    "narrator": ("朗読", "narrated by"),
    "performer": ("演奏", "performed by"),
    "commentator": ("解説", "commentary by"),
    "supervisor": ("監修", "supervised by"),
    "contributor": ("", "with contributions by"),
}
_JAPANESE = re.compile("[\u3040-\u30ff\u3400-\u9fff]")
_ISO_DATE = re.compile(r"\d{4}(-\d\d){1,2}")


def areas_of(record: Record) -> Node:
    return nodes.pruned(
        {
            nodes.TITLE_AREA: [title_elements(record.full_title) | responsibility(record.responsibility)],
            nodes.EDITION_AREA: [{"editionStatement": [record.edition]}],
            nodes.PUBLICATION_AREA: [
                {
                    nodes.PLACE: [record.publication_place],
                    nodes.PUBLISHER: [record.publisher],
                    nodes.DATE: [date_statement(record.date)],
                }
            ],
            nodes.PHYSICAL_AREA: [physical_elements(record.extent)],
            nodes.SERIES_AREA: [series_elements(series) for series in record.series],
            nodes.NOTE_AREA: [{"note": [note]} for note in record.notes],
            nodes.NUMBER_AREA: [{nodes.NUMBER: [hyphenated(number)]} for number in record.isbns],
        }
    )


def title_elements(title: str) -> Node:
    """Split so that ISBD punctuation puts the same title together again."""
    head, *others = title.split(" : ")
    proper, *parallel = head.split(" = ")
    if not all((proper, *parallel, *others)):
        proper, parallel, others = title, [], []
    return {nodes.TITLE_PROPER: [proper], "parallelTitle": parallel, "otherTitleInformation": others}


def responsibility(statement: str) -> Node:
    return {nodes.RESPONSIBILITY: statement.split(" ; ")}


def physical_elements(statement: str) -> Node:
    rest, *accompanying = statement.split(" + ")
    rest, _, dimensions = rest.partition(" ; ")
    extent, _, details = rest.partition(" : ")
    return {
        nodes.EXTENT: [extent],
        "otherPhysicalDetails": [details],
        "dimensions": [dimensions],
        "accompanyingMaterial": accompanying,
    }


def series_elements(statement: str) -> Node:
    title, _, number = statement.partition(" ; ")
    return {"titleProperOfSeries": [title], "numberingWithinSeries": [number]}


def date_statement(date: str) -> str:
    """`2010.6` for `2010-06`."""
    return re.sub("-0?", ".", date) if _ISO_DATE.fullmatch(date) else date


@lru_cache(maxsize=1024)
def hyphenated(number: str) -> str:
    return isbn.format(number)


def role_word(name: str, role: str) -> str:
    """Gives the word for the role in the language that the name is written in."""
    return _ROLE_WORDS[role][0] if _JAPANESE.search(name) else role


def statement_from(creators: Sequence[Credit], contributors: Sequence[Credit]) -> str:
    """A statement of responsibility for a record that only has headings, from which roles can be read."""
    roles = [(credit.role or "author", credit.name) for credit in creators]
    roles += [(credit.role or "contributor", credit.name) for credit in contributors]
    clauses = []
    for role, group in groupby(roles, lambda pair: pair[0]):
        # A comma parts two people here, so an inverted Japanese name loses its own.
        names = ", ".join(name.replace(", ", " ") if _JAPANESE.search(name) else name for _, name in group)
        after, before = _ROLE_WORDS[role]
        clauses.append(f"{names} {after}".strip() if _JAPANESE.search(names) else f"{before} {names}")
    return " ; ".join(clauses)


def with_statement(areas: Node, creators: Sequence[Credit], contributors: Sequence[Credit]) -> Node:
    if nodes.texts(areas, nodes.TITLE_AREA, nodes.RESPONSIBILITY) or not (creators or contributors):
        return areas
    return nodes.with_elements(
        areas, nodes.TITLE_AREA, responsibility(statement_from(creators, contributors))
    )
