"""Records from a run of MARC, in which a holdings record follows the record of its book."""

from collections.abc import Iterable, Iterator

from shared.base.errors import InputError
from shared.biblio.readers import marc, marc_copies
from shared.biblio.readers.entries import Entry, OnProblem
from shared.biblio.readers.marc_fields import Fields
from shared.biblio.records import values
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record


def records_of(entries: Iterable[Entry], on_problem: OnProblem, reading: ReadOptions) -> Iterator[Record]:
    held: Record | None = None
    described: list[Fields] = []  # the held record's own fields, and those of its holdings
    for entry in entries:
        if held and isinstance(entry, Fields) and _is_holdings_of(entry, held):
            described.append(entry)
            continue
        if held:
            yield _with_holdings(held, described)
            held = None
        if isinstance(entry, Record):
            yield entry
            continue
        try:
            held, described = marc.marc_record(entry), [entry]
            held.place = entry.place
            reading.on_source(held, entry)
        except InputError as error:
            on_problem(f"{entry.place}: {error}")
    if held:
        yield _with_holdings(held, described)


def _with_holdings(record: Record, described: list[Fields]) -> Record:
    if len(described) > 1:
        marc_copies.read_copies(record, described)
        record.call_number = record.call_number or next(
            filter(None, map(marc_copies.call_number, described)), ""
        )
    return record


def _is_holdings_of(fields: Fields, record: Record) -> bool:
    is_holdings = fields.leader[6] in marc.HOLDINGS and fields.leader[5] != "d"
    return is_holdings and values.cleaned(fields.control("004")) == record.bib_id != ""
