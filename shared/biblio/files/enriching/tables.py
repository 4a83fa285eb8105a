"""A table gets a last column."""

import tempfile
import warnings
from collections.abc import Iterator, Mapping
from itertools import chain, islice, pairwise
from pathlib import Path

import openpyxl

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.files.enriching.verbatim import Verbatim, without_its_end
from shared.biblio.records.decoding import open_text
from shared.biblio.records.limits import MEGABYTE
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.tables.catalogue_table import catalogue_tables
from shared.biblio.tables.delimited import RawRow, delimited_rows
from shared.biblio.tables.layouts import CatalogueHeadings
from shared.biblio.tables.tables import Table, delimiter_of, sheet_named

HEADING = "work_url"


def _column(table: Table) -> int:
    """Counted from 0. A file that has been enriched before has it already."""
    if HEADING in table.header[:-1]:
        message = phrase(
            "%(file)s: it has a column %(heading)s, and that is not its last",
            file=table.name,
            heading=HEADING,
        )
        raise InputError(message)
    return len(table.header) - (table.header[-1] == HEADING)


def _with_cell(text: str, row: RawRow, column: int, delimiter: str, value: str) -> str:
    content, end = without_its_end(text)
    # What is cut is our own earlier cell, or empty ones past the header's end.
    content = content.rsplit(delimiter, max(len(row.cells) - column, 0))[0]
    return content + delimiter * (max(column - len(row.cells), 0) + 1) + value + end


def text_with_urls(path: Path, reading: ReadOptions, urls: Mapping[str, str]) -> Iterator[bytes]:
    headings = CatalogueHeadings(reading)
    table = next(catalogue_tables(path, reading))
    column, verbatim = _column(table), Verbatim(path)
    lines, header = verbatim.lines(), None
    with open_text(path, reading.encoding) as file:
        delimiter = delimiter_of(file, headings)
        for row, following in pairwise(chain(delimited_rows(file, delimiter), [RawRow(0, [])])):
            text = "".join(islice(lines, following.number - row.number if following.number else None))
            header = row.cells if row.number == table.header_number else header
            is_in_table = header or not table.header_number
            has_a_place = (
                is_in_table and not row.fault and not "".join(row.cells[len(table.header) :]).strip()
            )
            if has_a_place and "".join(row.cells).strip("\x1a \t"):
                value = HEADING if row.cells == header else urls.get(table.place(row.number), "")
                text = _with_cell(text, row, column, delimiter, f'"{value}"' if delimiter in value else value)
            yield verbatim.encoded(text)


def workbook_with_urls(path: Path, reading: ReadOptions, urls: Mapping[str, str]) -> Iterator[bytes]:
    """Cells, formulas and styles stay. openpyxl does not keep charts."""
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(file)
    sheets = {sheet_named(path, sheet.title): sheet for sheet in workbook.worksheets}
    for table in catalogue_tables(path, reading):
        rows, sheet = list(table.rows), sheets[table.name]
        if found := {row.number: urls[place] for row in rows if (place := table.place(row.number)) in urls}:
            # A note may stand beside the table.
            used = max(
                at for row in (RawRow(0, table.header), *rows) for at, cell in enumerate(row.cells, 1) if cell
            )
            column = table.header.index(HEADING) + 1 if HEADING in table.header else used + 1
            if table.header_number:
                sheet.cell(table.header_number, column, HEADING)
            for row in rows:
                if row.number in found or sheet.cell(row.number, column).value:
                    sheet.cell(row.number, column).value = found.get(row.number)
    with tempfile.TemporaryFile() as saved:
        workbook.save(saved)
        saved.seek(0)
        yield from iter(lambda: saved.read(MEGABYTE), b"")
