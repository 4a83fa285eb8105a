"""Records set aside on disk between the passes of an import, so that memory does not hold them."""

import hashlib
import pickle
import threading
from collections.abc import Iterator
from operator import attrgetter
from typing import IO, Any, Generic, NamedTuple, TypeVar, get_type_hints

from msgspec import msgpack

from shared.biblio.records.record import Record

_values_of = attrgetter(*Record.__slots__)
_SIZE_BYTES = 4
ITEMS_IN_MEMORY = 1000
T = TypeVar("T")


class Row(NamedTuple):
    """One record as it waits on disk, with its URLs."""

    record: Record
    urls: list[str]  # see BookUrls.at_hubs


class Spool:
    """Stores records in a temporary file, and reads them back by their offsets."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._end, self._has_read, self._lock = file, 0, False, threading.Lock()
        values: Any = tuple.__class_getitem__(tuple(get_type_hints(Record).values()))
        self._decode = msgpack.Decoder(tuple.__class_getitem__((values, list[str]))).decode

    def write(self, content: bytes) -> int:
        with self._lock:
            offset = self._end
            if self._has_read:  # a seek empties the buffer, so there is none between writes
                self._file.seek(offset)
                self._has_read = False
            self._end += self._file.write(len(content).to_bytes(_SIZE_BYTES) + content)
        return offset

    def read(self, offset: int) -> bytes:
        with self._lock:
            self._has_read = True
            self._file.seek(offset)
            return self._file.read(int.from_bytes(self._file.read(_SIZE_BYTES)))

    def put(self, record: Record, urls: list[str]) -> tuple[int, int]:
        """Gives its offset, and a digest that does not depend on where in its file the record stood."""
        place, record.place = record.place, ""
        content = msgpack.encode((_values_of(record), urls))
        record.place = place
        whole = b"".join((len(content).to_bytes(_SIZE_BYTES), content, place.encode(errors="replace")))
        return self.write(whole), int.from_bytes(hashlib.blake2b(content, digest_size=7).digest())

    def get(self, offset: int) -> Row:
        whole = self.read(offset)
        content_end = _SIZE_BYTES + int.from_bytes(whole[:_SIZE_BYTES])
        values, urls = self._decode(whole[_SIZE_BYTES:content_end])
        record = Record(*values)
        record.place = whole[content_end:].decode()
        return Row(record, urls)


class SpooledList(Generic[T]):
    """A list that is appended to and then walked, of which memory holds only the newest items."""

    def __init__(self, spool: Spool) -> None:
        self._spool = spool
        self._offsets: list[int] = []
        self._newest: list[T] = []

    def append(self, item: T) -> None:
        self._newest.append(item)
        if len(self._newest) == ITEMS_IN_MEMORY:
            self._offsets.append(self._spool.write(pickle.dumps(self._newest)))
            self._newest = []

    def __len__(self) -> int:
        return len(self._offsets) * ITEMS_IN_MEMORY + len(self._newest)

    def __iter__(self) -> Iterator[T]:
        for offset in self._offsets:
            yield from pickle.loads(self._spool.read(offset))  # only this process has ever seen the file
        yield from self._newest
