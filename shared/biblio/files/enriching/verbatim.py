"""A text file's lines in a form that gives back the very same bytes."""

import codecs
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from shared.biblio.records.decoding import marked_encoding


class Verbatim:
    """CP932 has two codes for some characters, so decoding it and encoding it again would change a file.

    Delimiters, tags and line ends are ASCII, so such a file is carried as Latin-1, a character to a byte.
    """

    def __init__(self, path: Path, narrow_codec: str = "latin-1") -> None:
        with path.open("rb") as file:
            head = file.read(4096)
        marked = marked_encoding(head) or ""
        is_big_endian = head.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)) or marked.endswith("be")
        self._path, self.is_wide = path, marked.startswith(("utf-16", "utf-32"))
        self._codec = f"{marked[:6]}-{'be' if is_big_endian else 'le'}" if self.is_wide else narrow_codec
        self._errors = "surrogatepass" if self.is_wide else "surrogateescape"

    def open(self) -> TextIO:
        return self._path.open(encoding=self._codec, errors=self._errors, newline="")

    def lines(self) -> Iterator[str]:
        with self.open() as file:
            yield from file

    def encoded(self, text: str) -> bytes:
        return text.encode(self._codec, self._errors)


def without_its_end(line: str) -> tuple[str, str]:
    content = line.rstrip("\r\n")
    return content, line[len(content) :]
