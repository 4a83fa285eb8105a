"""Reads a list twice over: as the cells that were given, and as the books that its rows name."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

from django.utils.translation import gettext as _

from shared.base.errors import InputError, TooLarge
from shared.biblio.files.archives import unpacked
from shared.biblio.files.formats import TABLE, WORKBOOK, format_of
from shared.biblio.files.preview import Preview, require_headers
from shared.biblio.records import values
from shared.biblio.records.decoding import codec_name
from shared.biblio.records.limits import MAX_TITLE_LENGTH
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record
from shared.biblio.tables import citations
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.headings import meaning_of
from shared.biblio.tables.layouts import CatalogueHeadings, Layout
from shared.biblio.tables.mending import Mender
from shared.biblio.tables.punctuation import Punctuation
from shared.biblio.tables.table_credits import CreditColumns
from shared.biblio.tables.table_records import row_record
from shared.biblio.tables.tables import Table, cell_value, columns_of, find_tables
from we_system.lists.services.given_cells import filled_rows

ADDED = ["holding", "work_url"]


@dataclass
class ListRow:
    """One row of the file that is not empty."""

    number: int  # in its sheet
    cells: list[str]
    is_header: bool = False
    is_entry: bool = False  # unlike a header, or a caption above it
    record: Record | None = None  # of an entry that could be read
    fault: str = ""  # of one that could not


@dataclass
class GivenList:
    """A list as it was read."""

    rows: list[ListRow] = field(default_factory=list)
    previews: list[Preview] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    is_text: bool = False  # so that its rows are numbered by their lines

    @property
    def entries(self) -> list[ListRow]:
        return [row for row in self.rows if row.is_entry]

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def has_column(self, *fields: str) -> bool:
        return any(column.field in fields for each in self.previews for column in each.columns)


class _ListHeadings(CatalogueHeadings):
    """Unlike a catalogue, a list may have ISBNs and no titles."""

    def suffice(self, headings: Sequence[str]) -> bool:
        return super().suffice(headings) or any(
            headings[at] for at in self.layout(headings).positions("isbn")
        )

    def is_no_header(self, row: Sequence[str]) -> bool:
        return any(map(values.isbns, row)) if self.no_header is None else self.no_header


def read_list(path: Path, reading: ReadOptions, most_rows: int | None = None) -> GivenList:
    """A table with neither titles nor ISBNs has no entries, and its rows are kept all the same."""
    reading = replace(reading, encoding=codec_name(reading.encoding))
    _require_a_table(path)
    headings, found = _ListHeadings(reading), GivenList()
    # Opening the tables first gives an old or damaged workbook its own message.
    tables = find_tables(path, headings, reading.encoding, is_no_header=headings.is_no_header)
    first = list(islice(tables, 1))
    sheets: dict[str, list[ListRow]] = {}
    with closing(filled_rows(path, headings, reading.encoding)) as given:
        for count, (name, row) in enumerate(given):
            if most_rows is not None and count > most_rows:  # the header does not count
                message = _("The list has more than %(limit)s rows. Divide it, and check each part.")
                raise TooLarge(message % {"limit": f"{most_rows:,}"}, field="file")
            sheets.setdefault(name, []).append(ListRow(row.number, row.cells))
    for table in chain(first, tables):
        _read_table(table, reading, sheets.get(table.name, []), found)
    require_headers(reading.columns, (column.header for each in found.previews for column in each.columns))
    found.rows = [row for rows in sheets.values() for row in rows]
    return found


def _require_a_table(path: Path) -> None:
    try:
        is_a_table = next(iter(unpacked(path, lambda problem: None)), None) == path
        is_a_table = is_a_table and format_of(path) in (TABLE, WORKBOOK)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error
    if not is_a_table:
        message = _("%(file)s: a list has to be a table. Save it as Excel (xlsx), CSV or TSV")
        raise InputError(message % {"file": path.name}, field="file")


def _read_table(table: Table, reading: ReadOptions, given: list[ListRow], found: GivenList) -> None:
    body, found.is_text = list(table.rows), table.unit == "line"
    layout = _layout(table, body, reading)
    columns = columns_of(layout.names, [meaning.field for meaning in layout.meanings], body)
    found.previews.append(preview := Preview(table.name, columns, [], bool(table.header_number)))
    preview.take_rows(body)
    if not layout.positions("title", "isbn"):
        message = _("%(name)s: it is not checked, since no column is known to hold titles or ISBNs")
        found.problems.append(message % {"name": table.name})
        return
    if not layout.has("title") and len(columns) > 1:
        message = _("%(name)s: no column is known to hold the titles, so only the ISBNs are checked")
        found.problems.append(message % {"name": table.name})
    if (
        table.header_number
        and reading.no_header is None
        and not any(map(meaning_of, filter(None, table.header)))
    ):
        message = _("%(place)s: it is taken for the header. If it is a book, say so (--no-header)")
        found.problems.append(message % {"place": table.place(table.header_number)})
    for used, other in zip(layout.rivals[::2], layout.rivals[1::2], strict=True):
        message = _("%(name)s: two columns are headed alike. “%(used)s” is read, and “%(other)s” is not")
        found.problems.append(message % {"name": table.name, "used": used, "other": other})
    by_number = {row.number: row for row in given}
    if table.header_number:
        by_number[table.header_number].is_header = True
    for raw, record in _records(table, layout, body, found.problems.append):
        row = by_number[raw.number]
        row.is_entry, row.record, row.fault = True, record, raw.fault
        if raw.fault:
            found.problems.append(f"{table.place(raw.number)}: {raw.fault}")
    _drop_an_earlier_check(table.header, given)


def _layout(table: Table, body: list[RawRow], reading: ReadOptions) -> Layout:
    """ISBNs need no heading, since their check digits tell what they are."""
    layout = CatalogueHeadings(reading).layout(table.header)
    if layout.has("isbn") or reading.columns:
        return layout
    for at, name in enumerate(layout.names):
        cells = list(islice((row.cells[at] for row in body if not row.fault and row.cells[at]), 50))
        if not layout.meanings[at].field and 2 * sum(bool(values.isbns(cell)) for cell in cells) > len(cells):
            return CatalogueHeadings(replace(reading, columns={name: "isbn"})).layout(table.header)
    return layout


def _records(
    table: Table, layout: Layout, body: list[RawRow], on_problem: Callable[[str], None]
) -> Iterator[tuple[RawRow, Record | None]]:
    """An import leaves some rows out and joins others. Here each stands alone, and one with no record has a fault."""
    mender, people = Mender(layout, lambda: body, on_problem), CreditColumns(layout, body)
    punctuation = Punctuation(layout, body)
    titles = (cell_value(row.cells[at]) for row in body if not row.fault for at in layout.positions("title"))
    is_cited = citations.are_citations(titles)

    def record_of(row: RawRow) -> Record:
        place = table.place(row.number)
        cells = punctuation.removed(mender.cells(row, place))
        record = row_record(layout, cells, place, on_problem)
        if len(record.title) > MAX_TITLE_LENGTH:
            raise InputError(_("its title is longer than %(limit)s characters") % {"limit": MAX_TITLE_LENGTH})
        if not (record.title or record.isbns):
            raise InputError(_("it has no title and no valid ISBN"))
        if is_cited:
            citations.take_apart(record)
        citations.take_apart_areas(record)
        people.read(record, cells, [credit for credit in people.named(cells) if credit.name])
        return record

    for row in body:
        try:
            yield row, None if row.fault else record_of(row)
        except InputError as error:
            yield replace(row, fault=str(error)), None


def _drop_an_earlier_check(header: list[str], given: list[ListRow]) -> None:
    """A list that is checked again gets new marks in place of its old ones."""
    if header[-len(ADDED) :] == ADDED:
        for row in given:
            del row.cells[len(header) - len(ADDED) : len(header)]
