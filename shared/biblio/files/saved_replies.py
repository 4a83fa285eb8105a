"""A hub's reply that was saved in a file."""

import re
from collections.abc import Iterator
from pathlib import Path

from shared.base.errors import InputError, TooLarge
from shared.base.messages import phrase
from shared.biblio.hubs.registry import ADAPTERS
from shared.biblio.readers.entries import Head, OnProblem
from shared.biblio.readers.replies import looks_like_json, parse_reply
from shared.biblio.records.limits import MAX_REPLY_BYTES, MEGABYTE
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record


def recognises(head: Head) -> bool:
    return bool(re.match(r"<([?!]|[A-Za-z][\w:.-]*[\s>])", head.text)) or looks_like_json(head.text)


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Record]:
    if path.stat().st_size > MAX_REPLY_BYTES:
        raise TooLarge(
            phrase(
                "%(file)s: a saved hub reply may have %(limit)s MB at most",
                file=path.name,
                limit=MAX_REPLY_BYTES // MEGABYTE,
            )
        )
    try:
        document = parse_reply(path.read_bytes(), reading.encoding)
        page = next(filter(None, (adapter.read(document) for adapter in ADAPTERS.values())), None)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    if page is None:
        raise InputError(
            phrase(
                "%(file)s: this is not MARCXML, MODS, MARC-in-JSON, openBD's JSON or the reply of a known hub",
                file=path.name,
            )
        )
    for number, record in enumerate(page.records, 1):
        record.place = phrase("%(file)s, record %(number)s", file=path.name, number=number)
        reading.on_source(record, document)
        yield record
