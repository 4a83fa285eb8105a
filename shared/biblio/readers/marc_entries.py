"""Records from a run of MARC, in which a holdings record follows the record of its book."""

from collections.abc import Iterable, Iterator

from shared.base.errors import InputError
from shared.base.sequences import distinct
from shared.biblio.readers import marc
from shared.biblio.readers.entries import Entry, OnProblem
from shared.biblio.readers.marc_fields import Fields
from shared.biblio.records import values
from shared.biblio.records.reading import Reading
from shared.biblio.records.record import Record


def records_of(entries: Iterable[Entry], on_problem: OnProblem, reading: Reading) -> Iterator[Record]:
    held: Record | None = None
    for entry in entries:
        if held and isinstance(entry, Fields) and _is_holdings_of(entry, held):
            held.copy_ids = distinct(held.copy_ids + marc.copy_numbers(entry))
            held.call_number = held.call_number or marc.call_number(entry)
            continue
        if held:
            yield held
            held = None
        if isinstance(entry, Record):
            yield entry
            continue
        try:
            held = marc.marc_record(entry)
            held.place = entry.place
            reading.on_source(held, entry)
        except InputError as error:
            on_problem(f"{entry.place}: {error}")
    if held:
        yield held


def _is_holdings_of(fields: Fields, record: Record) -> bool:
    is_holdings = fields.leader[6] in marc.HOLDINGS and fields.leader[5] != "d"
    return is_holdings and values.cleaned(fields.control("004")) == record.bib_id != ""
