"""Records from a catalogue kept as a table."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path

from shared import vocabulary
from shared.errors import InputError
from shared.hubs.urls import canonical_url, identifier_urls
from shared.records import dates, values
from shared.records.layouts import CatalogueHeadings
from shared.records.reading import Column, Reading
from shared.records.record import Credit, Record
from shared.records.responsibility import assign_credits, named_credit
from shared.records.tables import Row, cell_value, find_tables

_AS_WRITTEN = (
    *("title_reading", "uniform_title", "volume", "responsibility", "version"),
    *("edition", "publisher", "manifestation_title"),
)
_CODES = ("id", "call_number", "manifestation_id")
_SEPARATOR = re.compile("[;；]")


def read_catalogue_table(path: Path, on_problem: Callable[[str], None], reading: Reading) -> Iterator[Record]:
    headings = CatalogueHeadings(reading)
    found = reading.columns_only
    for table in find_tables(path, headings, reading.encoding):
        layout = headings.layout(table.header)
        top = list(islice(table.rows, 200))
        fields = [meaning.field for meaning in layout.meanings]
        if "title" not in fields and not reading.columns_only:
            continue
        found = True
        examples = [
            next((cell_value(r.cells[at]) for r in top if r.cells[at]), "") for at in range(len(fields))
        ]
        reading.on_columns(table.name, list(map(Column, layout.names, fields, examples)))
        if reading.columns_only:
            continue
        if layout.rivals:
            raise InputError(
                f"{table.place(table.header_number)}: two columns are headed {layout.rivals[0]!r}"
            )
        for raw in chain(top, table.rows):
            cells: dict[str, str] = {}
            for at, (field, cell) in enumerate(zip(fields, raw.cells, strict=False)):
                if field and (value := cell_value(cell)):
                    cells.setdefault("id" if at == layout.id_column else field, value)
            try:
                if raw.fault:
                    raise InputError(raw.fault)
                yield _record(Row(table.place(raw.number), cells), on_problem)
            except InputError as error:
                on_problem(f"{table.place(raw.number)}: {error}")
    if not found:
        raise InputError(f"{path.name}: no header row was found. It needs a column headed title or 書名")


def _record(row: Row, on_problem: Callable[[str], None]) -> Record:
    cells = row.cells
    record = Record(cells.get("title", ""), place=row.place)
    for name, value in cells.items():
        if name in _AS_WRITTEN:
            setattr(record, name, value)
        elif name in _CODES:
            setattr(record, name, values.narrow(value))
        elif name in ("ncid", "ndl", "jpno", "lccn"):
            record.identifiers[name] = values.narrow(value)
        elif name in ("subject", "class_number", "ndc"):
            record.subjects += [values.subject(term, "ndc" * (name == "ndc")) for term in _several(value)]
    if record.title and "subtitle" in cells:
        record.title += f" : {cells['subtitle']}"
    record.series = _several(cells.get("series", ""))
    _read_credits(record, cells)
    urls = [canonical_url(values.narrow(cells["url"]))] if "url" in cells else []
    if urls or record.identifiers:
        record.url, *record.other_urls = values.distinct(urls + identifier_urls(record.identifiers)) or [""]
    for warning in _read_controlled_values(record, cells):
        on_problem(f"{row.place}: {warning}; the rest of the record is kept")
    return record


def _several(cell: str) -> list[str]:
    return [name for part in _SEPARATOR.split(cell) if (name := part.strip())] if cell else []


def _read_credits(record: Record, cells: dict[str, str]) -> None:
    for credit in map(named_credit, _several(cells.get("creator", ""))):
        contributes = credit.role in vocabulary.EXPRESSION_ROLES and credit.role != "editor"
        (record.contributors if contributes else record.creators).append(credit)
        if credit.role == "editor":
            credit.role = "compiler"
    if not record.creators and not record.contributors and record.responsibility:
        assign_credits(record, [])
    record.contributors += map(named_credit, _several(cells.get("contributor", "")))
    for name in _several(cells.get("translator", "")):
        record.contributors.append(Credit(named_credit(name).name, "translator"))


def _read_controlled_values(record: Record, cells: dict[str, str]) -> Iterator[str]:
    """Yields what could not be understood."""
    if value := cells.get("isbn"):
        record.isbns = values.isbns(value)
        if "E+" in value.upper():
            yield f"a spreadsheet has rounded the ISBN to {value}. Format the column as text"
        elif not record.isbns:
            yield f"{value!r} is not a valid ISBN"
    if value := cells.get("language"):
        record.languages = values.languages(value)
        if not record.languages and not values.is_no_language(value):
            yield f"{value!r} is not a known language"
    if value := cells.get("original_language"):
        record.original_language = "".join(values.languages(value)[:1])
    if value := cells.get("content_type"):
        record.content_type = vocabulary.content_type(value) or ""
        if not record.content_type:
            yield f"{value!r} is not a known content type"
    if value := cells.get("date"):
        record.date = dates.iso_date(value)
        if dates.is_ambiguous(value):
            yield f"day and month cannot be told apart in {value!r}, so only its year is read"
