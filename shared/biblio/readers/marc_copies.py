"""What a library's system adds to a MARC record: its copies, and whether the public may see it."""

import re
from collections.abc import Iterable

from shared.base.sequences import distinct
from shared.biblio.readers.marc_fields import Field, Fields
from shared.biblio.records import statuses, values
from shared.biblio.records.record import HIDDEN, WEEDED, Record

# The subfield of the bar code, and those that may hold a status in words.
_COPY_FIELDS = {
    "852": ("p", "xz7"),  # Evergreen and Polaris put the status here
    **dict.fromkeys(("876", "877", "878"), ("p", "j")),
    "952": ("p", "0"),  # Koha
    "945": ("i", "s"),  # Sierra
    "949": ("i", "kls"),  # Symphony
    "999": ("i", "kl"),
    "Z30": ("5", "f"),  # Aleph
    "995": ("f", "o"),  # UNIMARC
}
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
    copies = [
        (one, _is_gone(one) or (fields is not own and _is_hidden(fields)))
        for fields in (own, *holdings)
        for one in fields.tagged(*_COPY_FIELDS)
        # Koha keeps its own numbers in 999.
        if one.tag != "999" or (one.first("i") and one.each("kl") and one.indicators != "ff")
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


def _numbers(copies: list[Field]) -> list[str]:
    return distinct(values.narrow(number) for one in copies for number in one.each(_COPY_FIELDS[one.tag][0]))


def _is_gone(copy: Field) -> bool:
    if copy.tag == "952" and statuses.says_yes(copy.first("0")):
        return True
    is_from_sierra = copy.tag == "945" and _SIERRA_NUMBER.fullmatch(copy.first("y"))
    if is_from_sierra and (copy.first("o") in _SIERRA_SUPPRESSED_COPY or copy.first("s") == "w"):
        return True
    return copy.tag in _COPY_FIELDS and any(map(statuses.says_gone, copy.each(_COPY_FIELDS[copy.tag][1])))


def _is_hidden(fields: Fields) -> bool:
    """Koha, FOLIO and Sierra say it by a code, and Aleph and others by a word in a local field."""
    in_folio = (one.first("t") for one in fields.tagged("999") if one.indicators == "ff")
    if any(map(statuses.says_yes, [*fields.each("942", "n"), *in_folio])):
        return True
    is_from_sierra = any(map(_SIERRA_NUMBER.fullmatch, fields.each("907", "a")))
    if is_from_sierra and any(code in _SIERRA_SUPPRESSED_BOOK for code in fields.each("998", "e")):
        return True
    local = (tag for tag in fields.tags() if tag not in _COPY_FIELDS and _LOCAL_TAG.fullmatch(tag))
    # Some of these fields hold a table of contents, so the word has to be all that the field says.
    stated = (one.subfields[0][1] for one in fields.tagged(*local) if len(one.subfields) == 1)
    return any(map(statuses.says_hidden, stated))
