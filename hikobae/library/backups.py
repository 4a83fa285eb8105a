"""A whole library in one file: a zip of manifest.json, and each system's ordinary backup."""

import json
import shutil
import subprocess
import tempfile
import zipfile
from dataclasses import asdict
from pathlib import Path

from hikobae.library.folder import SYSTEMS, Folder, SavedOptions
from hikobae.library.serving import COMMON_SETTINGS
from hikobae.running.processes import environment_without_settings, instance_command
from shared.base.errors import InputError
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
    manifest |= {"settings": settings, "remembered": asdict(folder.recall())}
    with (
        archive.whole_zip(path, _is_library_backup) as whole,
        tempfile.TemporaryDirectory(prefix=".unfinished-", dir=path.parent) as scratch,
    ):
        # The WE system first: then every subject that it has is in the SC system's backup.
        for system in SYSTEMS:
            part = Path(scratch, f"{system}.backup")
            _run(folder, system, "backup", part)
            whole.write(part, part.name, zipfile.ZIP_STORED)
        whole.writestr(archive.MANIFEST, json.dumps(manifest, indent=1))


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
                _run(unfinished, system, "restore", Path(scratch, f"{system}.backup"))
            for system in SYSTEMS:
                shutil.move(unfinished.path / system, folder.path / system)
            # The backup has the users, so no new password is made.
            folder.remember(**asdict(memory) | {"has_told_password": True})


def _kept(settings: dict[str, str]) -> dict[str, str]:
    return {name: " ".join(str(settings.get(name, "")).split()) for name in _KEPT_SETTINGS}


def _is_library_backup(path: Path) -> bool:
    try:
        with archive.opened_zip(path) as whole:
            return bool(archive.manifest_of(whole, path, archive.LIBRARY_FORMAT))
    except InputError:
        return False


def _run(folder: Folder, system: str, command: str, file: Path) -> None:
    arguments = map(str, instance_command(folder.path / system, command, file.resolve()))
    done = subprocess.run(
        list(arguments), env=environment_without_settings(), capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        reason = done.stderr.strip().removeprefix("hikobae: ")
        raise InputError(f"The {command} of the {system.upper()} system failed: {reason}")
