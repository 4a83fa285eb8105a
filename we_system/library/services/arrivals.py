"""The files in a watched folder, and whether each has been written to its end."""

import ctypes
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

_NO_EXPORT = re.compile(
    r"^[.~]|\.(part|partial|tmp|crdownload|filepart|lock|lnk)$|^(Thumbs\.db|desktop\.ini)$", re.I
)
_DENY_WRITING = 0x20


class Arrival(NamedTuple):
    """A file as it was at one look. They sort from the oldest."""

    modified: int
    size: int
    path: Path
    source: str

    @classmethod
    def of(cls, path: Path, source: str) -> "Arrival":
        stat = path.stat()
        return cls(stat.st_mtime_ns, stat.st_size, path, source)

    @property
    def mark(self) -> str:
        return f"{self.modified} {self.size} {self.source}/{self.path.name}"


def arrivals_in(folder: Path) -> list[Arrival]:
    """Lists the files of a folder and of its subfolders, each of which names a source."""
    found = []
    for entry in _entries(folder):
        with suppress(OSError):  # it has just gone, or is not ours to read
            paths, source = (list(_entries(entry)), entry.name) if entry.is_dir() else ([entry], "")
            found += [Arrival.of(path, source) for path in paths if path.is_file()]
    return sorted(each for each in found if each.size)


def _entries(folder: Path) -> Iterator[Path]:
    # A link could lead whoever may write here to files that they may not read.
    return (path for path in folder.iterdir() if not _NO_EXPORT.search(path.name) and not path.is_symlink())


def is_being_written(path: Path) -> bool:
    """Whether a program has the file open for writing, as far as the system tells. macOS does not."""
    if sys.platform == "win32":
        descriptor = ctypes.cdll.msvcrt._wsopen(str(path), os.O_RDONLY, _DENY_WRITING)
        return descriptor < 0 or bool(ctypes.cdll.msvcrt._close(descriptor))
    processes = psutil.process_iter(["open_files"])
    opened = (file for process in processes for file in process.info["open_files"] or ())
    return any(file.path == os.fspath(path) and getattr(file, "mode", "r") != "r" for file in opened)
