"""Finds a table's header among its first rows, and makes one header of two rows."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple, Protocol

from shared.biblio.records.values import cleaned


class Headings(Protocol):
    """The headings that a reader knows."""

    def knows(self, heading: str) -> bool: ...

    def suffice(self, headings: Sequence[str]) -> bool:
        """Whether the columns that the reader cannot do without are among them."""


class Header(NamedTuple):
    """A table's header, and the rows in which it stands."""

    cells: list[str]
    first: int  # the positions of its rows
    last: int
    fit: tuple[bool, int, int]  # whether it suffices, how many columns are known, and how many are headed


def find_header(top: Sequence[list[str]], headings: Headings) -> Header:
    """The row that best names the known columns, or else the first of the widest rows."""

    def header(cells: list[str], first: int, last: int) -> Header:
        known, suffices = sum(map(headings.knows, cells)), headings.suffice(cells)
        # One known word in a row of data makes no header.
        counted = known if suffices or known > 1 else 0
        return Header(cells, first, last, (suffices, counted, 0 if counted else sum(map(bool, cells))))

    rows = [[cleaned(cell) for cell in row] for row in top]
    best = max((header(row, at, at) for at, row in enumerate(rows)), key=lambda one: one.fit)
    for at in (best.first, best.first - 1):
        if 0 <= at < len(rows) - 1 and (cells := _joined(rows[at], rows[at + 1], headings)):
            both = header(cells, at, at + 1)
            if both.fit >= best.fit:
                return both
    return best


def distinct_names(cells: Sequence[str]) -> list[str]:
    """A name for each column: `#5` for the fifth if it has no heading, and `Note#2` for a second `Note`."""
    seen = Counter[str]()
    names = []
    for position, cell in enumerate(cells, 1):
        seen[cell] += 1
        names.append(f"#{position}" if not cell else cell if seen[cell] == 1 else f"{cell}#{seen[cell]}")
    return names


def _joined(upper: list[str], lower: list[str], headings: Headings) -> list[str] | None:
    """Nothing, unless both rows are of the header. A merged cell is saved as a cell and then empty ones."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    cells, group = [], ""
    signs = Counter[str]()
    for position, (above, below) in enumerate(pairs):
        group = above or group
        following = pairs[position + 1] if position + 1 < len(pairs) else ("", "")
        spans = not above or upper.count(above) > 1 or (not following[0] and bool(following[1]))
        both = f"{group} {below}".strip()
        if not below:
            cells.append(above)
            signs["alone"] += headings.knows(above)
        elif group and spans and headings.knows(both):
            cells.append(both)
            signs["divided"] += 1
        elif headings.knows(below):
            cells.append(above if headings.knows(above) and not spans else below)
            signs["repeated" if headings.knows(above) else "below"] += 1
        else:
            cells.append(above if above and (not spans or headings.knows(above)) else both)
            signs["data" if headings.knows(above) else "unknown"] += 1
            signs["under a merged cell"] += not above
    headed = signs["divided"] + signs["repeated"] + signs["below"]
    if signs["data"] > headed or (signs["data"] and headed < 2):
        return None
    is_tiered = signs["alone"] and (signs["below"] or signs["under a merged cell"])
    return cells if signs["divided"] or signs["repeated"] > 1 or is_tiered else None
