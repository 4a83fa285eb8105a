"""Where an uploaded file waits between its preview and its import: in a folder of its own, in the instance's."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings

from shared.base import files

HOURS_KEPT = 12  # after the librarian last did something with the file


def root() -> Path:
    return settings.INSTANCE_FOLDER / "uploads"


def keep(path: Path, chunks: Iterable[bytes]) -> None:
    """Stores all of it or nothing, so that half a file is never taken for the whole."""
    arriving = root() / f"arriving-{path.parent.name}"
    root().mkdir(mode=0o700, exist_ok=True)
    arriving.mkdir(exist_ok=True)
    try:
        with (arriving / path.name).open("wb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        files.replace(arriving, path.parent)
    finally:
        shutil.rmtree(arriving, ignore_errors=True)
