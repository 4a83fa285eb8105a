import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import psutil
import pytest

from shared.base import checkpoint_sql, files
from shared.base.drives import is_on_a_network_drive
from shared.base.errors import InputError
from shared.base.output import write_output


@pytest.mark.parametrize(
    "name", ["..", "", "a/../b", "..\\x", "C:x.csv", "nul.csv", "COM1", "a?*.", "あ" * 300, "a\0b"]
)
def test_any_name_becomes_that_of_a_plain_file_on_windows(name, tmp_path):
    safe = files.file_name(name, for_windows=True)
    (tmp_path / safe).write_text("")
    assert PureWindowsPath("D:/folder", safe).parent == PureWindowsPath("D:/folder")
    assert safe.partition(".")[0].upper() not in ("NUL", "COM1") and not set(safe) & set('\\:*?"<>|')
    assert [path.name for path in tmp_path.iterdir()] == [safe]


def test_a_private_file_is_its_owners_alone(tmp_path):
    files.write_whole(tmp_path / "key", "鍵", private=True)
    assert [(path.read_text(), path.stat().st_mode & 0o077) for path in tmp_path.iterdir()] == [("鍵", 0)]


def test_an_output_that_fails_leaves_the_file_as_it_was(tmp_path):
    def failing():
        yield b"half"
        raise InputError("no")

    write_output([b"\x82\xa0", b"\r\n"], tmp_path / "out")
    with pytest.raises(InputError):
        write_output(failing(), tmp_path / "out")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"\x82\xa0\r\n"]
    for wrong in (tmp_path, tmp_path / "no" / "out"):
        with pytest.raises(InputError, match="cannot be written"):
            write_output([b""], wrong)


def test_the_nearest_mount_says_whether_a_folder_is_on_the_network(monkeypatch):
    mounts = {"/": "ext4", "/school": "cifs", "/school/local": "ext4"}
    listed = [SimpleNamespace(mountpoint=place, fstype=kind) for place, kind in mounts.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda **_options: listed)
    folders = ("/school/library", "/school/local/library", "/schools")
    assert [is_on_a_network_drive(Path(each)) for each in folders] == [True, False, False]


def test_which_sqlite_has_the_wal_reset_bug():
    affected = [(3, 40, 1), (3, 44, 5), (3, 45, 0), (3, 50, 6), (3, 51, 2)]
    mended = [(3, 44, 6), (3, 50, 7), (3, 51, 3), (3, 53, 0)]
    assert list(filter(checkpoint_sql.has_the_bug, affected + mended)) == affected


def test_our_checkpoints_keep_the_log_short_and_never_run_beside_a_writer(tmp_path, monkeypatch):
    database, limit, connect = tmp_path / "database", 100_000, sqlite3.connect
    monkeypatch.setattr(checkpoint_sql, "LOG_BYTES", limit)
    monkeypatch.setattr(sqlite3, "connect", lambda path: connect(path, timeout=0))
    with closing(connect(database, isolation_level=None)) as writer:
        writer.executescript(
            f"PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF; PRAGMA wal_autocheckpoint=0; "
            f"PRAGMA journal_size_limit={limit}; CREATE TABLE t (x)"
        )
        for _row in range(100):
            checkpoint_sql.checkpoint_if_due(database)
            writer.execute("INSERT INTO t VALUES (zeroblob(20000))")
            assert (tmp_path / "database-wal").stat().st_size < 2 * limit
        writer.execute("INSERT INTO t VALUES (zeroblob(500000))")
        writer.execute("BEGIN IMMEDIATE")
        before = database.read_bytes()
        checkpoint_sql.checkpoint_if_due(database)
        assert database.read_bytes() == before
