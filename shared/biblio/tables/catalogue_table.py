"""Records from a catalogue kept as a table."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.records.read_options import Column, ReadOptions
from shared.biblio.records.record import Credit, Record
from shared.biblio.tables import citations
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.fields import ABSENCES
from shared.biblio.tables.layouts import CatalogueHeadings, Layout, is_plain_header
from shared.biblio.tables.mending import Mender
from shared.biblio.tables.punctuation import Punctuation
from shared.biblio.tables.table_credits import CreditColumns
from shared.biblio.tables.table_records import row_record
from shared.biblio.tables.tables import Table, cell_value, columns_of, find_tables

SAMPLE_ROWS = 1000  # from which a column's example and habits are taken

_NO_HEADER = N_(
    "%(file)s: no header row was found. It needs a column headed title or タイトル or 書名, or one "
    "chosen as the title. If its first row is a book, say so (--column HEADER=title, or --no-header)"
)
_NO_TITLE_CHOSEN = N_(
    "%(file)s: with no header, choose the column of titles by its position (--column '#1=title')"
)

_LIKE_A_HEADING = re.compile(
    r"本|ほん|だいめい|.{0,5}(?:なまえ|名前|番号|[かい]た人)|(?i:(?:book )?name|book|writer)"
)

AllRows = Callable[[], Iterable[RawRow]]


class TableRow(NamedTuple):
    """The cells of one row, with the layout of its table."""

    layout: Layout
    cells: list[str]


class NoTitleColumn(InputError):
    """No column of the table can be the title."""


def catalogue_tables(path: Path, reading: ReadOptions) -> Iterator[Table]:
    headings = CatalogueHeadings(reading)
    return find_tables(path, headings, reading.encoding, is_no_header=headings.is_no_header)


def read_catalogue_table(
    path: Path, on_problem: Callable[[str], None], reading: ReadOptions
) -> Iterator[Record]:
    headings = CatalogueHeadings(reading)
    untitled = []
    found = False
    for table in catalogue_tables(path, reading):
        layout = headings.layout(table.header)
        sample = list(islice(table.rows, SAMPLE_ROWS))
        if reading.columns_only:
            reading.on_columns(table.name, _columns(layout, sample))
        elif layout.has("title"):
            found = True
            if layout.rivals:
                raise InputError(
                    phrase(
                        "%(place)s: two columns are headed %(heading)s. Pass one over (--column "
                        "'%(other_heading)s=')",
                        place=table.place(table.header_number),
                        heading=repr(layout.rivals[0]),
                        other_heading=layout.rivals[1],
                    )
                )
            reading.on_columns(table.name, _columns(layout, sample))
            if reading.no_header is None and _may_be_a_book(table):
                on_problem(
                    phrase(
                        "%(place)s: it is taken for the header, so neither it nor a row above it is read. "
                        "If it is a book, say so and choose the columns by position (--no-header --column '#1=title')",
                        place=table.place(table.header_number),
                    )
                )
            all_rows = partial(_rows_again, path, reading, table.name)
            yield from _records(table, layout, sample, all_rows, on_problem, reading)
        else:
            untitled.append(table.name)
    if not found and not reading.columns_only:
        raise NoTitleColumn(phrase(_NO_TITLE_CHOSEN if reading.no_header else _NO_HEADER, file=path.name))
    for name in untitled:
        on_problem(
            phrase("%(name)s: it is passed over, since no column is known to hold the title", name=name)
        )


def _columns(layout: Layout, sample: list[RawRow]) -> list[Column]:
    return columns_of(layout.names, [meaning.field for meaning in layout.meanings], sample)


def _may_be_a_book(table: Table) -> bool:
    """A row of unknown words may be the library's own header, or its first book."""
    is_like_a_header = is_plain_header(table.header) or any(map(_LIKE_A_HEADING.fullmatch, table.header))
    return bool(table.header_number) and not is_like_a_header


def _rows_again(path: Path, reading: ReadOptions, name: str) -> Iterator[RawRow]:
    for table in catalogue_tables(path, reading):
        if table.name == name:
            yield from table.rows
            return


def _records(
    table: Table,
    layout: Layout,
    sample: list[RawRow],
    all_rows: AllRows,
    on_problem: Callable[[str], None],
    reading: ReadOptions,
) -> Iterator[Record]:
    mender, people = Mender(layout, all_rows, on_problem), CreditColumns(layout, sample)
    punctuation = Punctuation(layout, sample)
    titles = (cell_value(row.cells[layout.positions("title")[0]]) for row in sample if not row.fault)
    is_cited = citations.are_citations(titles)
    gathered = _people_by_text(layout, people, all_rows) if layout.has_a_row_to_a_person else {}
    leaving_out = layout.positions("skip") + ([] if reading.with_deleted else layout.positions(*ABSENCES))
    for row in chain(sample, table.rows):
        place = table.place(row.number)
        if row.fault:
            on_problem(f"{place}: {row.fault}")
            continue
        cells = punctuation.removed(mender.cells(row, place))
        if marks := [at for at in leaving_out if at in cells]:
            mender.say(
                place,
                marks[0],
                "gone",
                phrase("the row is left out, since it is marked as weeded, hidden or to be skipped"),
            )
            continue
        if gathered and (key := _text_key(layout, row)):
            if not (named := gathered[key]):
                continue
            gathered[key] = []
        else:
            named = people.named(cells)
        try:
            record = row_record(layout, cells, place, on_problem)
        except InputError as error:
            on_problem(f"{place}: {error}")
            continue
        if is_cited and record.title and not citations.take_apart(record):
            whole = phrase("it is not a citation like the others, so all of it is read as the title")
            mender.say(place, layout.positions("title")[0], "citation", whole)
        citations.take_apart_areas(record)
        people.read(record, cells, [credit for credit in named if credit.name])
        for at, guess in people.guesses(cells):
            mender.say(place, at, "role", guess)
        reading.on_source(record, TableRow(layout, row.cells))
        yield record


def _text_key(layout: Layout, row: RawRow) -> tuple[str, ...]:
    assert layout.id_column is not None
    number = row.cells[layout.id_column]
    return (number, *(row.cells[at] for at in layout.positions("title", "volume"))) if number else ()


def _people_by_text(
    layout: Layout, people: CreditColumns, all_rows: AllRows
) -> dict[tuple[str, ...], list[Credit]]:
    """Aozora Bunko's list is in order of person, so the rows of one text lie far apart."""
    gathered: dict[tuple[str, ...], list[Credit]] = {}
    for row in all_rows():
        if not row.fault:
            cells = {
                at: value
                for at, cell in enumerate(row.cells)
                if layout.meanings[at].field and (value := cell_value(cell))
            }
            gathered.setdefault(_text_key(layout, row), []).extend(people.named(cells) or [Credit("")])
    return gathered
