"""Starts a library's backup each day, and when a page asks for one."""

import math
import time
from subprocess import Popen

from hikobae.library import daily_backups
from hikobae.library.folder import Folder
from hikobae.running.processes import Processes, module_command

_SECONDS_BETWEEN_LOOKS = 600  # at the folder, which may be on a slow drive or on none


class BackupSchedule:
    """Runs one backup at a time."""

    def __init__(self, folder: Folder, processes: Processes) -> None:
        self._folder, self._processes = folder, processes
        self._running: Popen[bytes] | None = None
        self._looked_at = -math.inf
        self._answered = 0

    def advance(self) -> bool:
        """Does what is due, and says whether a backup is still being made."""
        if self._running and self._running.poll() is not None:
            if self._running.returncode:
                self._note_failure()
            self._running = None
            if self._asked_at() == self._answered:  # or one was asked for meanwhile, with later changes
                self._folder.backup_request.unlink(missing_ok=True)
        elif not self._running and (self._folder.backup_request.exists() or self._is_due()):
            self._folder.backup_request.touch()  # so that the page shows it
            self._answered = self._asked_at()
            command = module_command("hikobae.library.backup_process", self._folder.path)
            self._running = self._processes.start("backup", command)
        return self._folder.backup_request.exists()

    def _asked_at(self) -> int:
        request = self._folder.backup_request
        return request.stat().st_mtime_ns if request.exists() else 0

    def _is_due(self) -> bool:
        if abs(time.time() - self._looked_at) < _SECONDS_BETWEEN_LOOKS:
            return False
        self._looked_at = time.time()
        return daily_backups.is_due(self._folder)

    def _note_failure(self) -> None:
        cause = self._folder.recall().backup_error or str(self._processes.failure("backup", "has stopped"))
        self._folder.remember(backup_error=cause)
        self._processes.say(f"The backup failed: {cause}")
