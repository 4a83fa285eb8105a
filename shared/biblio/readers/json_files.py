"""JSON records of any number: one object, an array, or a line each. A broken one spoils no other."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.readers.entries import UNDECODED, Entry, Head, OnProblem, attempt, place_at_line
from shared.biblio.records.decoding import has_undecoded_bytes, open_text
from shared.biblio.records.limits import MAX_RECORD_BYTES
from shared.biblio.records.values import cleaned

_LONGEST = 4 * MAX_RECORD_BYTES
_CHUNK = 128 * 1024
_BETWEEN = re.compile(r"[\s,\[\]}\ufeff\x1a\x1e]*")
_SURROGATE = re.compile("[\ud800-\udfff]")
_decode = json.JSONDecoder(strict=False).raw_decode


def has_keys(head: Head, *keys: str) -> bool:
    """A line or two of something else may come first."""
    is_json = any(line.lstrip().startswith(("{", "[")) for line in head.lines(3))
    return is_json and all(re.search(rf'"{key}"\s*:', head.text) for key in keys)


def read_objects(
    path: Path, on_problem: OnProblem, encoding: str | None, keys: str, entry_of: Callable[[Any], Entry]
) -> Iterator[Entry]:
    """`keys` is a pattern of those that a record may begin with. After a fault, reading goes on from one."""

    def read(value: Any) -> Entry:
        if isinstance(value, InputError):
            raise value
        return entry_of(value)

    with open_text(path, encoding) as file:
        cutter = Cutter(file, keys)
        for number, (line, value) in enumerate(cutter.values(), 1):
            yield from attempt(partial(read, value), place_at_line(path, number, line), on_problem)
    if cutter.open_arrays > 0:
        on_problem(phrase("%(file)s: its array is never closed. Was the file cut short?", file=path.name))


def placed_spans(path: Path, file: TextIO, keys: str) -> Iterator[tuple[str, int, int]]:
    """The place of each sound record, and the characters at which it starts and ends."""
    cutter = Cutter(file, keys)
    for number, (line, value) in enumerate(cutter.values(), 1):
        if not isinstance(value, InputError):
            yield place_at_line(path, number, line), cutter.value_start, cutter.offset


def text_at(value: Any, *keys: str) -> str:
    """The text down a path of keys. Nothing if the path or the text is not there."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    is_text = isinstance(value, str | int) and not isinstance(value, bool)
    return cleaned(_SURROGATE.sub("\ufffd", str(value))) if is_text else ""


def objects_at(value: Any, *keys: str) -> list[dict[str, Any]]:
    """The objects down a path of keys, at each step of which there may be one or a list."""
    found = [one for one in (value if isinstance(value, list) else [value]) if isinstance(one, dict)]
    return [inner for one in found for inner in objects_at(one.get(keys[0]), *keys[1:])] if keys else found


class Cutter:
    """Cuts JSON into records. With `unwraps`, an object that begins with an array of records is their wrapper."""

    def __init__(self, file: TextIO, keys: str, *, unwraps: bool = True) -> None:
        self._unwraps = unwraps
        self._file, self._start = file, re.compile(rf'\{{\s*"(?:{keys})"\s*:')
        self._held, self._at, self._line = "", 0, 1
        self.open_arrays = self.offset = self.value_start = 0

    def values(self) -> Iterator[tuple[int, Any]]:
        """The line of each value, and the value or what is wrong with it."""
        self._read_more()
        # As in {"records": [{…
        wrapper = re.match(rf"\s*\{{[^{{\[]*\[\s*(?={self._start.pattern})", self._held)
        if wrapper and self._unwraps:
            self.open_arrays = 1
            self._move_to(wrapper.end())
        while self._skip_separators():
            self.value_start = self.offset
            yield self._line, self._value()

    def _value(self) -> Any:
        while True:
            try:
                value, end = _decode(self._held, self._at)
            except json.JSONDecodeError as error:
                fault = phrase("the JSON is not well formed: %(msg)s", msg=error.msg)
                if not self._start.search(self._held, error.pos):  # else more text would not mend it
                    if len(self._held) - self._at > _LONGEST:
                        fault = phrase("it is longer than %(limit)s characters", limit=f"{_LONGEST:,}")
                    elif self._read_more():
                        continue
            except (RecursionError, ValueError):
                fault = phrase("the JSON is nested too deeply, or holds too long a number")
            else:
                is_decoded = not has_undecoded_bytes(self._held[self._at : end])
                self._move_to(end)
                return value if is_decoded else InputError(phrase(UNDECODED))
            self._skip_to_next_record()
            return InputError(fault)

    def _skip_separators(self) -> bool:
        while True:
            between = _BETWEEN.match(self._held, self._at)
            assert between
            self.open_arrays += between[0].count("[") - between[0].count("]")
            self._move_to(between.end())
            if self._at < len(self._held):
                return True
            if not self._read_more():
                return False

    def _skip_to_next_record(self) -> None:
        while not (start := self._start.search(self._held, self._at + 1)):
            self._move_to(max(self._at, len(self._held) - 1000))
            if not self._read_more():
                self._at, self.open_arrays = len(self._held), 0
                return
        self._move_to(start.start())

    def _move_to(self, position: int) -> None:
        self._line += self._held.count("\n", self._at, position)
        self.offset += position - self._at
        self._at = position

    def _read_more(self) -> bool:
        chunk = self._file.read(max(_CHUNK, len(self._held) - self._at))
        self._held, self._at = self._held[self._at :] + chunk, 0
        return bool(chunk)
