"""The columns of a table that fill no field of a Record, but are headed by an element of a description."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from mi_hub_stub.profiles import nodes, transcription
from mi_hub_stub.profiles.chapters import all_areas, all_terms
from mi_hub_stub.profiles.nodes import Node
from shared.base import text
from shared.biblio.records import values
from shared.biblio.records.read_options import Column, ReadOptions
from shared.biblio.tables.damage import mended_isbn
from shared.biblio.tables.headings import meaning_of
from shared.biblio.tables.layouts import Layout, positions_of
from shared.biblio.tables.tables import REMARK, cell_value

AREA_OF = {term.name: area.name for area, elements in all_areas().items() for term in elements}
_SHORT_HEADINGS = {
    nodes.PLACE: ("place",),
    nodes.EXTENT: ("数量",),
    "dimensions": ("size",),
    "note": ("notes",),
    nodes.PRICE: ("price", "価格", "定価"),
}


@cache
def _slots_by_heading() -> dict[str, str]:
    """A column can be headed by the name or the label of any element."""
    headings = {slot: [slot, *_SHORT_HEADINGS.get(slot, ())] for slot in AREA_OF}
    for term in all_terms().values():
        if not term.is_area:
            headings[term.slot] += [term.name, *term.label]
    return {
        text.key(heading): slot
        for slot, found in headings.items()
        if slot in (nodes.PLACE, nodes.EXTENT) or not meaning_of(slot)
        for heading in found
    }


def _slots(names: Sequence[str], fields: Sequence[str], reading: ReadOptions) -> dict[int, str]:
    """Gives each column's slot by its position. What the user has passed over stays so."""
    chosen = {at for name in reading.columns for at in positions_of(name, names)}
    positions = {nodes.EXTENT: fields.index("extent")} if "extent" in fields else {}
    for heading_of in (str, lambda name: REMARK.sub("", name)):
        for at, name in enumerate(names):
            slot = _slots_by_heading().get(text.key(heading_of(name)))
            if slot and not fields[at] and at not in chosen and at not in positions.values():
                positions.setdefault(slot, at)
    return {at: slot for slot, at in positions.items()}


def with_elements(columns: list[Column], reading: ReadOptions) -> list[Column]:
    slots = _slots([column.header for column in columns], [column.field for column in columns], reading)
    return [column._replace(field=column.field or slots.get(at, "")) for at, column in enumerate(columns)]


def table_details(layout: Layout, reading: ReadOptions) -> Callable[[list[str]], Node]:
    """Gives the details in a row's cells."""
    slots = sorted(_slots(layout.names, [meaning.field for meaning in layout.meanings], reading).items())
    isbn_columns = layout.positions("isbn")
    return lambda row: _details(
        {slot: value for at, slot in slots if (value := cell_value(row[at]))},
        [cell_value(row[at]) for at in isbn_columns],
    )


def _details(cells: dict[str, str], isbn_cells: list[str]) -> Node:
    areas: dict[str, Node] = {}
    for slot, cell in cells.items():
        elements = transcription.physical_elements(cell) if slot == nodes.EXTENT else {slot: [cell]}
        areas.setdefault(AREA_OF[slot], {}).update(nodes.pruned(elements))
    details = {area: [elements] for area, elements in areas.items()}
    # A wrong ISBN stays as it was written, so that it can be named and mended.
    numbers = [part.strip() for cell in isbn_cells for part in re.split("[;；]", mended_isbn(cell) or cell)]
    if wrong := [number for number in numbers if number and not values.isbns(number)]:
        right: list[Node] = [{}] * len(values.isbns(*numbers))
        first, *rest = right + [{nodes.NUMBER: [number]} for number in wrong]
        details[nodes.NUMBER_AREA] = [first | areas.get(nodes.NUMBER_AREA, {}), *rest]
    return details
