"""Writes rows of text so that a spreadsheet program runs none of it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles.numbers import FORMAT_TEXT
from openpyxl.utils import get_column_letter

from shared.base.text import as_spreadsheet_cell, without_controls

_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A
_NARROWEST, _WIDEST, _ROWS_MEASURED = 8, 60, 100


def as_csv(rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(as_spreadsheet_cell, row) for row in rows)
    return text.getvalue().encode()


def as_xlsx(rows: Sequence[Sequence[str]]) -> bytes:
    """Every cell is a text, and is formatted as one so that it stays so when it is edited."""
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for at, width in _widths(rows[:_ROWS_MEASURED]).items():
        sheet.column_dimensions[get_column_letter(at)].width = width
    for row in rows:
        sheet.append([_text_cell(sheet, value) if value else None for value in row])
    workbook.save(saved := io.BytesIO())
    return saved.getvalue()


def _text_cell(sheet: Any, value: str) -> Any:
    cell = WriteOnlyCell(sheet, _LIKE_AN_ESCAPE.sub("_x005F_", without_controls(value)))
    cell.data_type, cell.number_format = "s", FORMAT_TEXT
    return cell


def _widths(rows: Sequence[Sequence[str]]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        for at, value in enumerate(row, 1):
            width = sum(1 if letter < "\u1100" else 2 for letter in value[:_WIDEST]) + 2
            widths[at] = min(max(widths.get(at, _NARROWEST), width), _WIDEST)
    return widths
