"""Rows of CSV and TSV text. A stray quotation mark spoils one line, not the rest of the file."""

import csv
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import TextIO

from shared.base.messages import phrase
from shared.biblio.records.decoding import has_undecoded_bytes
from shared.biblio.records.limits import MAX_RECORD_BYTES

DELIMITERS = ",\t;|"


@dataclass(slots=True)
class RawRow:
    """One row of delimited text, as it was split."""

    number: int
    cells: list[str]
    fault: str = ""
    merged: dict[int, str] | None = None  # in a workbook, the cells that reach down from a row above


class _Lines:
    """Feeds the csv module, and can give back the lines that a faulty row swallowed."""

    def __init__(self, file: TextIO) -> None:
        self.file = file
        self.taken: list[str] = []
        self.given_back: deque[str] = deque()

    def __iter__(self) -> "_Lines":
        return self

    def __next__(self) -> str:
        line = self.given_back.popleft() if self.given_back else self.file.readline(MAX_RECORD_BYTES)
        if not line:
            raise StopIteration
        self.taken.append(line)
        if len(line) == MAX_RECORD_BYTES:
            while (rest := self.file.readline(MAX_RECORD_BYTES)) and not rest.endswith(("\n", "\r")):
                pass
            raise csv.Error
        return line


def delimited_rows(file: TextIO, delimiter: str, *, indented: bool = False) -> Iterator[RawRow]:
    lines = _Lines(file)
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=delimiter != "\t")
    number = 1
    while True:
        try:
            row = RawRow(number, next(reader))
        except StopIteration:
            return
        except csv.Error:
            lines.given_back.extendleft(reversed(lines.taken[1:]))
            del lines.taken[1:]
            row = _misquoted(number, lines.taken[0], delimiter)
        if indented and delimiter != "\t" and " " in lines.taken[0]:
            row.cells = _with_indents(row.cells, lines.taken, delimiter)
        if any(map(has_undecoded_bytes, lines.taken)):
            row.fault = phrase("it holds bytes that are not %(encoding)s", encoding=file.encoding)
        number += len(lines.taken)
        lines.taken.clear()
        yield row


def _with_indents(cells: list[str], lines: list[str], delimiter: str) -> list[str]:
    """Unless a space stands before a quotation mark, and so changes how the line is read."""
    with suppress(csv.Error):
        spaced = next(csv.reader(lines, delimiter=delimiter))
        if [cell.lstrip(" ") for cell in spaced] == [cell.lstrip(" ") for cell in cells]:
            return spaced
    return cells


def _misquoted(number: int, line: str, delimiter: str) -> RawRow:
    if len(line) >= csv.field_size_limit():
        return RawRow(
            number, [], phrase("it is longer than %(limit)s characters", limit=f"{csv.field_size_limit():,}")
        )
    # Tab-separated exports often quote nothing, so a title may well begin with a quotation mark.
    if delimiter == "\t":
        return RawRow(number, line.rstrip("\r\n").split("\t"))
    try:
        trimmed = delimiter.join(cell.strip() for cell in line.split(delimiter))
        next(csv.reader([trimmed], delimiter=delimiter, strict=True))
        return RawRow(number, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    except csv.Error:
        return RawRow(
            number, [], phrase("a quotation mark is not closed, or not doubled inside a quoted cell")
        )
