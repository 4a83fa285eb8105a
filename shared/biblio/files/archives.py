"""The files inside zip and gzip, unpacked one at a time and within limits."""

import gzip
import io
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from shared.base.errors import InputError, TooLarge
from shared.base.files import file_name
from shared.base.messages import phrase
from shared.biblio.readers.entries import Head, OnProblem
from shared.biblio.records import limits
from shared.biblio.records.values import cleaned

_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError, ValueError)
_IS_ENCRYPTED, _NAME_IS_UTF8 = 0x1, 0x800
_LEFT_BY_A_DESKTOP = re.compile(r"(^|/)(__MACOSX/|\._|~\$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)", re.I)
# Prose can pass for a table, since one line that says "Title" makes a header.
_README = re.compile(
    r"(^|/)[\W\d_]*(read[ _-]?me|licen[cs]e|copying|はじめに|.{0,8}お読み|説明|利用規約|凡例)[^/]*$"
    r"|\.(md|html?|docx?)$",
    re.IGNORECASE,
)


def unpacked(path: Path, on_problem: OnProblem) -> Iterator[Path]:
    """The file itself, or each of its members. A member is there until the next is asked for."""
    return _Unpacking(path, on_problem).files(path, 0)


class _Unpacking:
    def __init__(self, outermost: Path, on_problem: OnProblem) -> None:
        self._outermost, self._on_problem = outermost, on_problem
        self._bytes = self._members = 0

    def files(self, path: Path, depth: int) -> Iterator[Path]:
        content = Head.of(path).content
        if content.startswith(b"\x1f\x8b"):
            with _damage_named(path), gzip.open(path) as packed:
                yield from self._copied(packed, path.name, depth)
        elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")) and not _is_workbook(path):
            with _damage_named(path), zipfile.ZipFile(path) as archive:
                for name, member in self._wanted(archive, path):
                    with archive.open(member) as zipped:
                        yield from self._copied(zipped, name, depth)
        else:
            yield path

    def _wanted(self, archive: zipfile.ZipFile, path: Path) -> Iterator[tuple[str, zipfile.ZipInfo]]:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        self._members += len(members)
        if self._members > limits.MAX_MEMBERS:
            raise TooLarge(
                phrase(
                    "%(file)s: the archive holds more than %(limit)s files",
                    file=path.name,
                    limit=f"{limits.MAX_MEMBERS:,}",
                )
            )
        self._check(self._bytes + sum(member.file_size for member in members))
        for name, member in sorted(((_name_of(one), one) for one in members), key=lambda pair: pair[0]):
            if _LEFT_BY_A_DESKTOP.search(name) or _README.search(name):
                self._on_problem(
                    phrase(
                        "%(file)s, %(name)s: this member is no catalogue, and is passed over",
                        file=path.name,
                        name=name,
                    )
                )
            elif member.flag_bits & _IS_ENCRYPTED:
                raise InputError(
                    phrase("%(file)s: the archive has a password. Unpack it first", file=path.name)
                )
            elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # zipfile unpacks the others without a bound on memory.
                raise InputError(
                    phrase(
                        "%(file)s: %(name)s is not compressed with Deflate. Unpack it first",
                        file=path.name,
                        name=name,
                    )
                )
            else:
                yield f"{path.name}, {name}", member

    def _copied(self, packed: IO[bytes] | io.BufferedIOBase, name: str, depth: int) -> Iterator[Path]:
        if depth == limits.MAX_ARCHIVE_DEPTH:
            raise TooLarge(
                phrase(
                    "%(name)s: archives are nested more than %(limit)s deep",
                    name=name,
                    limit=limits.MAX_ARCHIVE_DEPTH,
                )
            )
        with tempfile.TemporaryDirectory() as folder:
            # Messages call a file by its name, so this one has the archive's in it.
            copy = Path(folder, file_name(name))
            with copy.open("wb") as file:
                while chunk := packed.read(limits.MEGABYTE):
                    self._bytes += len(chunk)
                    self._check(self._bytes)
                    file.write(chunk)
            yield from self.files(copy, depth + 1)

    def _check(self, size: int) -> None:
        in_proportion = limits.MAX_PACKING_RATIO * self._outermost.stat().st_size
        most = min(limits.MAX_UNPACKED_BYTES, max(limits.ALWAYS_UNPACKED_BYTES, in_proportion))
        if size > most:
            raise TooLarge(
                phrase(
                    "%(file)s: it unpacks to more than %(limit)s MB, the most for an archive of its size. Unpack "
                    "it first",
                    file=self._outermost.name,
                    limit=f"{most // limits.MEGABYTE:,}",
                )
            )


@contextmanager
def _damage_named(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        cause = phrase(
            "it is damaged or was cut short, and is not an xlsx workbook or an archive that can be opened"
        )
        raise InputError(f"{path.name}: {cause}") from error


def _is_workbook(path: Path) -> bool:
    with _damage_named(path), zipfile.ZipFile(path) as archive:
        names = archive.namelist()
    return any(name in ("[Content_Types].xml", "mimetype") or name.startswith("xl/") for name in names)


def _name_of(member: zipfile.ZipInfo) -> str:
    """Japanese Windows writes names in CP932, and macOS in UTF-8, and neither says so."""
    if not member.flag_bits & _NAME_IS_UTF8:
        for encoding in ("utf-8", "cp932"):
            with suppress(UnicodeError):
                return cleaned(member.filename.encode("cp437").decode(encoding)).replace("\\", "/")
    return cleaned(member.filename)
