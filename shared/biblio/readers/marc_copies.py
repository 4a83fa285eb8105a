"""What a library's system adds to a MARC record: its copies, and whether the public may see it."""

import re
from collections.abc import Iterable

from shared.base.sequences import distinct
from shared.biblio.readers.marc_fields import Field, Fields
from shared.biblio.readers.marc_shelving import SUBFIELDS, copies_in
from shared.biblio.records import statuses, values
from shared.biblio.records.record import HIDDEN, WEEDED, Copy, Record

_CALL_NUMBERS = {"852": "hij", "090": "ab", "099": "ab", "952": "o", "Z30": "3"}
_LOCAL_TAG = re.compile(r"9\d\d|59\d|[A-Z]{3}")
_SIERRA_NUMBER = re.compile(r"\.[bi]\d{6,}[\dx]")
# Each library sets its own codes, so these are only the usual ones.
_SIERRA_SUPPRESSED_BOOK = ("s", "d")
_SIERRA_SUPPRESSED_COPY = ("n", "s", "d")


def call_number(fields: Fields) -> str:
    found = (
        one.joined(codes)
        for tag, codes in _CALL_NUMBERS.items()
        for one in sorted(fields.tagged(tag), key=_is_gone)
    )
    return next(filter(None, found), "")


def read_copies(record: Record, described: Iterable[Fields]) -> None:
    """Reads the copies in a book's record and in its holdings records, which follow it."""
    own, *holdings = described
    if own.leader[5] == "d" or _is_hidden(own):
        record.is_deleted, record.absence = True, "" if own.leader[5] == "d" else HIDDEN
        return
    by_record = [_copy_fields(fields) for fields in (own, *holdings)]
    are_hidden = [False, *map(_is_hidden, holdings)]
    copies = [
        (one, is_hidden or _is_gone(one))
        for of_record, is_hidden in zip(by_record, are_hidden, strict=True)
        for one in of_record
    ]
    kept = [one for one, is_gone in copies if not is_gone]
    gone = [one for one, is_gone in copies if is_gone]
    record.copy_ids = _numbers(kept)
    record.gone_copy_ids = [number for number in _numbers(gone) if number not in record.copy_ids]
    # An 852 with no bar code is only the location of the copies in 876.
    remains = any(one.tag != "852" or one.first("p") or gone[0].tag == "852" for one in kept if gone)
    record.is_deleted = bool(gone) and not remains
    record.absence = WEEDED if record.is_deleted else ""
    if record.is_deleted:
        record.copy_ids, record.gone_copy_ids = record.gone_copy_ids, []
    if copies:
        _read_shelving(record, own, by_record, {id(one) for one in gone})


def _copy_fields(fields: Fields) -> list[Field]:
    # Koha keeps its own numbers in 999.
    return [
        one
        for one in fields.tagged(*SUBFIELDS)
        if one.tag != "999" or (one.first("i") and one.each("kl") and one.indicators != "ff")
    ]


def _read_shelving(record: Record, own: Fields, by_record: list[list[Field]], gone: set[int]) -> None:
    """`gone` has the ids of the fields whose copies are weeded or hidden."""
    of_the_book = next(filter(None, (one.joined("ab") for one in own.tagged("090", "099"))), "")
    in_own, *in_holdings = (list(copies_in(fields)) for fields in by_record)
    held = [pair for of_record in in_holdings for pair in of_record]
    # The book's record may repeat the location that its holdings record gives.
    repeated = {Copy("", copy.branch, copy.location) for _one, copy in held}
    in_own = [(one, copy) for one, copy in in_own if copy._replace(call_number="") not in repeated]
    record.copies, record.gone_copies = [], []
    for one, stated in in_own + held:
        copy = stated._replace(call_number=stated.call_number or of_the_book)
        if id(one) not in gone or record.is_deleted:
            record.copies.append(copy)
        elif not copy.number:
            record.gone_copies.append(copy)


def _numbers(copies: list[Field]) -> list[str]:
    return distinct(values.narrow(number) for one in copies for number in one.each(SUBFIELDS[one.tag].number))


def _is_gone(copy: Field) -> bool:
    if copy.tag == "952" and statuses.says_yes(copy.first("0")):
        return True
    is_from_sierra = copy.tag == "945" and _SIERRA_NUMBER.fullmatch(copy.first("y"))
    if is_from_sierra and (copy.first("o") in _SIERRA_SUPPRESSED_COPY or copy.first("s") == "w"):
        return True
    return copy.tag in SUBFIELDS and any(map(statuses.says_gone, copy.each(SUBFIELDS[copy.tag].status)))


def _is_hidden(fields: Fields) -> bool:
    """Koha, FOLIO and Sierra say it by a code, and Aleph and others by a word in a local field."""
    in_folio = (one.first("t") for one in fields.tagged("999") if one.indicators == "ff")
    if any(map(statuses.says_yes, [*fields.each("942", "n"), *in_folio])):
        return True
    is_from_sierra = any(map(_SIERRA_NUMBER.fullmatch, fields.each("907", "a")))
    if is_from_sierra and any(code in _SIERRA_SUPPRESSED_BOOK for code in fields.each("998", "e")):
        return True
    local = (tag for tag in fields.tags() if tag not in SUBFIELDS and _LOCAL_TAG.fullmatch(tag))
    # Some of these fields hold a table of contents, so the word has to be all that the field says.
    stated = (one.subfields[0][1] for one in fields.tagged(*local) if len(one.subfields) == 1)
    return any(map(statuses.says_hidden, stated))
