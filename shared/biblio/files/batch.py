"""Several files read as one, for the commands that take FILE..."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.files.opening import read_records
from shared.biblio.files.preview import check_columns
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record
from shared.biblio.tables.layouts import check_fields

_CATALOGUES = "CSV, TSV, xlsx, MARC, CATP, openBD or a saved hub reply"


def add_file_arguments(
    parser: argparse.ArgumentParser, *, required: bool = True, formats: str = _CATALOGUES
) -> None:
    parser.add_argument(
        "files",
        nargs="+" if required else "*",
        type=Path,
        metavar="FILE",
        help=f"{formats}, also in zip or gzip",
    )
    add_reading_arguments(parser, of_books=formats == _CATALOGUES)


def add_reading_arguments(parser: argparse.ArgumentParser, *, of_books: bool = True) -> None:
    parser.add_argument("--encoding", help="of a file whose encoding cannot be told, such as cp1252")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=FIELD",
        help="read a table's column as this field, or with no field pass it over; may be repeated",
    )
    if not of_books:
        return
    parser.add_argument(
        "--no-header",
        action="store_true",
        default=None,
        help="a table's first row is a book, so its columns go by position: --column '#1=title'",
    )


def read_options_of(
    options: Mapping[str, Any], extend: Callable[[ReadOptions], ReadOptions] = lambda same: same
) -> ReadOptions:
    """Makes the options from the arguments that add_file_arguments declares. `extend` may offer further fields."""
    reading = extend(
        ReadOptions(options["encoding"], chosen_columns(options), no_header=options.get("no_header"))
    )
    check_fields(reading.columns, reading.own_fields)
    return reading


def chosen_columns(options: Mapping[str, Any]) -> dict[str, str]:
    """What --column says, by header."""
    columns = {}
    for choice in options.get("column") or ():
        header, equals, field = choice.replace("＝", "=").rpartition("=")
        if not equals or not header.strip():
            raise InputError(
                phrase(
                    "--column %(choice)s: write it as HEADER=FIELD, as in 本の名前=title", choice=repr(choice)
                ),
                field="column",
            )
        columns[header.strip()] = field.strip().lower()
    return columns


def warn(message: str) -> None:
    print(message, file=sys.stderr)


def read_files(
    paths: Iterable[Path], on_problem: Callable[[str], None] = warn, reading: ReadOptions | None = None
) -> Iterator[Record]:
    """The records of every file. It is an InputError if there were bad records and no good one."""
    problems = records = 0

    def counted(message: str) -> None:
        nonlocal problems
        problems += 1
        on_problem(message)

    paths = list(paths)
    check_columns(paths, reading or ReadOptions())
    for path in paths:
        for record in read_records(path, counted, reading):
            records += 1
            yield record
    if problems and not records:
        raise InputError(
            phrase("%(paths)s: no record could be read", paths=", ".join(path.name for path in paths))
        )
