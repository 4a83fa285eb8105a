"""MARC-in-JSON: {"leader": …, "fields": [{"001": …}, {"245": {"ind1": …, "subfields": [{"a": …}]}}]}"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.readers.entries import Entry, Head, OnProblem
from shared.biblio.readers.json_files import has_keys, objects_at, read_objects, text_at
from shared.biblio.readers.marc_fields import Field, Fields, subfield_text
from shared.biblio.records.read_options import ReadOptions

FIRST_KEYS = "leader|fields|_id"


def recognises(head: Head) -> bool:
    return has_keys(head, "fields", "leader") or has_keys(head, "fields", "subfields")


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    return read_objects(path, on_problem, reading.encoding, FIRST_KEYS, _fields)


def _fields(record: Any) -> Fields:
    fields = [_field(tag, content) for one in objects_at(record, "fields") for tag, content in one.items()]
    if not fields:
        raise InputError(phrase("it is not a MARC-in-JSON record"))
    return Fields(_positional(record.get("leader")), fields)


def _field(tag: str, content: Any) -> Field:
    if not isinstance(content, dict):
        return Field(tag, data=_positional(content))
    indicators = "".join(text_at(content, name)[:1] or " " for name in ("ind1", "ind2"))
    subfields = [
        (code, subfield_text(text_at(one, code)))
        for one in objects_at(content, "subfields")
        for code in one
        if code
    ]
    return Field(tag, indicators, subfields)


def _positional(value: Any) -> str:
    """Gives a field's text uncleaned, since its spaces count."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else text_at(value)
