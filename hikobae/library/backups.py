"""A whole library in one file: a zip of manifest.json, and each system's ordinary backup."""

import json
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

from hikobae.library.folder import COMMON_SETTINGS, SYSTEMS, Folder
from hikobae.running.processes import environment_without_settings, instance_command
from shared.base.errors import InputError
from shared.base.library_state import SavedOptions
from shared.services.backups import archive

# Not those that hold a secret, or that name another server of this machine's.
_KEPT_SETTINGS = (
    *COMMON_SETTINGS,
    "HIKOBAE_PROXIES",
    "HIKOBAE_WEB_PROCESSES",
    "HIKOBAE_FORMER_BASE_URLS",
    "HIKOBAE_COSTLY_PER_MINUTE",
)


def back_up(folder: Folder, path: Path) -> None:
    if not folder.is_library or not folder.base_url:
        raise InputError(f"{folder} is not a library, so there is nothing to back up.")
    settings = {system: _kept(folder.settings(system)) for system in SYSTEMS}
    manifest = {"format": archive.LIBRARY_FORMAT, "version": archive.VERSION, "base_url": folder.base_url}
    manifest |= {"settings": settings, "remembered": _portable(folder.recall())}
    with (
        archive.whole_zip(path, archive.is_library_backup) as whole,
        tempfile.TemporaryDirectory(prefix=".unfinished-", dir=path.parent) as scratch,
    ):
        # The WE system first: then every subject that it has is in the SC system's backup.
        for system in SYSTEMS:
            part = Path(scratch, f"{system}.backup")
            run_on(folder, system, "backup", part.resolve())
            whole.write(part, part.name, zipfile.ZIP_STORED)
        whole.writestr(archive.MANIFEST, json.dumps(manifest, indent=1))


def check(path: Path) -> None:
    """Opens a backup and reads every row of it. It is an InputError if any is missing or damaged."""
    with archive.opened_zip(path) as whole, archive.damage_reported(path):
        archive.manifest_of(whole, path, archive.LIBRARY_FORMAT)
        for system in SYSTEMS:
            # As a file, since a seek backwards in a member reads it again from its start.
            with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=path.parent) as scratch:
                part = Path(whole.extract(f"{system}.backup", scratch))
                with archive.reading(part) as reader:
                    reader.check()


def restore(folder: Folder, path: Path) -> None:
    folder.require_library_or_nothing()
    if folder.is_library:
        raise InputError(f"{folder} is a library already. Restore into a new or empty folder.")
    with archive.opened_zip(path) as whole:
        manifest = archive.manifest_of(whole, path, archive.LIBRARY_FORMAT)
        with folder.held(), tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder.path) as scratch:
            # Aside, so that a restore that fails leaves the folder empty.
            unfinished = Folder(Path(scratch))
            with archive.damage_reported(path):
                memory = SavedOptions(**manifest["remembered"])
                unfinished.make_instances(manifest["base_url"])
                for system in SYSTEMS:
                    unfinished.change_settings(system, _kept(dict(manifest["settings"][system])))
                    whole.extract(f"{system}.backup", scratch)
            for system in SYSTEMS:
                run_on(unfinished, system, "restore", Path(scratch, f"{system}.backup"))
            for system in SYSTEMS:
                shutil.move(unfinished.path / system, folder.path / system)
            # The backup has the users, so no new password is made.
            folder.remember(**_portable(memory) | {"has_told_password": True})


def _portable(memory: SavedOptions) -> dict[str, object]:
    """Leaves out the folders, which are this machine's, and which a restored copy must not take over."""
    return {name: getattr(memory, name) for name in ("host", "port", "schemes", "has_told_password")}


def _kept(settings: dict[str, str]) -> dict[str, str]:
    return {name: " ".join(str(settings.get(name, "")).split()) for name in _KEPT_SETTINGS}


def run_on(folder: Folder, system: str, command: str, argument: object) -> None:
    """Runs a command on one of the library's systems."""
    done = subprocess.run(
        list(map(str, instance_command(folder.path / system, command, argument))),
        env=environment_without_settings(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        reason = done.stderr.strip().removeprefix("hikobae: ")
        raise InputError(f"The {command} of the {system.upper()} system failed: {reason}")
