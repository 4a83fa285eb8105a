"""Binary MARC. Terminators are trusted and lengths are not: real files often have their lengths wrong."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from pymarc.marc8 import marc8_to_unicode

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.readers.entries import Entry, Head, OnProblem, attempt
from shared.biblio.readers.marc_fields import Field, Fields, subfield_text
from shared.biblio.records.limits import MAX_RECORD_BYTES
from shared.biblio.records.read_options import ReadOptions

_END_OF_RECORD, _END_OF_FIELD, _SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
_PADDING = b"\r\n \x00\x1a\xef\xbb\xbf"
_LEADER_LENGTH, _ENTRY_LENGTH = 24, 12
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
# In MARC-8 an accent comes before its letter, so it cannot end a word. In Latin-1 these bytes are letters.
_ACCENT_WITHOUT_LETTER = re.compile(rb"[\xe0-\xfe](?![A-Za-z\xa1-\xfe])")
_NEVER_IN_MARC8 = re.compile(
    rb"[\x80-\x87\x8a-\x8c\x8f-\x97\x99-\x9b]|[\xa1-\xfe]{6}|(?:[\xa4\xa5][\xa1-\xf6]){2}"
)
_KANA = re.compile("[ぁ-んァ-ヶ]")
_JAPANESE_WORD = re.compile("[ぁ-んァ-ヶ\u4e00-\u9fff]{2}")


def recognises(head: Head) -> bool:
    is_marked = _SUBFIELD in head.content or head.content.lstrip(_PADDING)[:5].isdigit()
    return head.encoding in (None, "utf-8-sig") and _END_OF_FIELD in head.content and is_marked


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    for place, _offset, raw in raw_records(path):
        yield from attempt(partial(_fields, raw, reading.encoding), place, on_problem)


def raw_records(path: Path) -> Iterator[tuple[str, int, bytes]]:
    """Each with its place, and the offset of it or of the padding before it."""
    with path.open("rb") as file:
        for number, (offset, raw) in enumerate(_split_records(file), 1):
            names = {"file": path.name, "number": number, "offset": offset}
            yield phrase("%(file)s, record %(number)s at byte %(offset)s", **names), offset, raw


def _split_records(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """Each record's offset and bytes, with its terminator if it has one."""
    offset, held, dropped = 0, b"", 0
    while chunk := file.read(256 * 1024):
        *whole, held = (held + chunk).split(_END_OF_RECORD)
        for raw in whole:
            if raw.strip(_PADDING):
                yield offset, raw.lstrip(_PADDING) + _END_OF_RECORD
            offset, dropped = offset + dropped + len(raw) + 1, 0
        dropped += max(len(held) - MAX_RECORD_BYTES, 0)
        held = held[:MAX_RECORD_BYTES]
    if held.strip(_PADDING):
        yield offset, held


def raw_fields(raw: bytes) -> list[tuple[bytes, bytes]]:
    """Each tag with its content, in the order of the data."""
    if len(raw) >= MAX_RECORD_BYTES:
        raise InputError(phrase("it is longer than %(limit)s bytes", limit=f"{MAX_RECORD_BYTES:,}"))
    directory, _, data = raw[_LEADER_LENGTH:].partition(_END_OF_FIELD)
    entries = [directory[at : at + _ENTRY_LENGTH] for at in range(0, len(directory), _ENTRY_LENGTH)]
    contents = data.split(_END_OF_FIELD)[:-1]
    if len(contents) < len(entries) and not raw.endswith(_END_OF_RECORD):
        raise InputError(phrase("the file ends in the middle of it"))
    if not entries or len(directory) % _ENTRY_LENGTH or len(contents) != len(entries):
        raise InputError(
            phrase(
                "its directory lists %(count)s fields, and it has %(other_count)s",
                count=len(entries),
                other_count=len(contents),
            )
        )
    if all(entry[7:].isdigit() for entry in entries):
        entries.sort(key=lambda entry: entry[7:])  # the data need not be in the directory's order
    return [(entry[:3], content) for entry, content in zip(entries, contents, strict=True)]


def _fields(raw: bytes, encoding: str | None) -> Fields:
    undecoded, decode = raw_fields(raw), _decoder(raw, encoding)
    if decode in (_marc8, _marc8_through_latin1) and _is_unimarc(undecoded):
        # Its own character set looks like MARC-8, and has the accents at other bytes.
        if decode is _marc8 and not raw.isascii():
            raise InputError(
                phrase(
                    "it is UNIMARC, and its text is not UTF-8. ISO 5426 is not read; name the encoding (--encoding)"
                )
            )
        decode = _utf8
    try:
        fields = [_field(tag, content, decode) for tag, content in undecoded]
    except (UnicodeError, LookupError) as error:
        raise InputError(
            phrase(
                "its text is not %(encoding)s; name the right encoding (--encoding)",
                encoding=encoding or "UTF-8 or MARC-8",
            )
        ) from error
    return Fields(raw[:_LEADER_LENGTH].decode("ascii", "replace"), fields)


def _is_unimarc(fields: list[tuple[bytes, bytes]]) -> bool:
    return {tag for tag, _content in fields} & {b"200", b"245"} == {b"200"}


def _field(tag: bytes, content: bytes, decode: Callable[[bytes], str]) -> Field:
    name = tag.decode("ascii", "replace")
    if name < "010":
        return Field(name, data=content.decode("ascii", "replace"))
    indicators, *parts = content.split(_SUBFIELD)
    # A code that is not ASCII is a slip of the keyboard, and its subfield is left out.
    subfields = [(chr(part[0]), subfield_text(decode(part[1:]))) for part in parts if part and part[0] < 0x80]
    return Field(name, indicators.decode("ascii", "replace").ljust(2), subfields)


def _decoder(raw: bytes, encoding: str | None) -> Callable[[bytes], str]:
    """Goes by the bytes, since the leader often names the wrong character set."""
    if encoding:
        return lambda part: part.decode(encoding)
    if b"\x1b" not in raw:
        try:
            whole = raw.decode()
            return _marc8_through_latin1 if raw[9:10] != b"a" and _is_marc8_as_latin1(whole) else _utf8
        except UnicodeDecodeError:
            if raw[9:10] == b"a" and len(re.findall(rb"[\xc2-\xef][\x80-\xbf]", raw)) > 2:
                return _utf8  # which will name the fault
            if _NEVER_IN_MARC8.search(raw):
                return _japanese_decoder(raw)
    return _marc8


def _japanese_decoder(raw: bytes) -> Callable[[bytes], str]:
    """Chinese and Korean also decode as EUC-JP, but into kanji alone."""
    with suppress(UnicodeError):
        return partial(bytes.decode, encoding="euc_jp") if _KANA.search(raw.decode("euc_jp")) else _utf8
    with suppress(UnicodeError):
        if _JAPANESE_WORD.search(raw.decode("cp932")):
            return partial(bytes.decode, encoding="cp932")
    return _utf8  # which will name the fault


def _is_marc8_as_latin1(value: str) -> bool:
    """Whether MARC-8 was converted as if it were Latin-1, which turns München into Mèunchen."""
    return bool(re.search("[âè][aeiou]", value)) and not re.search("[^\x00-\x7fá-è]|[á-è](?![A-Za-z])", value)


def _marc8_through_latin1(part: bytes) -> str:
    return _marc8(part.decode().encode("latin-1"))


def _utf8(part: bytes) -> str:
    if part.isascii():
        return _with_references(part.decode())
    value = part.decode()
    with suppress(UnicodeError):  # UTF-8 that was once taken for Latin-1 and encoded again
        return value.encode("latin-1").decode()
    return value


def _marc8(part: bytes) -> str:
    if b"\x1b" not in part:
        if part.isascii():
            return _with_references(part.decode())
        if _ACCENT_WITHOUT_LETTER.search(part):
            raise UnicodeError
    return _with_references(marc8_to_unicode(part, hide_utf8_warnings=True))


def _with_references(value: str) -> str:
    """MARC-8 writes the characters that it lacks as XML does."""
    return _CHARACTER_REFERENCE.sub(lambda match: chr(int(match[1], 16)), value) if "&#" in value else value
