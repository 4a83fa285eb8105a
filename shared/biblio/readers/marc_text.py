"""MARC with a field to a line: JAPAN/MARC's tagged text, Aleph sequential, .mrk, and dumps like them.

000000001 24500 |a 海の色 / |c 山川花子 著.
000000001 24500 L $$aSea colours /$$cJo Reed.
=245  00$aSea colours /$cJo Reed.
245 00 $a Sea colours / $c Jo Reed.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple, TextIO

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.readers.entries import (
    UNDECODED,
    Entry,
    Head,
    OnProblem,
    attempt,
    numbered_lines,
    place_at_line,
)
from shared.biblio.readers.marc_fields import Field, Fields, subfield_text
from shared.biblio.readers.mnemonics import without_mnemonics
from shared.biblio.records.decoding import has_undecoded_bytes, open_text
from shared.biblio.records.limits import MAX_RECORD_BYTES
from shared.biblio.records.read_options import ReadOptions

_LINE = re.compile(r"\s*(?:(=)|(\d{6,19})[ \t]+)?([0-9A-Z]{3})(.*)", re.DOTALL)
_UNTAGGED_LEADER = re.compile(r"(?i:leader|ldr):?\s|(?=\d{5}[a-z]{3}[ a]{2}22)")
_SUBFIELDS = re.compile(r"([\w \t#\\^-]{0,10}?)(\$\$|[$|‡ǂ])[0-9A-Za-z]( ?)")
_ALEPH_SCRIPT = re.compile(r"^(..) [A-Z] ")
_BLANKS = str.maketrans("\\^#", "   ")
_WITHOUT_SUBFIELDS = re.compile(r"00\d|LDR|FMT|SYS")
_NUMBERS = ("001", "003", "004")
_LEADERS = ("LDR", "000")


class _Line(NamedTuple):
    tag: str
    rest: str
    record_number: str = ""
    is_mrk: bool = False


@dataclass
class _Lines:
    """The lines of one record."""

    start: int
    lines: list[_Line] = field(default_factory=list)
    tags: set[str] = field(default_factory=set)
    length: int = 0

    def ends_before(self, line: _Line, after_gap: bool) -> bool:
        last = self.lines[-1]
        if line.record_number or last.record_number:
            return line.record_number != last.record_number
        if line.tag in (*_LEADERS, "FMT"):
            return line.tag in self.tags or (line.tag != "FMT" and last.tag[:2] not in ("FM", "00", "SY"))
        if line.tag in self.tags and line.tag == "001":
            return True
        return after_gap and "245" in self.tags and line.tag <= "245" and line.tag <= last.tag

    def add(self, line: _Line) -> None:
        self.length += len(line.rest) + len(line.tag)
        self.tags.add(line.tag)
        if self.length > MAX_RECORD_BYTES:
            self.lines.clear()
        self.lines.append(line)


def recognises(head: Head) -> bool:
    lines = [_line(text) for text in head.lines(40)]
    fields = [line for line in lines if line]
    is_marked = any(_SUBFIELDS.match(line.rest) or (line.tag == "LDR" and len(fields) > 1) for line in fields)
    return is_marked and 2 * len(fields) > len(lines)


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    with open_text(path, reading.encoding) as file:
        number = 0
        for found in _records(file):
            if isinstance(found, int):
                on_problem(
                    phrase(
                        "%(file)s, line %(found)s: it is no MARC field, and is passed over",
                        file=path.name,
                        found=found,
                    )
                )
            else:
                number += 1
                place = place_at_line(path, number, found.start)
                yield from attempt(partial(_fields, found), place, on_problem)


def starts(path: Path, file: TextIO) -> Iterator[tuple[str, int]]:
    """The place of each record, and the number of its first line."""
    found = (each for each in _records(file) if not isinstance(each, int))
    return ((place_at_line(path, number, each.start), each.start) for number, each in enumerate(found, 1))


def _line(text: str) -> _Line | None:
    text = text.replace("\xa0", " ")  # as in what is copied from an OPAC's page
    if label := _UNTAGGED_LEADER.match(text):
        return _Line("LDR", text[label.end() :])
    if not (match := _LINE.fullmatch(text)):
        return None
    mark, number, tag, rest = match.groups("")
    if _SUBFIELDS.match(rest) or (_WITHOUT_SUBFIELDS.match(tag) and rest[:1] in " \t"):
        return _Line(tag, rest, number, bool(mark))
    return None


def _records(file: TextIO) -> Iterator[_Lines | int]:
    """Each record's lines, and the number of any line that belongs to none."""
    held: _Lines | None = None
    after_gap = False
    for number, text in numbered_lines(file):
        if not text.strip():
            after_gap = True
            continue
        if line := _line(text):
            if held and held.ends_before(line, after_gap):
                yield held
                held = None
            held = held or _Lines(number)
            held.add(line)
        elif held and not after_gap and _continues(text, held.lines[-1]):
            last = held.lines.pop()
            held.length -= len(last.rest)
            held.add(last._replace(rest=f"{last.rest.rstrip()} {text.strip()}"))
        else:
            yield number
        after_gap = False
    if held:
        yield held


def _continues(text: str, last: _Line) -> bool:
    return not text.startswith(("=", "#")) if last.is_mrk else text[0] in " \t"


def _fields(record: _Lines) -> Fields:
    if record.length > MAX_RECORD_BYTES:
        raise InputError(phrase("it is longer than %(limit)s characters", limit=f"{MAX_RECORD_BYTES:,}"))
    if any(has_undecoded_bytes(line.rest) for line in record.lines):
        raise InputError(phrase(UNDECODED))
    found = [_field(line) for line in record.lines]
    stated = next((one.data for one in found if one.tag in _LEADERS), "")
    # What stands for the length, which means nothing here, may be digits, blanks or hyphens.
    leader = "00000" + (re.sub("^[^A-Za-z]*", "", stated) or "n")
    if any(one.tag == "DEL" or (one.tag == "STA" and one.first("a") == "DELETED") for one in found):
        leader = f"00000d{leader[6:]}"  # as Aleph says it
    if "001" not in record.tags:
        number = next((one.data for one in found if one.tag == "SYS"), record.lines[0].record_number)
        found.append(Field("001", data=number))
    return Fields(leader, found)


def _field(line: _Line) -> Field:
    rest = line.rest[2:] if line.is_mrk and line.rest.startswith("  ") else line.rest
    start = _SUBFIELDS.match(rest)
    if not start or _WITHOUT_SUBFIELDS.match(line.tag):
        data = rest[5:] if _ALEPH_SCRIPT.match(rest) else rest if line.is_mrk else rest.lstrip()
        if line.tag in _NUMBERS:
            return Field(line.tag, data=_number(data) if line.is_mrk else data.strip())
        return Field(line.tag, data=data.translate(_BLANKS))
    before, mark, space = start.groups()
    # Where spaces set the codes off, a mark without them is text, as in a price or a call number.
    is_spaced = bool(space) and mark != "$$" and not line.is_mrk
    between = rf"(?:^|\s){re.escape(mark)}(\w)(?:\s|$)" if is_spaced else rf"{re.escape(mark)}([0-9A-Za-z])"
    parts = re.split(between, rest[len(before) :])
    texts = map(without_mnemonics, parts[2::2]) if line.is_mrk else parts[2::2]
    subfields = list(zip(parts[1::2], map(subfield_text, texts), strict=True))
    return Field(line.tag, _indicators(before, line, is_spaced), subfields)


def _number(data: str) -> str:
    """A backslash stands for a blank, but the numbers of Italy's union catalogue have real ones."""
    number = data.strip("\\ ")
    return without_mnemonics(number if number.startswith("IT\\") else number.replace("\\", " "))


def _indicators(before: str, line: _Line, is_spaced: bool) -> str:
    """They follow the tag at once, or after one space or tab."""
    before = _ALEPH_SCRIPT.sub(r"\1", before)
    is_dump = not line.record_number and "\t" not in before and len(before) > 2 + is_spaced
    if before[:1] == "\t" or (before[:1] == " " and (is_dump or before[2:3].strip())):
        before = before[1:]
    return re.sub(r"[\W_]", " ", before[:2]).ljust(2)
