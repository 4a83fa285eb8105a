"""Records set aside on disk between the passes of an import, so that memory does not hold them."""

import hashlib
import os
from operator import attrgetter
from typing import IO, Any, NamedTuple, get_type_hints

from msgspec import msgpack

from shared.biblio.records.record import Record

_values_of = attrgetter(*Record.__slots__)
_SIZE_BYTES = 4


class Row(NamedTuple):
    record: Record
    urls: list[str]  # see BookUrls.at_hubs


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._end = file, 0
        values: Any = tuple.__class_getitem__(tuple(get_type_hints(Record).values()))
        self._decode = msgpack.Decoder(tuple.__class_getitem__((values, list[str]))).decode

    def put(self, record: Record, urls: list[str]) -> tuple[int, int]:
        """Gives its offset, and a digest that does not depend on where in its file the record stood."""
        place, record.place = record.place, ""
        content = msgpack.encode((_values_of(record), urls))
        record.place = place
        whole = b"".join((len(content).to_bytes(_SIZE_BYTES), content, place.encode(errors="replace")))
        offset = self._end
        self._end += self._file.write(len(whole).to_bytes(_SIZE_BYTES) + whole)
        return offset, int.from_bytes(hashlib.blake2b(content, digest_size=7).digest())

    def get(self, offset: int) -> Row:
        self._file.flush()
        size = int.from_bytes(os.pread(self._file.fileno(), _SIZE_BYTES, offset))
        whole = os.pread(self._file.fileno(), size, offset + _SIZE_BYTES)
        content_end = _SIZE_BYTES + int.from_bytes(whole[:_SIZE_BYTES])
        values, urls = self._decode(whole[_SIZE_BYTES:content_end])
        record = Record(*values)
        record.place = whole[content_end:].decode()
        return Row(record, urls)
