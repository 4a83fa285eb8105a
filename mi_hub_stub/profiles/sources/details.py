"""What a Record has no field for, such as dimensions and price, read from the same file beside it."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from mi_hub_stub.profiles import nodes, transcription
from mi_hub_stub.profiles.chapters import all_areas, all_terms
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.sources.marc_details import marc_details
from shared import text
from shared.hubs.urls import canonical_or_empty
from shared.records import markup, values
from shared.records.decoding import codec_name
from shared.records.fields import HEADINGS
from shared.records.formats import REPLY, format_of, is_table
from shared.records.record import Record
from shared.records.replies import parse_reply
from shared.records.tables import read_table

_SHORT_HEADINGS = {
    nodes.PLACE: ("place", "publication_place", "出版地", "発行地"),
    nodes.EXTENT: ("extent", "pages", "ページ数", "頁数", "数量", "形態"),
    "dimensions": ("size",),
    "note": ("notes",),
    nodes.PRICE: ("price", "価格", "定価"),
}
_AREA_OF = {term.name: area.name for area, elements in all_areas().items() for term in elements}


class Details:
    """Ask for a file's records in order."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path, encoding = path, codec_name(encoding)
        self._by_url = _reply_details(path, encoding) if format_of(path) is REPLY else None
        self._in_order = (_table_details if is_table(path) else marc_details)(path, encoding)

    def of(self, record: Record) -> Node:
        if self._by_url is not None:
            return self._by_url.get(record.url, {})
        return next((details for place, details in self._in_order if place == record.place), {})


@cache
def _columns() -> dict[str, list[str]]:
    """A column can be headed by the name or the label of any element."""
    known = {name: others for name, others in HEADINGS.items() if name not in ("extent", "publication_place")}
    taken = {text.key(heading) for name, others in known.items() for heading in (name, *others)}
    headings: dict[str, list[str]] = {slot: list(_SHORT_HEADINGS.get(slot, ())) for slot in _AREA_OF}
    for term in all_terms().values():
        if not term.is_area:
            headings[term.slot] += [term.name, *term.label]
    free = {slot: [one for one in found if text.key(one) not in taken] for slot, found in headings.items()}
    needed = {name: HEADINGS[name] for name in ("title", "isbn")}
    return {slot: found for slot, found in free.items() if text.key(slot) not in taken} | needed


def _table_details(path: Path, encoding: str | None) -> Iterator[tuple[str, Node]]:
    for row in read_table(path, _columns(), ["title"], lambda problem: None, encoding=encoding):
        areas: dict[str, Node] = {}
        for slot, cell in row.cells.items():
            if slot in _AREA_OF:
                elements = transcription.physical_elements(cell) if slot == nodes.EXTENT else {slot: [cell]}
                areas.setdefault(_AREA_OF[slot], {}).update(nodes.pruned(elements))
        details = {area: [elements] for area, elements in areas.items()}
        # A wrong ISBN stays as it was written, so that it can be named and mended.
        numbers = [part.strip() for part in re.split("[;；]", row.cells.get("isbn", ""))]
        if wrong := [number for number in numbers if number and not values.isbns(number)]:
            right: list[Node] = [{}] * len(values.isbns(*numbers))
            first, *rest = right + [{nodes.NUMBER: [number]} for number in wrong]
            details[nodes.NUMBER_AREA] = [first | areas.get(nodes.NUMBER_AREA, {}), *rest]
        yield row.place, details


def _reply_details(path: Path, encoding: str | None) -> dict[str, Node]:
    document = parse_reply(path.read_bytes(), encoding)
    found: dict[str, Node] = {}
    for element in document.iter("{*}size", "{*}price") if isinstance(document, markup.Element) else ():
        owner = element.getparent()
        assert owner is not None
        url = canonical_or_empty(markup.attribute(owner, "about") or markup.first(owner, "link"))
        slot = "dimensions" if markup.name_of(element) == "size" else nodes.PRICE
        found.setdefault(url, {})[_AREA_OF[slot]] = [{slot: [markup.text_of(element)]}]
    return found
