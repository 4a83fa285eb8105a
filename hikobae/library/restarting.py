"""What a library's pages can ask for that is done while its systems are stopped."""

import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hikobae.library import backups
from hikobae.library.addresses import ListenAddress
from hikobae.library.folder import SYSTEMS, Folder
from shared.base import files
from shared.base.errors import HikobaeError, InputError
from shared.base.library_state import Restart


def carry_out(restart: Restart, folder: Folder, place: ListenAddress) -> ListenAddress:
    """Gives the address to start on. After a failure that is the old one, and the pages show the cause."""
    wanted = replace(place, host=restart.host or place.host, base_url=restart.base_url or place.base_url)
    try:
        _wait_until_free(wanted)
        if restart.restores:
            _restore(folder, place)
        if wanted.base_url != folder.base_url:
            backups.run_on(folder, "we", "move_base", wanted.base_url)
    except (HikobaeError, OSError) as error:
        folder.remember(restart_error=str(error))
        return place
    finally:
        folder.uploaded_backup.unlink(missing_ok=True)
    folder.remember(restart_error="")
    return wanted


def _wait_until_free(place: ListenAddress) -> None:
    """A server's own children take a moment to notice that it has ended, and hold its port until then."""
    for _attempt in range(50):
        with suppress(InputError):
            return place.require_free()
        time.sleep(0.2)
    place.require_free()


def _restore(folder: Folder, place: ListenAddress) -> None:
    """Puts the uploaded backup in place of a new library's systems, at the address that the browser is on."""
    with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder.path) as scratch:
        restored = Folder(Path(scratch))
        backups.restore(restored, folder.uploaded_backup)
        if restored.base_url != place.base_url:
            backups.run_on(restored, "we", "move_base", place.base_url)
        restored.change_settings("we", {"HIKOBAE_PROXIES": folder.settings("we").get("HIKOBAE_PROXIES", "")})
        # They are kept, in case a command has put something into them.
        replaced = Path(tempfile.mkdtemp(prefix="before-restore-", dir=folder.path))
        for system in SYSTEMS:
            files.replace(folder.path / system, replaced / system)
            files.replace(restored.path / system, folder.path / system)
        shutil.rmtree(folder.path / "sparql", ignore_errors=True)
        folder.remember(schemes=restored.recall().schemes, has_told_password=True)
