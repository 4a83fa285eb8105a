"""The files through which a library's pages and the process that runs the library speak to each other."""

import hashlib
import hmac
import json
import socket
import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path

import filelock

from shared.base.errors import InputError
from shared.base.files import write_whole
from shared.base.instance import SECRET_KEY_FILE
from shared.base.messages import phrase

ADMINISTRATOR_NAME = "admin"
MEMORY_LOCK = "remembered.lock"


@dataclass
class SavedOptions:
    """The options and facts that a library remembers from one run to the next."""

    host: str = ""
    port: int = 0
    schemes: dict[str, str] = field(default_factory=dict)  # the SHA-256 of each that went in, by file name
    has_told_password: bool = False
    backup_to: str = ""
    watch: str = ""
    last_backup: str = ""  # when the last good one was made
    backup_error: str = ""
    restart_error: str = ""


@dataclass
class Restart:
    """A page's request to start the library again, with whatever is given here changed."""

    name: str | None = None
    host: str = ""
    base_url: str = ""
    restores: bool = False


class LibraryState:
    """What a library remembers, and what its pages have asked of it."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.announcement = self.path / "library.json"
        self.backup_request = self.path / "backup-wanted"
        self.uploaded_backup = self.path / "uploaded.backup"
        self.own_backups = self.path / "backups"
        self._memory = self.path / "remembered.json"
        self._restart = self.path / "restart.json"

    @property
    def is_library(self) -> bool:
        return self._memory.is_file()

    def recall(self) -> SavedOptions:
        if not self.is_library:
            return SavedOptions()
        with filelock.FileLock(self.path / MEMORY_LOCK):
            return self._read()

    def remember(self, **changes: object) -> None:
        with filelock.FileLock(self.path / MEMORY_LOCK):
            memory = self._read() if self.is_library else SavedOptions()
            write_whole(self._memory, json.dumps(asdict(memory) | changes, indent=2) + "\n")

    def _read(self) -> SavedOptions:
        try:
            return SavedOptions(**json.loads(self._memory.read_bytes()))
        except (OSError, ValueError, TypeError) as error:
            raise InputError(
                f"{self._memory} cannot be read ({error}). To start it afresh, write {{}} in it."
            ) from error

    def ask_for(self, restart: Restart) -> None:
        write_whole(self._restart, json.dumps(asdict(restart)))

    def take_restart(self) -> Restart | None:
        try:
            restart = Restart(**json.loads(self._restart.read_bytes()))
            self._restart.unlink()
        except OSError:
            return None
        return restart

    @property
    def backup_folder(self) -> Path:
        return Path(self.recall().backup_to or self.own_backups)

    @property
    def backup_prefix(self) -> str:
        """Tells this library's backups from those of others in the same folder, which it must not thin."""
        secret = (self.path / "we" / SECRET_KEY_FILE).read_bytes()
        return f"hikobae-{hashlib.sha256(secret).hexdigest()[:6]}-"

    def backups(self) -> list[Path]:
        """Lists the backups that this library has made, the newest first."""
        day, time = "[0-9]" * 4 + "-[0-9][0-9]" * 2, "[0-9]" * 6
        try:
            return sorted(self.backup_folder.glob(f"{self.backup_prefix}{day}-{time}.backup"), reverse=True)
        except OSError:
            return []

    def checked_folders(self, backup_to: str, watch: str) -> dict[str, str]:
        """Makes the two folders if need be, and gives their whole paths. An empty one turns its job off."""
        folders = {
            name: _usable(given, name)
            for name, given in (("backup_to", backup_to), ("watch", watch))
            if given
        }
        if watched := folders.get("watch"):
            ours = (self.path, folders.get("backup_to", self.path))
            if watched.is_relative_to(self.path) or any(each.is_relative_to(watched) for each in ours):
                message = phrase("The watched folder must be apart from the library's data and its backups.")
                raise InputError(message, field="watch")
        memory = self.recall()
        for name, folder in folders.items():
            # One that was chosen before may be on a drive that is unplugged now.
            if str(folder) != getattr(memory, name):
                _make(folder, name)
        return {"backup_to": "", "watch": ""} | {name: str(folder) for name, folder in folders.items()}


def _usable(given: str, name: str) -> Path:
    try:
        return Path(given).resolve()
    except (OSError, ValueError) as error:
        raise _refusal(given, error, name) from error


def _make(folder: Path, name: str) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if name == "backup_to":
            tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise _refusal(folder, error, name) from error


def _refusal(folder: object, error: Exception, name: str) -> InputError:
    cause = getattr(error, "strerror", None) or error
    return InputError(phrase("%(folder)s cannot be used: %(cause)s", folder=folder, cause=cause), field=name)


def owner_key(library_key: str, purpose: str) -> str:
    """Gives the secret that opens one of the owner's pages during one run of the library."""
    return hmac.new(library_key.encode(), f"owner {purpose}".encode(), "sha256").hexdigest()


def is_this_machine(host: str) -> bool:
    """Whether a name or an address is one of this machine's, as only those can be bound."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            probe.bind((host, 0))
            return probe.getsockname()[0] not in ("0.0.0.0", "::")
    except (OSError, UnicodeError, TypeError):
        return False
