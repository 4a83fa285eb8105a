"""Mends a table's values, and says so once for each column and kind of damage."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache

from shared.base.messages import phrase
from shared.biblio.records import dates, statuses, values
from shared.biblio.tables.damage import CHECKS, Census, Verdict, kind_of
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.fields import ABSENCES
from shared.biblio.tables.layouts import Layout
from shared.biblio.tables.tables import cell_value

_ERRORS = {"#N/A", "#NAME?", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NULL!", "########"}
_ROW_FIELDS = (*ABSENCES, "skip")


class Mender:
    """`all_rows` reads the table once more, which is done only if a value looks damaged."""

    def __init__(
        self, layout: Layout, all_rows: Callable[[], Iterable[RawRow]], on_problem: Callable[[str], None]
    ) -> None:
        self._layout, self._all_rows, self._on_problem = layout, all_rows, on_problem
        self._read = {at: meaning.field for at, meaning in enumerate(layout.meanings) if meaning.field}
        self._checked = layout.positions(*CHECKS, *_ROW_FIELDS)
        self._said: set[tuple[int, str]] = set()

    def cells(self, row: RawRow, place: str) -> dict[int, str]:
        """The values of the columns that are read, by position. Of a status, only one that says it is gone."""
        cells = {at: value for at in self._read if row.cells[at] and (value := cell_value(row.cells[at]))}
        for at in self._checked if _ERRORS.isdisjoint(cells.values()) else self._read:
            if at not in cells:
                continue
            field = self._read[at]
            kind = _kind(field, cells[at])
            if field in _ROW_FIELDS:
                if not kind:
                    del cells[at]
            elif kind and (kind == "error" or kind not in CHECKS[field].ordinary):
                cells[at], remark = self._verdict(at, field, cells[at], kind)
                if remark:
                    self.say(place, at, kind, remark)
                if not cells[at]:
                    del cells[at]
        return cells

    def say(self, place: str, at: int, kind: str, remark: str) -> None:
        if (at, kind) not in self._said:
            self._said.add((at, kind))
            count = self._census[at][kind]
            column = phrase("column %(heading)s", heading=self._layout.names[at])
            like_it = phrase(" (the first of %(count)s like it)", count=f"{count:,}") if count > 1 else ""
            self._on_problem(f"{place}: {column}{like_it}: {remark}")

    def _verdict(self, at: int, field: str, value: str, kind: str) -> Verdict:
        if kind == "error":
            return Verdict(
                "", phrase("%(value)s is a spreadsheet's error and no value, so it is left out", value=value)
            )
        return CHECKS[field].judge(kind, values.narrow(value), self._census[at])

    @cached_property
    def _census(self) -> dict[int, Census]:
        census: dict[int, Census] = defaultdict(Counter)
        for row in self._all_rows():
            for at, field in () if row.fault else self._read.items():
                if row.cells[at] and (kind := _kind(field, cell_value(row.cells[at]))):
                    census[at][kind] += 1
        return census


@lru_cache(maxsize=4096)
def _kind(field: str, value: str) -> str:
    if field in _ROW_FIELDS:
        return "gone" * _is_gone(field, value)
    if value in _ERRORS:
        return "error"
    return kind_of(field, values.narrow(value)) if field in CHECKS else ""


def _is_gone(field: str, value: str) -> bool:
    # Systems fill an empty date with 0 or 9999.
    if (
        field in ("weeded_on", "weeded")
        and not value.isalpha()
        and (dates.year_of(dates.iso_date(value)) or 0) > 1904
    ):
        return True
    if field == "weeded_on":
        return False
    if field == "skip":
        return bool(value)
    is_flagged = (
        statuses.says_no(value) if field == "public" else field != "status" and statuses.says_yes(value)
    )
    return is_flagged or statuses.says_gone(value)
