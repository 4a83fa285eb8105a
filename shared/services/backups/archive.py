"""The backup file: a zip of manifest.json and, for each table, its rows as JSON arrays, one a line."""

import json
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from shared.base.database import batches
from shared.base.errors import InputError
from shared.base.files import whole_file

FORMAT, LIBRARY_FORMAT, VERSION = "hikobae-backup", "hikobae-library-backup", 1
_RESTORED_BY = {
    FORMAT: "one instance. Restore it with `hikobae --instance DIR restore FILE`.",
    LIBRARY_FORMAT: "a whole library. Restore it with `hikobae library DIR --restore FILE`.",
}
MANIFEST = "manifest.json"
# What zipfile raises for a file in which any byte may be wrong.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)


@dataclass
class Table:
    """What the manifest says of one table."""

    name: str
    columns: list[str]
    rows: int
    last_id: int  # the highest ever given out, even to a row that has gone


@dataclass
class Manifest:
    """What a backup says of itself: its origin, its migrations and its tables."""

    release: str
    system: str
    base_url: str
    made_at: str
    migrations: list[list[str]]  # [app, name] of each that had been applied
    tables: list[Table] = field(default_factory=list)
    former_base_urls: list[str] = field(default_factory=list)


class Writer:
    """Writes the members of a backup file."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def write_rows(self, table: str, rows: Iterable[Sequence[Any]]) -> int:
        count, encode = 0, json.JSONEncoder(separators=(",", ":")).encode
        with self._archive.open(f"tables/{table}.jsonl", "w", force_zip64=True) as member:
            for batch in batches(rows, 50):
                member.write("".join(f"{encode(row)}\n" for row in batch).encode())
                count += len(batch)
        return count

    def write_file(self, name: str, content: bytes) -> None:
        self._archive.writestr(name, content)

    def write_manifest(self, manifest: Manifest) -> None:
        content = {"format": FORMAT, "version": VERSION, **asdict(manifest)}
        self._archive.writestr(MANIFEST, json.dumps(content, indent=1))


@contextmanager
def whole_zip(path: Path, may_be_replaced: Callable[[Path], bool]) -> Iterator[zipfile.ZipFile]:
    """The file appears only once it is whole and on disk, and only its owner can read it."""
    try:
        if path.exists() and not (path.is_file() and (not path.stat().st_size or may_be_replaced(path))):
            raise InputError(f"{path} exists and is not a backup, so it was left alone.")
        with (
            whole_file(path, private=True) as file,
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
        ):
            yield archive
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    with whole_zip(path, _may_be_replaced) as archive:
        yield Writer(archive)


def _may_be_replaced(path: Path) -> bool:
    try:
        with reading(path):
            return True
    except InputError:
        return False


@contextmanager
def damage_reported(path: Path) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, TypeError) as error:
        raise InputError(f"{path} is damaged: {error}") from error


def manifest_of(archive: zipfile.ZipFile, path: Path, wanted_format: str) -> dict[str, Any]:
    with damage_reported(path):
        content = json.loads(archive.read(MANIFEST)) if MANIFEST in archive.namelist() else None
    found = content.pop("format", None) if isinstance(content, dict) else None
    if content is None or found not in (FORMAT, LIBRARY_FORMAT):
        raise InputError(f"{path} is not a Hikobae backup.")
    if found != wanted_format:
        raise InputError(f"{path} is a backup of {_RESTORED_BY[found]}")
    if content.pop("version", None) != VERSION:
        raise InputError(f"{path} is in the format of a later release of Hikobae. Upgrade this one.")
    return content


class Reader:
    """Reads the members of a backup file."""

    def __init__(self, archive: zipfile.ZipFile, path: Path) -> None:
        self._archive, self.path = archive, path
        content = manifest_of(archive, path, FORMAT)
        with damage_reported(self.path):
            content["tables"] = [Table(**table) for table in content["tables"]]
            self.manifest = Manifest(**content)

    def file(self, name: str) -> bytes | None:
        with damage_reported(self.path):
            return self._archive.read(name) if name in self._archive.namelist() else None

    def rows(self, table: Table) -> Iterator[list[Any]]:
        """The table's checksum is known only at its end, so commit nothing before then."""
        count = 0
        with damage_reported(self.path), self._archive.open(f"tables/{table.name}.jsonl") as member:
            for count, line in enumerate(member, 1):
                row = json.loads(line)
                if len(row) != len(table.columns):
                    raise ValueError(f"row {count} of {table.name} has the wrong number of columns")
                yield row
            if count != table.rows:
                raise ValueError(f"{table.name} has {count} rows, and should have {table.rows}")

    def check(self) -> None:
        """Reads every row, and raises InputError if any is missing or damaged."""
        for table in self.manifest.tables:
            deque(self.rows(table), maxlen=0)


def opened_zip(path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except _DAMAGE as error:
        raise InputError(f"{path} is not a Hikobae backup, or is damaged or cut short.") from error


def is_library_backup(path: Path) -> bool:
    try:
        with opened_zip(path) as whole:
            return bool(manifest_of(whole, path, LIBRARY_FORMAT))
    except InputError:
        return False


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    with opened_zip(path) as archive:
        yield Reader(archive, path)
