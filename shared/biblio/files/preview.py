"""What would become of a file's columns, found without reading its records."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.files.opening import read_records
from shared.biblio.records.reading import Column, Reading
from shared.biblio.tables.layouts import check_fields, positions_of


def table_columns(path: Path, reading: Reading) -> list[tuple[str, list[Column]]]:
    """The name and columns of each table, even one with no title column. Other formats have none."""
    found: list[tuple[str, list[Column]]] = []
    listening = replace(reading, columns_only=True, on_columns=lambda *table: found.append(table))
    next(read_records(path, lambda problem: None, listening), None)
    return found


def check_columns(paths: Iterable[Path], reading: Reading) -> None:
    """It is an InputError if the user named a field that there is not, or a header that no table has."""
    check_fields(reading.columns, reading.own_fields)
    tables = (table for path in paths if reading.columns for table in table_columns(path, reading))
    headers = list(dict.fromkeys(column.header for _, columns in tables for column in columns))
    for wanted in reading.columns:
        if not positions_of(wanted, headers):
            known = (
                phrase("The columns are %(headers)s", headers=", ".join(headers))
                if headers
                else phrase("Only a table has columns")
            )
            raise InputError(
                phrase("no column is headed %(wanted)s. %(known)s", wanted=repr(wanted), known=known),
                field="column",
            )


def described(table: str, columns: list[Column]) -> str:
    """For a command's output. It has no examples, since a log may be kept."""
    read = ", ".join(f"{column.header} → {column.field}" for column in columns if column.field)
    passed_over = ", ".join(column.header for column in columns if not column.field)
    others = phrase("; passed over: %(headings)s", headings=passed_over) if passed_over else ""
    return f"{table}: " + (read or phrase("no column is read")) + others
