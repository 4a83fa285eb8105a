"""A table as people really save it: CSV, TSV or xlsx, in any usual encoding, under a title row or two."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from shared.base import text
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.records.decoding import open_text
from shared.biblio.records.limits import MAX_COLUMNS, MAX_TITLE_ROWS, too_wide
from shared.biblio.records.read_options import Column
from shared.biblio.records.values import cleaned
from shared.biblio.tables.delimited import DELIMITERS, RawRow, delimited_rows
from shared.biblio.tables.headers import Headings, find_header
from shared.biblio.tables.workbooks import sheets

REMARK = re.compile(r"[(（\[].*")
_LONGEST_EXAMPLE = 200
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_TOO_MANY_CELLS = {  # by whether there is a header
    True: N_("it has %(count)s cells and the header has %(width)s. Is a delimiter unquoted?"),
    False: N_("it has %(count)s cells and the first rows have %(width)s. Is a delimiter unquoted?"),
}
_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'([=+\-@\d].*)')


@dataclass(slots=True)
class Row:
    """One row of a table, with its place in the file."""

    place: str  # "catalogue.csv, line 12"
    cells: dict[str, str]  # by the caller's name for the column; empty cells are left out


@dataclass
class Table:
    """One table of a file, with its header and its rows."""

    name: str  # "catalogue.csv", or "catalogue.xlsx, sheet Books"
    unit: str  # "line" or "row"
    header: list[str]
    header_number: int  # 0 if it has no header, and its headings are then empty
    rows: Iterator[RawRow]  # each has a fault, or a cell for each heading

    def place(self, number: int) -> str:
        return self._place % {"table": self.name, "number": number}

    @cached_property
    def _place(self) -> str:
        return (
            phrase("%(table)s, line %(number)s")
            if self.unit == "line"
            else phrase("%(table)s, row %(number)s")
        )


class Aliases:
    """Recognises headings by a list of the names that each field goes by."""

    def __init__(self, aliases: Mapping[str, Collection[str]], required: Collection[str]) -> None:
        self.required = set(required)
        # A column's own name outranks its aliases, and an earlier alias a later one.
        self.ranked = {
            text.key(alias): (name, rank)
            for name, others in aliases.items()
            for rank, alias in enumerate((name, *others))
        }

    def matches(self, headings: Sequence[str]) -> list[tuple[str, int, int]]:
        """Name, rank and position of each cell that names a column."""
        found = []
        for index, cell in enumerate(headings):
            if match := self.ranked.get(text.key(cell)):
                found.append((*match, index))
            elif match := self.ranked.get(text.key(REMARK.sub("", cell))):
                found.append((match[0], match[1] + len(self.ranked), index))
        return sorted(found)

    def knows(self, heading: str) -> bool:
        return bool(self.matches([heading]))

    def suffice(self, headings: Sequence[str]) -> bool:
        return {name for name, _, _ in self.matches(headings)} >= self.required

    def names(self, table: Table) -> dict[int, str]:
        best: dict[str, tuple[int, int]] = {}
        for name, rank, index in self.matches(table.header):
            if best.setdefault(name, (rank, index)) != (rank, index) and best[name][0] == rank:
                place = table.place(table.header_number)
                raise InputError(
                    phrase(
                        "%(place)s: two columns are headed %(heading)s",
                        place=place,
                        heading=repr(table.header[index]),
                    )
                )
        return {index: name for name, (_, index) in best.items()}


def read_table(
    path: Path,
    aliases: Mapping[str, Collection[str]],
    required: Collection[str],
    on_problem: Callable[[str], None],
    *,
    encoding: str | None = None,
) -> Iterator[Row]:
    """The rows under the header, which is the row that best names the columns in `aliases`.

    `aliases` maps each column's name to its other headings; case, width and punctuation do not count.
    A faulty row goes to `on_problem`. A file with no header that has the `required` columns is an InputError.
    """
    headings = Aliases(aliases, required)
    found = False
    for table in find_tables(path, headings, encoding):
        if not headings.suffice(table.header):
            continue
        found = True
        names = headings.names(table)
        for row in table.rows:
            if row.fault:
                on_problem(f"{table.place(row.number)}: {row.fault}")
            else:
                cells = {name: value for at, name in names.items() if (value := cell_value(row.cells[at]))}
                yield Row(table.place(row.number), cells)
    if not found:
        wanted = phrase(" and ").join(phrase(" or ").join((name, *aliases[name])[:3]) for name in required)
        raise InputError(
            phrase(
                "%(file)s: no header row was found. It needs a column headed %(wanted)s",
                file=path.name,
                wanted=wanted,
            )
        )


def find_tables(
    path: Path,
    headings: Headings,
    encoding: str | None,
    *,
    indented: bool = False,
    is_no_header: Callable[[list[str]], bool] = lambda row: False,
) -> Iterator[Table]:
    """The table of a text file, or that of each sheet that is not empty. Read each before the next.

    With `indented`, a cell keeps the spaces that it begins with. `is_no_header` is asked of the row that
    is most like a header.
    """
    with _failures_named(path):
        for name, unit, rows in _sources(path, headings, encoding, indented):
            filled = _filled(rows)
            if top := [_within_limit(name, row) for row in islice(filled, MAX_TITLE_ROWS + 2)]:
                header = find_header([row.cells for row in top], headings)
                if is_no_header(header.cells):
                    empty = [""] * max(len(row.cells) for row in top)
                    yield Table(name, unit, empty, 0, _body(path, chain(top, filled), [empty], unit))
                    continue
                own = [row.cells for row in top[header.first : header.last + 1]]
                body = _body(path, chain(top[header.last + 1 :], filled), own, unit)
                yield Table(name, unit, header.cells, top[header.first].number, body)


def columns_of(names: Sequence[str], fields: Sequence[str], sample: Sequence[RawRow]) -> list[Column]:
    """Lists the columns for the report of what became of each column."""
    columns = []
    for at, (name, field) in enumerate(zip(names, fields, strict=True)):
        example = next(
            (value for row in sample if not row.fault and (value := cell_value(row.cells[at]))), ""
        )
        # A delimiter at the end of each line makes no column.
        if example or name != f"#{at + 1}":
            columns.append(Column(name, field, example[:_LONGEST_EXAMPLE]))
    return columns


def cell_value(cell: str) -> str:
    if cell.isalnum() and (cell.isascii() or unicodedata.is_normalized("NFC", cell)):
        return cell
    value = cell and cleaned(cell)
    guarded = _KEPT_AS_TEXT.fullmatch(value) if value.startswith(("=", "'")) else None
    if guarded and (guarded[1] is not None or not guarded[2][0].isdigit() or guarded[2].isdigit()):
        return guarded[1] or guarded[2] or ""
    return value


@contextmanager
def _failures_named(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error
    except UnicodeError as error:
        raise InputError(
            phrase("%(file)s: the text is not in the encoding given (%(error)s)", file=path.name, error=error)
        ) from error


def _filled(rows: Iterator[RawRow]) -> Iterator[RawRow]:
    return (row for row in rows if row.fault or "".join(row.cells).strip())


def _within_limit(name: str, row: RawRow) -> RawRow:
    """A spreadsheet may save thousands of empty cells after the last column, and those do not count."""
    if any(map(str.strip, row.cells[MAX_COLUMNS:])):
        raise too_wide(name)
    del row.cells[MAX_COLUMNS:]
    return row


def delimiter_of(file: TextIO, headings: Headings) -> str:
    """That under which the header is best understood. The file is left at its start."""

    def fit(delimiter: str) -> tuple[bool, int, float, int]:
        file.seek(0)
        found = islice(_filled(delimited_rows(file, delimiter)), MAX_TITLE_ROWS + 2)
        top = [row.cells[: MAX_COLUMNS + 1] for row in found] or [[]]
        widths = Counter(len(cells) for cells in top if len(cells) > 1)
        # With no known heading, the right one gives most rows one width. Titles hold commas, and no tabs.
        evenness = max(widths.values(), default=0) * (1.5 if delimiter == "\t" else 1)
        if any(cells[MAX_COLUMNS:] not in ([], [""]) for cells in top):
            top = top[:1]  # enough to be chosen, and then refused
        suffices, known, headed = find_header(top, headings).fit
        return suffices, known, 0 if known else evenness, headed

    delimiter = max(DELIMITERS, key=fit)
    file.seek(0)
    return delimiter


def sheet_named(path: Path, name: str) -> str:
    return phrase("%(file)s, sheet %(name)s", file=path.name, name=name)


def _sources(
    path: Path, headings: Headings, encoding: str | None, indented: bool
) -> Iterator[tuple[str, str, Iterator[RawRow]]]:
    with path.open("rb") as file:
        head = file.read(4)
    if head == _OLD_EXCEL:
        raise InputError(
            phrase(
                "%(file)s: this is an xls or password-protected workbook. Save it as xlsx or CSV",
                file=path.name,
            )
        )
    if head == b"PK\x03\x04":
        for name, rows in sheets(path, indented=indented):
            yield sheet_named(path, name), "row", rows
        return
    with open_text(path, encoding) as text_file:
        delimiter = delimiter_of(text_file, headings)
        yield path.name, "line", delimited_rows(text_file, delimiter, indented=indented)


def _body(path: Path, rows: Iterator[RawRow], header: list[list[str]], unit: str) -> Iterator[RawRow]:
    width = max(map(len, header))
    # In a workbook, a note beside the table moves no cell out of its column.
    cells_can_shift = unit == "line"
    with _failures_named(path):
        for row in rows:
            if row.cells in header and not row.fault:  # printed reports repeat their header
                continue
            if not row.fault and cells_can_shift and "".join(row.cells[width:]).strip():
                row.fault = phrase(_TOO_MANY_CELLS[any(header[0])], count=len(row.cells), width=width)
            row.cells += [""] * (width - len(row.cells))
            for at, value in row.merged.items() if row.merged else ():
                if at < width:
                    row.cells[at] = value
            yield row
