"""Makes a backup into the library's chosen folder, checks it and thins the older ones."""

import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from hikobae.library import backups
from hikobae.library.folder import Folder
from shared.base import files
from shared.base.errors import HikobaeError
from shared.base.instance import SETTINGS

# The last backup of each of so many days, weeks and months is kept, and the newest few whatever their day.
_PERIODS_KEPT = {"%Y-%m-%d": 7, "%G-%V": 4, "%Y-%m": 12}
_NEWEST_KEPT = 3
_SCRATCH_SECONDS = 24 * 3600


def _now(folder: Folder) -> datetime:
    name = "HIKOBAE_TIME_ZONE"
    return datetime.now(ZoneInfo(folder.settings("we").get(name, SETTINGS[name])))


def _day_of(backup: Path) -> date:
    return date.fromisoformat(backup.stem[-17:-7])


def is_due(folder: Folder) -> bool:
    return bool(folder.recall().backup_to) and _now(folder).date() not in map(_day_of, folder.backups())


def surplus(newest_first: Sequence[Path]) -> list[Path]:
    """Counts only periods that have a backup, so a library that was off for a summer loses none for that."""
    kept = set(newest_first[:_NEWEST_KEPT])
    for period, count in _PERIODS_KEPT.items():
        last_of_each: dict[str, Path] = {}
        for backup in newest_first:
            last_of_each.setdefault(_day_of(backup).strftime(period), backup)
        kept.update(list(last_of_each.values())[:count])
    return [backup for backup in newest_first if backup not in kept]


def make(folder: Folder) -> None:
    now, place = _now(folder), folder.backup_folder
    path = place / f"{folder.backup_prefix}{now:%Y-%m-%d-%H%M%S}.backup"
    scratch = place / f".unfinished-{path.stem}"
    try:
        if place == folder.own_backups:
            place.mkdir(0o700, exist_ok=True)
        scratch.mkdir(0o700)
        backups.back_up(folder, scratch / path.name)
        backups.check(scratch / path.name)
        files.replace(scratch / path.name, path)
    except (HikobaeError, OSError) as error:
        cause = f"{place}: {error.strerror}" if isinstance(error, OSError) else str(error)
        folder.remember(backup_error=cause)
        raise HikobaeError(cause) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    folder.remember(last_backup=now.isoformat(timespec="seconds"), backup_error="")
    _thin(folder, path)


def _thin(folder: Folder, just_made: Path) -> None:
    # Not the new one, which looks old if the clock has been set back.
    for backup in set(surplus(folder.backups())) - {just_made}:
        with suppress(OSError):  # it is being downloaded, and goes next time
            backup.unlink()
    for scratch in just_made.parent.glob(f".unfinished-{folder.backup_prefix}*"):
        if scratch.stat().st_mtime < time.time() - _SCRATCH_SECONDS:
            shutil.rmtree(scratch, ignore_errors=True)
