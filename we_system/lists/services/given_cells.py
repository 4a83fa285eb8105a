"""A table's rows with their cells as they were typed, which the readers of catalogues tidy or leave out."""

import re
from collections.abc import Generator
from pathlib import Path

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.files.formats import WORKBOOK, format_of
from shared.biblio.records.decoding import open_text
from shared.biblio.tables.delimited import RawRow, delimited_rows
from shared.biblio.tables.headers import Headings
from shared.biblio.tables.tables import delimiter_of, sheet_named
from shared.biblio.tables.workbooks import sheets

_UNDECODED = re.compile("[\ud800-\udfff]")

Rows = Generator[tuple[str, RawRow], None, None]


def filled_rows(path: Path, headings: Headings, encoding: str | None) -> Rows:
    """Gives each row that is not empty, after the name of its table."""
    rows = _of_a_workbook(path) if format_of(path) is WORKBOOK else _of_a_text(path, headings, encoding)
    try:
        for name, row in rows:
            if row.fault or "".join(row.cells).strip():
                while row.cells and not row.cells[-1]:
                    row.cells.pop()
                yield name, RawRow(row.number, [_UNDECODED.sub("\ufffd", cell) for cell in row.cells])
    except UnicodeError as error:
        message = _("%(file)s: the text is not in the encoding given (%(error)s)")
        raise InputError(message % {"file": path.name, "error": error}, field="encoding") from error
    finally:
        rows.close()


def _of_a_workbook(path: Path) -> Rows:
    for name, rows in sheets(path):
        yield from ((sheet_named(path, name), row) for row in rows)


def _of_a_text(path: Path, headings: Headings, encoding: str | None) -> Rows:
    with open_text(path, encoding) as file, open_text(path, encoding) as again:
        lines = enumerate(again, 1)
        for row in delimited_rows(file, delimiter_of(file, headings), indented=True):
            if row.fault and not row.cells:  # it cannot be divided, so all of it is one cell
                row.cells = [
                    next((line for number, line in lines if number == row.number), "").rstrip("\r\n")
                ]
            yield path.name, row
