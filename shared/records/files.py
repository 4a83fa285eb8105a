"""The one way to read a catalogue file, whatever its format."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from shared.errors import InputError, TooLarge
from shared.hubs.registry import adapters
from shared.records import iso2709, xml_files
from shared.records.catalogue_table import read_catalogue_table
from shared.records.decoding import codec_name, marked_encoding
from shared.records.limits import MAX_REPLY_BYTES, MAX_TITLE_LENGTH, MEGABYTE
from shared.records.marc import marc_record
from shared.records.reading import Reading
from shared.records.record import Record
from shared.records.replies import looks_like_json, parse_reply

OnProblem = Callable[[str], None]
Reader = Callable[[Path, OnProblem, Reading], Iterator[Record]]


def read_records(path: Path, on_problem: OnProblem, reading: Reading | None = None) -> Iterator[Record]:
    """Streams a file's records. A bad one goes to `on_problem`; an unreadable file is an InputError."""
    reading = replace(reading, encoding=codec_name(reading.encoding)) if reading else Reading()
    try:
        for record in _reader(path)(path, on_problem, reading):
            if record.is_deleted and reading.with_deleted:
                yield record
            elif record.is_deleted:
                on_problem(f"{record.place}: it is marked as deleted")
            elif not record.title:
                on_problem(f"{record.place}: it has no title")
            elif len(record.title) > MAX_TITLE_LENGTH:
                on_problem(f"{record.place}: its title is longer than {MAX_TITLE_LENGTH} characters")
            else:
                yield record
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error


def _reader(path: Path) -> Reader:
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: this is a folder or a pipe, not a file")
    with path.open("rb") as file:
        head = file.read(32 * 1024)
    if not head.strip():
        raise InputError(f"{path.name}: the file is empty")
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_catalogue_table
    if head.startswith((b"\x1f\x8b", b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise InputError(f"{path.name}: this is a compressed file, a PDF or an image, not a catalogue")
    encoding = marked_encoding(head)
    start = head.decode(encoding or "latin-1", "ignore").lstrip()
    if start.startswith("<") and xml_files.is_record_collection(start):
        return _read_xml
    if re.match(r"<([?!]|[A-Za-z][\w:.-]*[\s>])", start) or looks_like_json(start):
        return _read_reply
    return (
        _read_marc if encoding in (None, "utf-8-sig") and iso2709.is_iso2709(head) else read_catalogue_table
    )


def _read_marc(path: Path, on_problem: OnProblem, reading: Reading) -> Iterator[Record]:
    with path.open("rb") as file:
        for number, (offset, raw) in enumerate(iso2709.split_records(file), 1):
            place = f"{path.name}, record {number} at byte {offset}"
            yield from _attempt(partial(_binary_record, raw, reading.encoding), place, on_problem)


def _binary_record(raw: bytes, encoding: str | None) -> Record:
    return marc_record(iso2709.binary_fields(raw, encoding))


def _read_xml(path: Path, on_problem: OnProblem, reading: Reading) -> Iterator[Record]:
    number = 0
    for number, (line, fragment) in enumerate(xml_files.record_fragments(path, reading.encoding), 1):
        place = f"{path.name}, record {number} at line {line}"
        yield from _attempt(partial(xml_files.fragment_record, fragment), place, on_problem)
    if not number:
        raise InputError(f"{path.name}: it holds no MARCXML or MODS record")


def _attempt(read: Callable[[], Record], place: str, on_problem: OnProblem) -> Iterator[Record]:
    try:
        record = read()
    except InputError as error:
        on_problem(f"{place}: {error}")
    else:
        record.place = place
        yield record


def _read_reply(path: Path, on_problem: OnProblem, reading: Reading) -> Iterator[Record]:
    if path.stat().st_size > MAX_REPLY_BYTES:
        raise TooLarge(f"{path.name}: a saved hub reply may have {MAX_REPLY_BYTES // MEGABYTE} MB at most")
    try:
        document = parse_reply(path.read_bytes(), reading.encoding)
        page = next(filter(None, (adapter.read(document) for adapter in adapters().values())), None)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    if page is None:
        raise InputError(f"{path.name}: this is not MARCXML, MODS or the reply of a known hub")
    for number, record in enumerate(page.records, 1):
        record.place = f"{path.name}, record {number}"
        yield record
