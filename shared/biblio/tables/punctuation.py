"""Takes off the ISBD marks that a system leaves at the ends of cells when it exports MARC as a table."""

import re

from shared.biblio.records.values import without_punctuation
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.layouts import Layout

_TITLES = ("title", "subtitle", "uniform_title", "volume_title", "series")
_NAMES = ("creator", "contributor", "translator", "illustrator", "editor")
_OTHERS = ("responsibility", "publisher", "publication_place", "edition", "extent", "volume", "series_number")
_MARK = re.compile(r"(?:\s[/:;=]|(?<=[\w.)\]])[,/])$")
_INVERTED_NAME = re.compile(r"[^,]+, [^,]*[a-z]{3}\.")


class Punctuation:
    """Removes the ISBD marks from the cells of one table."""

    def __init__(self, layout: Layout, sample: list[RawRow]) -> None:
        self._columns = layout.positions(*_TITLES, *_NAMES, *_OTHERS)
        self._names = layout.positions(*_NAMES)
        # An abbreviation may end an edition, an extent or a volume.
        self._with_stops = layout.positions(*_TITLES, *_NAMES, "responsibility", "publisher")
        rows = [row.cells for row in sample if not row.fault]
        marked = sum(any(self._is_marked(at, cells[at].rstrip()) for at in self._columns) for cells in rows)
        # A full stop may belong to a title, unless the table is punctuated throughout.
        self._is_punctuated = 5 * marked >= len(rows)

    def _is_marked(self, at: int, cell: str) -> bool:
        return bool(_MARK.search(cell[-2:]) or (at in self._names and _INVERTED_NAME.fullmatch(cell)))

    def removed(self, cells: dict[int, str]) -> dict[int, str]:
        for at in self._columns:
            cell = cells.get(at, "")
            if cell.endswith("."):
                if self._is_marked(at, cell) or (self._is_punctuated and at in self._with_stops):
                    cells[at] = without_punctuation(cell) or cell
            elif _MARK.search(cell[-2:]):
                cells[at] = cell.rstrip(" \u3000/:;=,") or cell
        return cells
