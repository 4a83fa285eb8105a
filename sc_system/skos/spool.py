"""What an import has read, set aside on disk so that memory holds little more than the names."""

import marshal
import weakref
from collections.abc import Iterator, Mapping
from tempfile import SpooledTemporaryFile
from typing import Any, Generic, TypeVar

from sc_system.skos.statements import Statement

T = TypeVar("T")
_IN_MEMORY = 4 * 1024 * 1024
_SIZE_BYTES = 4


class Tape(Generic[T]):
    """A list of plain values, to be read in order or from a known offset."""

    def __init__(self) -> None:
        self._file, self._end, self._count = SpooledTemporaryFile(_IN_MEMORY), 0, 0  # noqa: SIM115
        self._is_at_end = True
        weakref.finalize(self, self._file.close)

    def append(self, value: T) -> int:
        """Gives its offset."""
        if not self._is_at_end:
            self._file.seek(self._end)
        content, offset = marshal.dumps(value), self._end  # type: ignore[arg-type]
        self._end += self._file.write(len(content).to_bytes(_SIZE_BYTES) + content)
        self._count, self._is_at_end = self._count + 1, True
        return offset

    def at(self, offset: int) -> T:
        self._is_at_end = False
        self._file.seek(offset)
        return marshal.loads(self._file.read(int.from_bytes(self._file.read(_SIZE_BYTES))))

    def __iter__(self) -> Iterator[T]:
        offset = 0
        while offset < self._end:
            value, offset = self.at(offset), self._file.tell()
            yield value

    def __len__(self) -> int:
        return self._count


class Spool(Mapping[str, list[Statement]]):
    """Statements by the name of what they are about."""

    def __init__(self) -> None:
        self._tape = Tape[Any]()
        self._last: dict[str, int] = {}  # the offset of a name's last part, which leads to the one before

    def add(self, name: str, statements: list[Statement]) -> None:
        self._last[name] = self._tape.append((self._last.get(name), statements))

    def __setitem__(self, name: str, statements: list[Statement]) -> None:
        self._last[name] = self._tape.append((None, statements))

    def __getitem__(self, name: str) -> list[Statement]:
        offset, found = self._tape.at(self._last[name])
        parts = [found]
        while offset is not None:
            offset, found = self._tape.at(offset)
            parts.append(found)
        return found if len(parts) == 1 else [each for part in reversed(parts) for each in part]

    def __contains__(self, name: object) -> bool:
        return name in self._last

    def __iter__(self) -> Iterator[str]:
        return iter(self._last)

    def __len__(self) -> int:
        return len(self._last)
