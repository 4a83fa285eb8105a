"""NACSIS-CAT's records as CATP carries them: NAME=value on each line, and groups between <TR> and </TR>."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest
from pathlib import Path

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.sequences import distinct
from shared.biblio.readers.catp_records import CatpRecord, book_record
from shared.biblio.readers.entries import (
    UNDECODED,
    Entry,
    Head,
    OnProblem,
    attempt,
    numbered_lines,
    place_at_line,
)
from shared.biblio.records import values
from shared.biblio.records.decoding import has_undecoded_bytes, open_text
from shared.biblio.records.limits import MAX_RECORD_BYTES
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Copy, Record

_FIELD = re.compile(r"([A-Z_][A-Z0-9_]*)=(.*)|<(/?)([A-Z_][A-Z0-9_]*)>", re.DOTALL)
# Library systems differ in what they put between records, and some put nothing.
_SEPARATOR = re.compile(r"--.*|</?RECORD>|\W+")
_ONCE = {"_DBNAME_", "ID", "CRTDT", "GMD", "YEAR", "TTLL", "TXTL", "TR", "BID"}
_TELLING = re.compile(r"\s*(_DBNAME_|TRD|RGTN|HDNGD)=")


def recognises(head: Head) -> bool:
    lines = head.lines(60)
    return any(map(_TELLING.match, lines)) and 2 * sum(
        bool(_FIELD.fullmatch(one.strip())) for one in lines
    ) > len(lines)


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    # Holdings may come anywhere in the file, so they are gathered first.
    holdings: dict[str, list[tuple[int, list[Copy]]]] = defaultdict(list)
    for one in _records(path, reading.encoding, lambda problem: None):
        if one.first("BID") and not one.fault:
            holdings[one.first("BID")].append((one.line, _copies(one)))
    unclaimed = set(holdings)

    def book(one: CatpRecord) -> Record:
        if one.fault:
            raise InputError(one.fault)
        record = book_record(one)
        unclaimed.discard(record.id)
        record.copies = [copy for _line, copies in holdings.get(record.id, ()) for copy in copies]
        record.copy_ids = distinct(copy.number for copy in record.copies)
        record.call_number = next(filter(None, (copy.call_number for copy in record.copies)), "")
        return record

    for number, one in enumerate(_records(path, reading.encoding, on_problem), 1):
        if one.fault or not one.first("BID"):
            yield from attempt(
                partial(book, one),
                place_at_line(path, number, one.line),
                on_problem,
            )
    for line, number_of_book in sorted((held[0], key) for key in unclaimed for held in holdings[key]):
        on_problem(
            phrase(
                "%(file)s, line %(line)s: it is a holdings record of %(number_of_book)s, which is not in "
                "this file",
                file=path.name,
                line=line,
                number_of_book=number_of_book,
            )
        )


def _copies(holdings: CatpRecord) -> list[Copy]:
    """One RGTN may list the numbers of several copies."""
    branch, location = holdings.first("LIBABL"), holdings.first("LOC")
    ungrouped = zip_longest(holdings.each("RGTN"), holdings.each("CLN"), fillvalue="")
    stated = [(each["RGTN"], each["CLN"]) for each in holdings.groups("HOLD")] or ungrouped
    return [
        Copy(number.strip(), branch, location, call_number)
        for numbers, call_number in stated
        for number in values.narrow(numbers).split(",")
    ]


def _records(path: Path, encoding: str | None, on_problem: OnProblem) -> Iterator[CatpRecord]:
    record: CatpRecord | None = None
    group: dict[str, str] | None = None
    length = 0
    with open_text(path, encoding) as file:
        for number, text in numbered_lines(file):
            if not (line := text.strip()):
                continue
            is_separator = _SEPARATOR.fullmatch(line)
            match = None if is_separator else _FIELD.fullmatch(line)
            name, value, closes, group_name = match.groups("") if match else ("", "", "", "")
            opened = name or ("" if closes else group_name)
            if record and (is_separator or (opened in _ONCE and record.has(opened))):
                yield record
                record = None
            if not match:
                if not is_separator:
                    on_problem(
                        phrase(
                            "%(file)s, line %(number)s: it is no CATP field, and is passed over",
                            file=path.name,
                            number=number,
                        )
                    )
                continue
            if record is None:
                record, group, length = CatpRecord(number), None, 0
            if (length := length + len(line)) > MAX_RECORD_BYTES:
                record.fault = phrase("it is longer than %(limit)s characters", limit=f"{MAX_RECORD_BYTES:,}")
            elif has_undecoded_bytes(line):
                record.fault = phrase(UNDECODED)
            elif name:
                record.add(name, values.cleaned(value), group)
            else:
                group = None if closes else record.add_group(group_name)
    if record:
        record.fault = record.fault or (
            phrase("the file ends in the middle of it") if group is not None else ""
        )
        yield record
