"""A hub's reply that was saved in a file."""

import re
from collections.abc import Iterator
from pathlib import Path

from shared.base.errors import InputError, TooLarge
from shared.biblio.hubs.registry import ADAPTERS
from shared.biblio.readers.entries import Head, OnProblem
from shared.biblio.readers.replies import looks_like_json, parse_reply
from shared.biblio.records.limits import MAX_REPLY_BYTES, MEGABYTE
from shared.biblio.records.reading import Reading
from shared.biblio.records.record import Record


def recognises(head: Head) -> bool:
    return bool(re.match(r"<([?!]|[A-Za-z][\w:.-]*[\s>])", head.text)) or looks_like_json(head.text)


def read(path: Path, on_problem: OnProblem, reading: Reading) -> Iterator[Record]:
    if path.stat().st_size > MAX_REPLY_BYTES:
        raise TooLarge(f"{path.name}: a saved hub reply may have {MAX_REPLY_BYTES // MEGABYTE} MB at most")
    try:
        document = parse_reply(path.read_bytes(), reading.encoding)
        page = next(filter(None, (adapter.read(document) for adapter in ADAPTERS.values())), None)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    if page is None:
        known = "MARCXML, MODS, MARC-in-JSON, openBD's JSON or the reply of a known hub"
        raise InputError(f"{path.name}: this is not {known}")
    for number, record in enumerate(page.records, 1):
        record.place = f"{path.name}, record {number}"
        reading.on_source(record, document)
        yield record
