"""What the readers of all formats have in common."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.readers.marc_fields import Fields
from shared.biblio.records.decoding import marked_encoding
from shared.biblio.records.limits import MAX_RECORD_BYTES
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record

Entry = Record | Fields  # a reader of MARC only takes it apart, and `marc` knows what the fields mean
OnProblem = Callable[[str], None]
Reader = Callable[[Path, OnProblem, ReadOptions], Iterator[Entry]]

UNDECODED = N_("it holds bytes that are not in the file's encoding; name the right one (--encoding)")


@dataclass(frozen=True)
class Head:
    """The beginning of a file, by which its format is known."""

    path: Path
    content: bytes
    encoding: str | None  # if the content gives it away
    text: str  # true as far as it is ASCII

    @classmethod
    def of(cls, path: Path) -> "Head":
        if path.exists() and not path.is_file():
            raise InputError(phrase("%(file)s: this is a folder or a pipe, not a file", file=path))
        with path.open("rb") as file:
            content = file.read(32 * 1024)
        encoding = marked_encoding(content)
        return cls(path, content, encoding, content.decode(encoding or "latin-1", "ignore").lstrip())

    def lines(self, most: int) -> list[str]:
        """The first that are not empty. str.splitlines would also cut inside undecoded characters."""
        return [line for line in self.text.replace("\r", "\n").split("\n") if line.strip()][:most]


def place_at_line(path: Path, number: int, line: int) -> str:
    return phrase("%(file)s, record %(number)s at line %(line)s", file=path.name, number=number, line=line)


def attempt(read: Callable[[], Entry], place: str, on_problem: OnProblem) -> Iterator[Entry]:
    """The entry, or else a word about it."""
    try:
        entry = read()
    except InputError as error:
        on_problem(f"{place}: {error}")
    else:
        entry.place = place
        yield entry


def numbered_lines(file: TextIO) -> Iterator[tuple[int, str]]:
    """Gives the numbered lines without their ends. An overlong line is cut just past the limit."""
    for number, line in enumerate(iter(lambda: file.readline(MAX_RECORD_BYTES + 1), ""), 1):
        rest = line
        while len(rest) > MAX_RECORD_BYTES and not rest.endswith(("\r", "\n")):
            rest = file.readline(MAX_RECORD_BYTES + 1)
        # Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        yield number, line.strip("\r\n\ufeff\x1a")
