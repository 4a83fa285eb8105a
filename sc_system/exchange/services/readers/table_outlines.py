"""A hierarchy that is written in the order of a table's rows: in a column a level, as a depth, or by indenting."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.table_rows import Row, without_indent
from sc_system.skos.spool import Tape
from sc_system.themata.models import notations
from shared.base.errors import InputError

Path = tuple[str, ...]
_DITTO = ("〃", "同上", "々", '"', "″")
_DEPTH = re.compile(r"(?:l|lv|level|レベル|階層|第)?\s*([0-9]{1,2})(?:\.0)?(?:階層|層)?")
_SIZES = "大中小細"


class Outline:
    """Rows, each of which may have the number of an earlier one that is `above` it."""

    def __init__(self) -> None:
        self.rows = Tape[Row]()
        self._numbers: dict[int, int] = {}

    def add(self, row: Row, above: int | None = None) -> int:
        """A row that is repeated in the same place counts once."""
        row = {name: value for name, value in row.items() if name not in ("levels", "indent", "depth")}
        if above is not None:
            row["above"] = above
        digest = hash(tuple(item for item in row.items() if item[0] != "place"))
        if digest not in self._numbers:
            self._numbers[digest] = len(self.rows)
            self.rows.append(row)
        return self._numbers[digest]


def flat(rows: Iterable[Row]) -> Tape[Row]:
    outline = Outline()
    for row in rows:
        outline.add(row)
    return outline.rows


def by_depth(rows: Tape[Row], are_classes: bool) -> Tape[Row]:
    return _nested(rows, _depth, are_classes)


def by_indent(rows: Tape[Row]) -> Tape[Row]:
    plain = (row | {"label": without_indent(row["label"])} if "label" in row else row for row in rows)
    return _nested(plain, _width, False)


def _nested(rows: Iterable[Row], depth_of: Callable[[Row], int], are_classes: bool) -> Tape[Row]:
    """Under the nearest row before it that is less deep."""
    outline, open_rows = Outline(), list[tuple[int, int]]()
    by_notation: dict[str, tuple[int, int]] = {}
    for row in rows:
        depth = depth_of(row)
        while open_rows and open_rows[-1][0] >= depth:
            open_rows.pop()
        # A table may list one level after another, and then only the notations tell which row is meant.
        shorter = (by_notation.get(each) for each in notations.shortenings(row.get("notation", "")))
        meant = next((each for each in shorter if each and open_rows and each[0] == open_rows[-1][0]), None)
        above = meant[1] if meant else open_rows[-1][1] if open_rows else None
        open_rows.append((depth, outline.add(row, above)))
        if are_classes and "notation" in row:
            by_notation[row["notation"]] = open_rows[-1]
    return outline.rows


def _depth(row: Row) -> int:
    value = unicodedata.normalize("NFKC", row.get("depth", "")).lower()
    if found := _DEPTH.fullmatch(value):
        return int(found[1])
    if value and value[0] in _SIZES:
        return _SIZES.index(value[0])
    message = _(
        "%(place)s: the depth “%(value)s” is not a number. If the column is something else, pass it over."
    )
    raise InputError(message % {"place": row["place"], "value": value})


def _width(row: Row) -> int:
    return sum(1 if mark == " " else 4 if mark == "\t" else 2 for mark in row.get("indent", ""))


def is_indented(rows: Tape[Row]) -> bool:
    """A few stray spaces are no outline, and nor is the same mark before every label."""
    widths = Counter(map(_width, rows))
    least = min(widths)
    deeper = len(rows) - widths[least]
    is_by_one_space = max(widths) - least == 1
    is_common = deeper >= 2 and 3 * deeper >= len(rows) if is_by_one_space else 10 * deeper >= len(rows)
    return bool(deeper) and is_common and _width(next(iter(rows))) == least


def by_levels(rows: Tape[Row]) -> Tape[Row]:
    """A level that no row gives by itself is made where it is first named."""
    firsts = (row["levels"][0].get("label") for row in rows if row.get("levels"))
    is_filled_down = any(one and one == other for one, other in pairwise(firsts))
    own_rows: dict[Path, Row] = {}  # of those that are also named as a level
    levels: dict[Path, Row] = {}
    for steps, _row in _paths(rows, is_filled_down):
        for depth in range(1, len(steps)):
            levels.setdefault(_labels(steps[:depth]), steps[depth - 1])
    for steps, row in _paths(rows, is_filled_down):
        if _labels(steps) in levels:
            own_rows.setdefault(_labels(steps), row)
    codes = {
        _labels(steps[: at + 1]): step["notation"]
        for steps, _row in _paths(rows, is_filled_down)
        for at, step in enumerate(steps)
        if "notation" in step
    }
    codes_restart = len(set(codes.values())) < len(codes)
    outline, numbers = Outline(), dict[Path, int]()
    for steps, row in _paths(rows, is_filled_down):
        whole = _labels(steps)
        for depth in range(1, len(steps) + 1):
            path = whole[:depth]
            is_own = path == whole and own_rows.get(path, row) == row
            if path in numbers and (is_own or path != whole):
                continue
            cells = steps[depth - 1] | (row if path == whole else own_rows.get(path, {"place": row["place"]}))
            if path in codes and (codes_restart or "notation" not in cells):
                joined = (codes.get(path[:at], "") for at in range(1, depth + 1))
                cells = {
                    "notation": ".".join(joined) if codes_restart else codes[path]
                } | _without_level_code(cells, codes[path])
            number = outline.add(cells | {"label": path[-1]}, numbers.get(path[:-1]))
            if path in levels:
                numbers.setdefault(path, number)
    return outline.rows


def _without_level_code(cells: Row, code: str) -> Row:
    return {name: value for name, value in cells.items() if (name, value) != ("notation", code)}


def _labels(steps: list[Row]) -> Path:
    return tuple(step["label"] for step in steps)


def _paths(rows: Tape[Row], is_filled_down: bool) -> Iterator[tuple[list[Row], Row]]:
    """Each row with the levels that lead to it. Empty cells before its first are as in the row before."""
    before: list[Row] = []
    for row in rows:
        levels = row.get("levels", [])
        before = (before + [{}] * len(levels))[: len(levels)]
        levels = [old if new.get("label") in _DITTO else new for old, new in zip(before, levels, strict=True)]
        first = next(
            (at for at, level in enumerate(levels) if "label" in level), 0 if is_filled_down else len(levels)
        )
        before = before[:first] + levels[first:]
        steps = [level for level in before if "label" in level]
        if "label" in row and _labels(steps[-1:]) != (row["label"],):
            steps.append({"label": row["label"]})
        if not steps:
            raise InputError(_("%(place)s: there is no label.") % {"place": row["place"]})
        yield steps, row
