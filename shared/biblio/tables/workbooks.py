"""Rows of an xlsx workbook, as the text that the spreadsheet shows."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import reduce
from pathlib import Path
from typing import IO, Any

import openpyxl

from shared.base.errors import InputError, TooLarge
from shared.base.messages import phrase
from shared.biblio.records.limits import (
    ALWAYS_UNZIPPED_BYTES,
    MAX_COLUMNS,
    MAX_EMPTY_CELLS_BEYOND,
    MAX_PACKING_RATIO,
    MAX_SHEET_COLUMNS,
    MAX_SHEET_ROWS,
    MAX_TAGS_IN_A_ROW,
    MAX_UNZIPPED_BYTES,
    MAX_WHOLE_PART_BYTES,
    MEGABYTE,
    too_wide,
)
from shared.biblio.tables.delimited import RawRow

_ROW = re.compile(rb"<(?:\w+:)?row[\s>/]")
_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")


def sheets(path: Path, *, indented: bool = False) -> Iterator[tuple[str, Iterator[RawRow]]]:
    """The name and rows of each visible sheet. With `indented`, each step of a cell's indent is a tab."""
    # openpyxl takes a path only if it ends in .xlsx.
    with path.open("rb") as file:
        try:
            _check_parts(path)
            with warnings.catch_warnings(action="ignore"):
                workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        except InputError:
            raise
        except Exception as error:  # openpyxl lets through whatever its parsers raise
            raise InputError(
                phrase("%(file)s: this zip file is not an xlsx workbook, or is damaged", file=path.name)
            ) from error
        for sheet in workbook.worksheets:
            if sheet.sheet_state == "visible":
                yield sheet.title, _rows(path, sheet, _indented if indented else _shown)


def _check_parts(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        whole = max((part.file_size for part in parts if "worksheets/" not in part.filename), default=0)
        for size, limit in (
            (sum(part.file_size for part in parts), MAX_UNZIPPED_BYTES),
            (whole, MAX_WHOLE_PART_BYTES),
        ):
            if size > limit:
                raise TooLarge(
                    phrase(
                        "%(file)s: it unzips to more than %(limit)s MB. Save it as CSV",
                        file=path.name,
                        limit=limit // MEGABYTE,
                    )
                )
        for part in parts:
            with archive.open(part) as content:
                if b"<!DOCTYPE" in content.read(4096).replace(b"\0", b""):
                    raise InputError(
                        phrase(
                            "%(file)s: %(filename)s has a DOCTYPE, which xlsx does not allow",
                            file=path.name,
                            filename=part.filename,
                        )
                    )
            is_swollen = part.file_size > max(ALWAYS_UNZIPPED_BYTES, MAX_PACKING_RATIO * part.compress_size)
            if "worksheets/" in part.filename or is_swollen:
                with archive.open(part) as content:
                    _check_rows(path, content, is_swollen)


def _check_rows(path: Path, content: IO[bytes], is_swollen: bool) -> None:
    """openpyxl builds a whole row in memory before it gives any of it, so the XML is measured first."""
    cells = tags = 0
    while chunk := content.read(MEGABYTE):
        for at, piece in enumerate(_ROW.split(chunk)):
            cells, tags = (0, 0) if at else (cells, tags)
            tags += piece.count(b"<")
            cells += len(_CELL.findall(piece)) if tags > MAX_SHEET_COLUMNS or not at else 0
            if cells > MAX_SHEET_COLUMNS:
                raise too_wide(path.name)
            is_swollen = is_swollen or tags > MAX_TAGS_IN_A_ROW
        if is_swollen:
            raise TooLarge(
                phrase(
                    "%(file)s: it holds far more empty or repeated markup than a workbook needs. Save it as CSV",
                    file=path.name,
                )
            )


def _rows(path: Path, sheet: Any, shown: Callable[[Any], str]) -> Iterator[RawRow]:
    number = beyond = 0
    try:
        sheet.reset_dimensions()  # many programs write them wrongly
        merges = _downward_merges(sheet)
        carried: dict[int, tuple[int, str]] = {}  # by column: the last row of a merged cell, and its value
        for number, cells in enumerate(sheet.iter_rows(), 1):
            if number > MAX_SHEET_ROWS:
                raise ValueError
            beyond += len(cells[MAX_COLUMNS:])
            if beyond > MAX_EMPTY_CELLS_BEYOND or any(cell.value is not None for cell in cells[MAX_COLUMNS:]):
                raise too_wide(path.name)
            row = RawRow(number, [shown(cell) for cell in cells[:MAX_COLUMNS]])
            carried = {column: merge for column, merge in carried.items() if merge[0] >= number}
            if carried and any(row.cells):
                row.merged = {column: value for column, (_, value) in carried.items()}
            for column, last in merges.pop(number, ()):
                if column < len(row.cells):
                    carried[column] = (last, row.cells[column])
            yield row
    except TooLarge:
        raise
    except Exception as error:
        raise InputError(
            phrase(
                "%(file)s, sheet %(title)s: it is damaged after row %(number)s",
                file=path.name,
                title=sheet.title,
                number=number,
            )
        ) from error


def _downward_merges(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """Gives merged cells by first row, each as its column and last row. openpyxl does not stream them."""
    merges: dict[int, list[tuple[int, int]]] = {}
    with sheet._get_source() as source:
        rest = b""
        while chunk := source.read(MEGABYTE):
            whole, _, rest = (rest[-100:] + chunk).rpartition(b">")
            for letters, first, last in _MERGE.findall(whole) if b"mergeCell" in whole else ():
                if int(last) > int(first) and len(merges) < MAX_SHEET_ROWS:
                    column = reduce(lambda number, letter: 26 * number + letter - ord("@"), letters, 0)
                    starting = merges.setdefault(int(first), [])
                    if len(starting) < MAX_COLUMNS:
                        starting.append((column - 1, int(last)))
    return merges


def _indented(cell: Any) -> str:
    return "\t" * int(cell.alignment.indent) + _shown(cell) if cell.value else _shown(cell)


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime.date):
        return value.isoformat()[: 10 if "d" in cell.number_format.lower() else 7]
    if isinstance(value, int | float):
        # A format such as 000.0 is how a spreadsheet keeps the zeros of an id or a class number.
        whole, _, decimals = cell.number_format.partition(".")
        if set(whole + decimals) == {"0"} and round(value, len(decimals)) == value:
            return f"{value:0{len(cell.number_format)}.{len(decimals)}f}"
        return f"{value:.15g}"
    return str(value)
