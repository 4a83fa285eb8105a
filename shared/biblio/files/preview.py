"""What would become of a file's columns, found without reading its records."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.files.opening import read_records
from shared.biblio.records.read_options import Column, ReadOptions
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.layouts import check_fields, positions_of
from shared.biblio.tables.tables import cell_value

ROWS_SHOWN = 5


@dataclass
class Preview:
    """The columns and first rows of one table."""

    name: str
    columns: list[Column]
    rows: list[list[str]]
    has_header: bool = True

    def take_rows(self, rows: Iterable[RawRow]) -> None:
        whole = (row.cells for row in islice(rows, 10 * ROWS_SHOWN) if not row.fault)
        self.rows = [list(map(cell_value, cells[: len(self.columns)])) for cells in islice(whole, ROWS_SHOWN)]


def table_columns(path: Path, reading: ReadOptions) -> list[tuple[str, list[Column]]]:
    """The name and columns of each table, even one with no title column. Other formats have none."""
    found: list[tuple[str, list[Column]]] = []
    listening = replace(reading, columns_only=True, on_columns=lambda *table: found.append(table))
    next(read_records(path, lambda problem: None, listening), None)
    return found


def check_columns(paths: Iterable[Path], reading: ReadOptions) -> None:
    """It is an InputError if the user named a field that there is not, or a header that no table has."""
    check_fields(reading.columns, reading.own_fields)
    tables = (table for path in paths if reading.columns for table in table_columns(path, reading))
    require_headers(reading.columns, (column.header for _, columns in tables for column in columns))


def require_headers(named: Iterable[str], found: Iterable[str]) -> None:
    headers = list(dict.fromkeys(found))
    for wanted in named:
        if not positions_of(wanted, headers):
            known = (
                phrase("The columns are %(headers)s", headers=", ".join(headers))
                if headers
                else phrase("Only a table has columns")
            )
            if wanted.startswith("#") and any(not header.startswith("#") for header in headers):
                known = phrase(
                    "%(known)s. If that row is a book and no header, say so (--no-header)", known=known
                )
            raise InputError(
                phrase("no column is headed %(wanted)s. %(known)s", wanted=repr(wanted), known=known),
                field="column",
            )


def described(table: str, columns: list[Column]) -> str:
    """Describes a table's columns for a command's output. It gives no examples, since a log may be kept."""
    read = ", ".join(f"{column.header} → {column.field}" for column in columns if column.field)
    passed_over = ", ".join(column.header for column in columns if not column.field)
    others = phrase("; passed over: %(headings)s", headings=passed_over) if passed_over else ""
    return f"{table}: " + (read or phrase("no column is read")) + others
