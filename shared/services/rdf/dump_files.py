"""The dump as two files in the instance's folder, plain and compressed, which are built again after a change."""

import gzip
import hashlib
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

from django.conf import settings
from filelock import FileLock
from pyoxigraph import RdfFormat

from shared.base import files
from shared.changes.models import Revision
from shared.services.rdf import dump

_RELEASE = version("hikobae")


def _mark() -> str:
    """The time tells one database from its restored past."""
    newest = Revision.objects.order_by("-pk").values_list("pk", "change__made_at").first()
    facts = (newest, settings.BASE_URL, settings.SYSTEM, _RELEASE)
    return hashlib.blake2b(repr(facts).encode(), digest_size=8).hexdigest()


def open_current(*, compressed: bool) -> tuple[BinaryIO, str]:
    """Opens the dump, and gives a tag for these very bytes. A reader keeps its file though a newer one replaces it."""
    folder = settings.INSTANCE_FOLDER / "dumps"
    with FileLock(folder / "lock"):
        mark = _mark()
        if not (plain := folder / f"{mark}.ttl").exists():
            _build(plain)
        path = plain.with_suffix(".gz") if compressed else plain
        return path.open("rb"), f'"{mark}-{path.stat().st_mtime_ns:x}{path.suffix}"'


def _build(plain: Path) -> None:
    for earlier in plain.parent.glob("*.*"):
        with suppress(PermissionError):  # Windows keeps one that is being downloaded, until a later build
            earlier.unlink()
    unfinished = plain.with_suffix(".part")
    try:
        with (
            unfinished.open("wb") as file,
            gzip.open(plain.with_suffix(".gz"), "wb", compresslevel=4) as packed,
        ):
            for chunk in dump.stream(dump.triple_batches(), RdfFormat.TURTLE):
                file.write(chunk)
                packed.write(chunk)
        files.replace(unfinished, plain)
    finally:
        unfinished.unlink(missing_ok=True)
