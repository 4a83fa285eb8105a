import signal
from datetime import date, timedelta
from pathlib import Path

import pytest

from hikobae.library import backups, daily_backups
from hikobae.library.folder import Folder
from shared.base.errors import HikobaeError, InputError
from tests.support.library import Library, table


def test_two_years_of_daily_backups_are_thinned_to_days_weeks_and_months():
    kept = []
    for number in range(730):
        kept.insert(0, Path(f"hikobae-abc-{date(2025, 1, 1) + timedelta(number)}-090000.backup"))
        kept = [each for each in kept if each not in daily_backups.surplus(kept)]
    days = [each.name[12:22] for each in kept]
    assert days[:10] == [f"2026-12-{day}" for day in (31, 30, 29, 28, 27, 26, 25, 20, 13)] + ["2026-11-30"]
    assert (len(days), days[-1]) == (20, "2026-01-31")


@pytest.mark.servers
def test_a_start_makes_the_days_backup_and_a_damaged_one_never_counts(tmp_path, monkeypatch):
    library, usb = Library(tmp_path / "library"), tmp_path / "usb"
    try:
        library.begin(table(tmp_path / "books.csv"), "--port", library.port, "--backup-to", usb)
        (made,) = usb.iterdir()
        library.stop(signal.SIGTERM)
        library.begin()
        assert list(usb.iterdir()) == [made]
    finally:
        library.kill()
    folder = Folder(library.folder)
    last_good = folder.recall().last_backup
    assert (folder.recall().backup_to, folder.backups()) == (str(usb), [made])

    content = bytearray(made.read_bytes())
    content[len(content) // 3] ^= 1
    monkeypatch.setattr(backups, "back_up", lambda _folder, path: path.write_bytes(content))
    with pytest.raises(HikobaeError, match="damaged"):
        daily_backups.make(folder)
    assert (list(usb.iterdir()), folder.recall().last_backup) == ([made], last_good)
    assert "damaged" in folder.recall().backup_error

    monkeypatch.undo()
    for name in ("notes.txt", "hikobae-other0-2020-01-01-090000.backup"):
        (usb / name).touch()
    for hour in range(10, 15):
        (usb / f"{folder.backup_prefix}2020-01-01-{hour}0000.backup").touch()
    daily_backups.make(folder)
    assert (len(folder.backups()), len(list(usb.iterdir())), folder.recall().backup_error) == (3, 5, "")


def test_no_library_is_made_on_a_network_drive(tmp_path, monkeypatch):
    monkeypatch.setattr("hikobae.library.folder.is_on_a_network_drive", lambda _folder: True)
    with pytest.raises(InputError, match="network drive"):
        Folder(tmp_path / "new").require_library_or_nothing()
