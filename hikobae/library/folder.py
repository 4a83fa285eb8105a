"""A library's folder: two ordinary instances, and what is remembered from one run to the next."""

import shlex
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import filelock

from hikobae.init import write_instance
from shared.base import files
from shared.base.drives import is_on_a_network_drive
from shared.base.errors import InputError
from shared.base.instance import OWN_RULES_FILE, SC_PATH, SETTINGS_FILE, change_settings, read_settings
from shared.base.library_state import MEMORY_LOCK, LibraryState

SYSTEMS = ("we", "sc")
# They mean the same for both systems. The SC system takes them from the WE system.
COMMON_SETTINGS = (
    "HIKOBAE_NAME",
    "HIKOBAE_LANGUAGE",
    "HIKOBAE_TIME_ZONE",
    "HIKOBAE_EXTRA_HOSTS",
    "HIKOBAE_LOG_LEVEL",
    "HIKOBAE_CONTACT",
)
_LOCK = "running.lock"
_NOT_CONTENT = {_LOCK, MEMORY_LOCK, "remembered.json.part", "desktop.ini", "lost+found", ".DS_Store"}


class AlreadyRunning(InputError):
    """Another process is running the library."""


class Folder(LibraryState):
    """Reads and writes the folder that holds a library."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._as_given = path
        self.first_password = self.path / "first-password.txt"
        self.reset_page = self.path / "reset-password.html"
        self.start_url = self.path / "start-url.txt"

    def __str__(self) -> str:
        """Gives the folder's path as it is typed in a command."""
        return shlex.quote(str(self._as_given))

    def require_library_or_nothing(self) -> None:
        try:
            if not self.is_library and is_on_a_network_drive(self.path):
                raise InputError(
                    f"{self} is on a network drive, where its databases could be damaged. "
                    "Name a folder on this machine's own disk. Backups may go to the network."
                )
            if self.is_library or not self.path.exists():
                return
            if not self.path.is_dir():
                raise InputError(
                    f"{self} is a file. Name the library's folder first: hikobae library DIR FILE"
                )
            if (self.path / SETTINGS_FILE).exists():
                raise InputError(
                    f"{self} is one instance, not a library. Run: hikobae --instance {self} serve"
                )
            if others := sorted(
                {each.name for each in self.path.iterdir() if not each.match(".unfinished-*")}
                - {*_NOT_CONTENT, OWN_RULES_FILE}
            ):
                raise InputError(
                    f"{self} is not a library, and holds {others[0]}. Name a new or empty folder."
                )
        except OSError as error:
            raise InputError(f"{self}: {error.strerror}") from error

    @contextmanager
    def held(self) -> Iterator[None]:
        """Makes the folder if need be, and keeps a second run out of it."""
        with ExitStack() as stack:
            try:
                self.path.mkdir(parents=True, exist_ok=True)
                stack.enter_context(filelock.FileLock(self.path / _LOCK).acquire(blocking=False))
            except filelock.Timeout as error:
                raise AlreadyRunning(
                    f"{self} is already running. Stop it first, or load a newer file while it runs: "
                    f"hikobae --instance {self}/we import FILE"
                ) from error
            except OSError as error:
                raise InputError(f"{self}: {error.strerror}") from error
            yield

    def settings(self, system: str) -> dict[str, str]:
        path = self.path / system / SETTINGS_FILE
        return read_settings(path) if path.exists() else {}

    def change_settings(self, system: str, changes: dict[str, str]) -> None:
        change_settings(self.path / system / SETTINGS_FILE, changes)

    @property
    def base_url(self) -> str:
        return self.settings("we").get("HIKOBAE_BASE_URL", "").rstrip("/")

    @property
    def has_just_moved(self) -> bool:
        """`move_base` was run on the WE system, and the SC system has yet to follow."""
        of_subjects = self.settings("sc").get("HIKOBAE_BASE_URL", "")
        return bool(of_subjects) and of_subjects != self.base_url + SC_PATH

    def make_instances(self, base_url: str) -> None:
        """Makes the instances that are not there yet. Each appears whole, so a first run can be cut short anywhere."""
        settings = {
            # Only a proxy can give it an https address.
            "we": {"HIKOBAE_PROXIES": "1" if base_url.startswith("https:") else ""},
            "sc": {"HIKOBAE_PROXIES": "1", "HIKOBAE_WEB_PROCESSES": "1"},
        }
        for system, url in (("we", base_url), ("sc", base_url + SC_PATH)):
            if not (self.path / system).exists():
                unfinished = self.path / f"{system}.part"
                shutil.rmtree(unfinished, ignore_errors=True)
                write_instance(system, unfinished, url)
                change_settings(unfinished / SETTINGS_FILE, settings[system])
                files.replace(unfinished, self.path / system)
