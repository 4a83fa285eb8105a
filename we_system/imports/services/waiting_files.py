"""Uploaded files, while their imports need them.

A file may hold what is never to be stored, such as borrowers' names. So it waits in the instance's folder,
and not in the database, whose file, journal and backups would keep it long after it was deleted.
"""

import os
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from django.db import transaction

from shared.base.files import file_name
from shared.web import uploads
from shared.web.uploads import HOURS_KEPT
from we_system.imports.models import Import, UploadChunk

WATCHER = "(watched folder)"  # in place of a user's name, which cannot have brackets
_SECONDS_TO_ARRIVE = 600  # a file is written before its import's row


def path_of(of_import: Import) -> Path:
    folder = _folder_of(of_import)
    # An earlier release kept the name as it was given.
    return next(folder.glob("*"), folder / file_name(of_import.name))


def is_here(of_import: Import) -> bool:
    return _folder_of(of_import).exists() or of_import.chunks.exists()


def keep(of_import: Import, chunks: Iterable[bytes]) -> None:
    uploads.keep(path_of(of_import), chunks)


def take_out_of_the_database(of_import: Import) -> None:
    """Moves an upload out of the database, where the first release kept it."""
    numbers = of_import.chunks.order_by("pk").values_list("pk", flat=True)
    if numbers and not _folder_of(of_import).exists():
        keep(of_import, (bytes(UploadChunk.objects.get(pk=pk).content) for pk in numbers))
    of_import.chunks.all().delete()


def keep_longer(of_import: Import) -> None:
    with suppress(FileNotFoundError):
        os.utime(_folder_of(of_import))


def remove(of_import: Import) -> None:
    shutil.rmtree(_folder_of(of_import), ignore_errors=True)


def sweep() -> None:
    """Removes the files of abandoned uploads, and those that a crash or another machine left behind."""
    ages = {}
    for folder in uploads.root().glob("*"):
        with suppress(FileNotFoundError):
            ages[folder] = time.time() - folder.stat().st_mtime
    wanted = (*Import.BUSY, Import.CHOOSING, Import.CHECKED, Import.FAILED)
    for of_import in (
        Import.objects.filter(state__in=wanted).only("state", "step", "made_at", "user_name") if ages else ()
    ):
        age = ages.pop(_folder_of(of_import), None)
        if age is None or of_import.is_busy:
            continue
        if not of_import.awaits_a_decision:
            remove(of_import)
        elif age > HOURS_KEPT * 3600 and of_import.user_name != WATCHER:  # nobody has seen that one yet
            give_up(of_import)
    for folder, age in ages.items():
        if age > _SECONDS_TO_ARRIVE:
            shutil.rmtree(folder, ignore_errors=True)


def give_up(of_import: Import) -> bool:
    """Removes an upload that has written nothing, or gives False if it has been decided on meanwhile."""
    undecided = Import.objects.filter(Import.UNDECIDED, pk=of_import.pk)
    with transaction.atomic():
        is_given_up = bool(undecided.select_for_update().first() and undecided.delete()[0])
    if is_given_up:
        remove(of_import)
    return is_given_up


def _folder_of(of_import: Import) -> Path:
    """Names the folder by its time, since the import has no number yet and a restore may give one out again."""
    return uploads.root() / f"{of_import.made_at.timestamp():.6f}"
