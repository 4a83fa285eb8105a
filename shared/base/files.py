"""Writing and naming files in ways that hold on Windows too."""

import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from typing import BinaryIO

_FULL_WIDTH = {ord(mark): ord(mark) + 0xFEE0 for mark in '/\\:*?"<>|'} | dict.fromkeys(range(32), ord("_"))
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)
_ON_WINDOWS = sys.platform == "win32"
_ATTEMPTS_TO_REPLACE = 50 if _ON_WINDOWS else 1


def file_name(name: str, *, for_windows: bool = _ON_WINDOWS) -> str:
    """Gives the nearest name that stands for an ordinary file in the folder that it is joined to."""
    name = name.translate(_FULL_WIDTH) if for_windows else name.replace("/", "／").replace("\0", "_")
    most_bytes = 120 if for_windows else 240  # on Windows a whole path has 260 characters
    name = name.encode(errors="replace")[-most_bytes:].decode(errors="ignore").rstrip(". ")
    return f"_{name}" if not name or (for_windows and _DEVICE.match(name)) else name


def replace(source: Path, target: Path) -> None:
    """Renames a file or folder. Windows refuses while a reader or a virus scanner has either open, so this waits."""
    for _attempt in range(_ATTEMPTS_TO_REPLACE - 1):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(0.1)
    source.replace(target)


@contextmanager
def whole_file(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Opens a file that appears only once it is whole and on disk. Only its owner can read a private one."""
    with _unfinished(path.parent, private) as unfinished:
        with unfinished.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        replace(unfinished, path)


def write_whole(path: Path, text: str, *, private: bool = False) -> None:
    with whole_file(path, private=private) as file:
        file.write(text.encode())


@contextmanager
def _unfinished(folder: Path, private: bool) -> Iterator[Path]:
    if private:
        # Windows ignores a file's mode. A file made in a temporary folder keeps that folder's access list.
        with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder) as scratch:
            Path(scratch, "file").touch(0o600)
            yield Path(scratch, "file")
        return
    unfinished = folder / f".unfinished-{token_hex(4)}"
    try:
        yield unfinished
    finally:
        unfinished.unlink(missing_ok=True)
