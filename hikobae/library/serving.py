"""One run of a library: set up, start, import, announce, and keep running."""

import hashlib
import json
import secrets
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import Popen
from typing import Any

from hikobae.library import owner_pages, restarting
from hikobae.library.addresses import LOOPBACK, ListenAddress, Parts
from hikobae.library.backup_schedule import BackupSchedule
from hikobae.library.folder import COMMON_SETTINGS, SYSTEMS, Folder
from hikobae.running.processes import (
    Processes,
    engine_command,
    environment_without_settings,
    instance_command,
)
from hikobae.running.readiness import ReadinessCheck
from shared.base.drives import is_on_a_network_drive
from shared.base.errors import InputError
from shared.base.files import write_whole
from shared.base.library_state import ADMINISTRATOR_NAME, Restart

THROTTLE_SETTING = "HIKOBAE_COSTLY_PER_MINUTE"
# A part that stops this often within a minute is not started again.
MAX_STOPS = 3


class Library:
    """Sets a library's systems up, starts them, imports its files and keeps them running."""

    def __init__(self, folder: Folder, place: ListenAddress, *, makes_administrator: bool = True) -> None:
        self.folder, self._makes_administrator = folder, makes_administrator
        self._key = secrets.token_urlsafe()
        self._plan(place)

    def _plan(self, place: ListenAddress) -> None:
        folder, self.place, self.parts = self.folder, place, Parts(place)
        folder.announcement.unlink(missing_ok=True)
        owner_pages.remove(folder)
        folder.remember(host=place.host, port=place.port)
        # Not written into the SC system's file, where a number of its own may stand.
        throttle = {name: value for name, value in folder.settings("we").items() if name == THROTTLE_SETTING}
        environment = throttle | environment_without_settings(kept=(*COMMON_SETTINGS, THROTTLE_SETTING))
        self.processes = Processes(folder.path, environment | {"HIKOBAE_LIBRARY_KEY": self._key})
        self._backups = BackupSchedule(folder, self.processes)
        urls, local = self.parts.urls, self.parts.local_urls
        self._started = [
            ReadinessCheck(urls[each], local[each], urls["sparql"], local["sparql"]) for each in SYSTEMS
        ]
        self._commands = {
            "sparql": engine_command(self.parts.engine_port, "--location", folder.path / "sparql"),
            "sc": instance_command(folder.path / "sc", "serve", "--bind", f"{LOOPBACK}:{self.parts.sc_port}"),
            "we": instance_command(folder.path / "we", "serve", "--bind", place.bind),
        }

    def start(self, name: str | None = None) -> None:
        self.processes.say(f"Setting up {self.folder}")
        if is_on_a_network_drive(self.folder.path):
            self.processes.say(
                "It is on a network drive, where its databases can be damaged. Move it to this machine."
            )
        self.folder.make_instances(self.place.base_url)
        self._write_settings(name)
        if self.folder.has_just_moved:
            moving = instance_command(self.folder.path / "sc", "move_base", self.parts.urls["sc"])
            if self.processes.start("sc", moving).wait():
                raise self.processes.failure("sc", "could not be moved")
        self._prepare()
        self.processes.say(f"Starting on {self.place.bind}")
        for part, command in self._commands.items():
            self.processes.serve(part, command)

    def _write_settings(self, name: str | None) -> None:
        """Writes the settings in the instances' own files, so that any command run on them reaches the other parts too."""
        named = {} if name is None else {"HIKOBAE_NAME": " ".join(name.split())}
        self.folder.change_settings("we", named | {"HIKOBAE_ROUTES": self.parts.routes("sc", "sparql")})
        common = {setting: self.folder.settings("we").get(setting, "") for setting in COMMON_SETTINGS}
        self.folder.change_settings("sc", common | {"HIKOBAE_ROUTES": self.parts.routes("we", "sparql")})

    def _prepare(self) -> None:
        urls, path = self.parts.urls, self.folder.path
        engine = ("sparql", urls["sparql"], "Oxigraph")
        orders: dict[str, dict[str, Any]] = {
            "we": {"folder": str(path / "we"), "links": [("sc", urls["sc"], ""), engine]},
            "sc": {"folder": str(path / "sc"), "links": [("peer", urls["we"], ""), engine]},
        }
        former = self.folder.settings("we").get("HIKOBAE_FORMER_BASE_URLS", "").split()
        orders["sc"]["moves"] = [(url, urls["we"]) for url in former]
        password_file = self.folder.first_password
        if not self._makes_administrator or self.folder.recall().has_told_password or password_file.exists():
            self.processes.prepare(orders)
            return
        # Letters and digits, so that a double click selects all of it.
        password = "".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(20))
        orders["we"] |= {"user": ADMINISTRATOR_NAME, "password": password}
        self.processes.prepare(orders)
        write_whole(password_file, f"{password}\n", private=True)

    def _import_schemes(self, files: Sequence[Path], *, dry_run: bool) -> None:
        """Imports all of the files or none, since one scheme may be spread over several."""
        known = self.folder.recall().schemes
        digests = [(path.name, _digest(path)) for path in files]
        if files and all(digest in known.values() for _name, digest in digests):
            self.processes.say(f"Already imported, and unchanged: {_names(files)}")
        elif files:
            self._finish_import(self._start_import("sc", files, ["--dry-run"] if dry_run else []), files)
            if not dry_run:
                self.folder.remember(schemes=known | dict(digests))

    def import_files(
        self, schemes: Sequence[Path], catalogues: Sequence[Path], options: Sequence[str], *, dry_run: bool
    ) -> None:
        """Imports the schemes, and then the catalogues, which are read and grouped meanwhile on another core."""
        held = self._start_import("we", catalogues, [*options, "--held"]) if catalogues else None
        self._import_schemes(schemes, dry_run=dry_run)
        self.wait_until_answering()
        if held:
            self._finish_import(held, catalogues)

    def wait_until_answering(self) -> None:
        self.processes.wait_until(lambda: all(map(ReadinessCheck.health, self._started)))
        owner_pages.write(self.folder, self.place.browser_url, self._key)

    def _start_import(self, system: str, files: Sequence[Path], options: Sequence[str]) -> Popen[bytes]:
        command = instance_command(self.folder.path / system, "import", *options, "--", *files)
        return self.processes.start(system, command, shown=True, orders=None)

    def _finish_import(self, process: Popen[bytes], files: Sequence[Path]) -> None:
        self.processes.say(f"Importing {_names(files)}")
        self.processes.send(process, "go\n")
        if process.wait():
            raise InputError(
                f"The import of {_names(files)} failed, as is told above. What the library held is still there. "
                f"Mend the file and run this again, or serve without it: hikobae library {self.folder}"
            )

    def announce_when_ready(self) -> None:
        self.processes.say("Waiting for the search indexes and the SPARQL engine")
        self.processes.wait_until(lambda: all(map(ReadinessCheck.has_caught_up, self._started)))
        self.processes.wait_until(lambda: not self._backups.advance())
        self.processes.say("Ready")
        we, sc = self.parts.urls["we"], self.parts.urls["sc"]
        if self._makes_administrator:
            self._print_addresses(we, sc)
        places = {"we": we, "sc": sc, "sparql": f"{we}/sparql"}
        write_whole(self.folder.announcement, json.dumps(places, indent=2) + "\n")

    def _print_addresses(self, we: str, sc: str) -> None:
        lines = [f"  Catalogue: {we}", f"  Subjects:  {sc}", f"  SPARQL:    {we}/sparql"]
        if not f"{we}/".startswith(f"{self.place.local_origin}/"):
            lines.append(f"  It listens on {self.place.bind}. That is where a proxy must pass requests.")
        lines += ["", f"Sign in at {we}/sign-in", *self._how_to_sign_in(), ""]
        lines += [f"Upload a file at {we}/imports. Ctrl-C stops everything."]
        print("", *lines, sep="\n", flush=True)
        self.folder.remember(has_told_password=True)

    def _how_to_sign_in(self) -> list[str]:
        file, lines = self.folder.first_password, []
        if not self.folder.recall().has_told_password:
            lines += [f"  User: {ADMINISTRATOR_NAME}", f"  Password: {file.read_text().strip()}"]
        if file.exists():
            lines.append(
                f"  The first password of {ADMINISTRATOR_NAME} is in {file}. Change it, then delete that file."
            )
        return [
            *lines,
            f"  To set a new one: hikobae --instance {self.folder}/we user {ADMINISTRATOR_NAME} --password",
        ]

    def keep_running(self) -> None:
        stops: dict[str, list[float]] = {part: [] for part in self._commands}
        while True:
            time.sleep(1)
            self.processes.shorten_logs()
            self._backups.advance()
            if restart := self.folder.take_restart():
                self._restart(restart)
            for part in self.processes.newly_stopped():
                now = time.monotonic()
                stops[part] = [*(moment for moment in stops[part] if moment > now - 60), now]
                if len(stops[part]) > MAX_STOPS:
                    raise self.processes.failure(part, "keeps stopping")
                self.processes.say(f"{part} has stopped, and is started again")
                # Its workers take a moment to notice, and hold its port until then.
                time.sleep(2 * len(stops[part]) - 1)
                self.processes.serve(part, self._commands[part])

    def _restart(self, restart: Restart) -> None:
        time.sleep(1)  # for the page that asked to reach the browser, with its style and script
        self.stop()
        self._plan(restarting.carry_out(restart, self.folder, self.place))
        self.start(restart.name)
        self.wait_until_answering()
        self.announce_when_ready()

    def stop(self) -> None:
        self.folder.announcement.unlink(missing_ok=True)
        owner_pages.remove(self.folder)
        self.processes.stop()
        # Another program may get those ports.
        for system in SYSTEMS:
            with suppress(OSError, UnicodeError):
                self.folder.change_settings(system, {"HIKOBAE_ROUTES": ""})


def _names(files: Sequence[Path]) -> str:
    return ", ".join(path.name for path in files)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
