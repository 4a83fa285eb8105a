"""`hikobae records`: shows how files are read, as one JSON object a line."""

import argparse
import csv
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from shared.base import text
from shared.biblio.files.batch import add_file_arguments, read_files, read_options_of, warn
from shared.biblio.files.preview import check_columns, table_columns
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--columns", action="store_true", help="show which column becomes what, as CSV")


def run(options: argparse.Namespace) -> int:
    reading = read_options_of(vars(options))
    if options.columns:
        _show_columns(options.files, reading)
        return 0
    for record in read_files(options.files, reading=reading):
        print(json.dumps(_shown(record), ensure_ascii=False))
    return 0


def _show_columns(paths: list[Path], reading: ReadOptions) -> None:
    check_columns(paths, reading)
    found = [(path, table_columns(path, reading)) for path in paths]
    output = csv.writer(sys.stdout, lineterminator="\n")
    output.writerow(["column", "field", "example"])
    for path, tables in found:
        if not tables:
            warn(f"{path.name}: this is not a table, so it has no columns")
        for name, columns in tables:
            output.writerows(map(text.as_spreadsheet_cell, column) for column in columns)
            if all(column.field != "title" for column in columns):
                warn(f"{name}: no column is known to hold the title. Name it with --column HEADER=title")


def _shown(record: Record) -> dict[str, Any]:
    """Names and subjects as plain strings, with their details under keys of their own."""
    always = {
        "id": record.id,
        "url": record.url,
        "title": record.title,
        "creators": [credit.name for credit in record.creators],
        "contributors": [credit.name for credit in record.contributors],
        "publisher": record.publisher,
        "date": record.date,
        "isbns": record.isbns,
        "languages": record.languages,
        "subjects": list(dict.fromkeys(subject.term for subject in record.subjects)),
    }
    details = {
        **{name: value for name, value in record.as_stored().items() if name not in always},
        "credits": [asdict(credit) for credit in record.creators + record.contributors],
        "subject_details": [asdict(subject) for subject in record.subjects],
    }
    return always | {name: value for name, value in details.items() if value}
