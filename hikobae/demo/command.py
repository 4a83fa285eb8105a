import argparse
import json
import secrets
import socket
import sys
import time
from pathlib import Path
from typing import Any

from hikobae.demo.examples import answer_a_question, enter_examples
from hikobae.demo.plan import PORTS, plan
from hikobae.init import write_instance
from hikobae.running.processes import (
    Processes,
    engine_command,
    environment_without_settings,
    instance_command,
    until_told_to_stop,
)
from hikobae.running.readiness import ReadinessCheck
from shared.base.errors import InputError
from shared.base.files import write_whole
from shared.base.instance import SETTINGS_FILE

USER = "demo"


def _port(value: str) -> int:
    if not value.isdecimal() or not 0 < int(value) <= 65536 - PORTS:
        raise argparse.ArgumentTypeError(f"{value!r} is not a port with {PORTS - 1} more above it")
    return int(value)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dir", type=Path, default=Path("hikobae-demo"), help="where its data stays between runs"
    )
    parser.add_argument(
        "--port", type=_port, default=8800, metavar="N", help="the first port (default: 8800)"
    )
    files: dict[str, Any] = {"type": Path, "action": "append", "default": [], "metavar": "FILE"}
    parser.add_argument("--catalogue", **files, help="goes into the hub and library A")
    parser.add_argument(
        "--scheme", **files, help="goes into the second SC system, in place of its NDC excerpt"
    )


def run(options: argparse.Namespace) -> int:
    demo = Demo(options.dir.resolve(), options.port, options.catalogue, options.scheme)
    with until_told_to_stop(demo.stop):
        demo.start()
        while True:
            time.sleep(1)
            # One member going down is a thing to try in a demo, so the rest go on.
            for name in demo.processes.newly_stopped():
                print(f"{name} has stopped. The others go on.", file=sys.stderr)
    return 0


class Demo:
    """Starts and stops the systems of the demo federation."""

    def __init__(self, folder: Path, port: int, catalogues: list[Path], schemes: list[Path]) -> None:
        self.folder, self.catalogues, self.schemes = folder, catalogues, schemes
        self.members = plan(port, with_ndc_excerpt=not schemes)
        self.systems = [member for member in self.members.values() if member.system != "sparql"]
        self.password, self.token = secrets.token_urlsafe(12), secrets.token_hex(20)
        self._check()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self.processes = Processes(
                folder, environment_without_settings() | {"HIKOBAE_WEB_PROCESSES": "1"}
            )
        except OSError as error:
            raise InputError(f"{folder}: {error.strerror}") from error

    def _check(self) -> None:
        for path in (*self.catalogues, *self.schemes):
            if not path.is_file():
                raise InputError(f"{path}: there is no such file")
        for member in self.members.values():
            try:
                socket.create_server(("127.0.0.1", member.port)).close()
            except OSError as error:
                raise InputError(
                    f"Port {member.port} is not free. Choose another range with --port."
                ) from error
            settings = self.folder / member.key / SETTINGS_FILE
            if settings.exists() and f"={member.url}\n" not in settings.read_text(encoding="utf-8"):
                raise InputError(
                    f"{self.folder} holds a demo on other ports. Give its --port, or another --dir."
                )

    def start(self) -> None:
        (self.folder / "demo.json").unlink(missing_ok=True)
        self.processes.say(f"Setting up five systems in {self.folder}")
        self._prepare()
        self.processes.say("Starting them, and the SPARQL engine")
        self._serve()
        self._import("ndc", self.schemes)
        engine = self.members["sparql"].url
        started = [ReadinessCheck(member.url, member.url, engine, engine) for member in self.systems]
        self.processes.wait_until(lambda: all(map(ReadinessCheck.health, started)))
        self.processes.say("Entering the thesis's examples")
        enter_examples(self.members, self.token)
        self._share()
        self._import("hub", self.catalogues)
        self._import("a", self.catalogues)
        self.processes.say("Waiting for the search indexes and the SPARQL engine")
        self.processes.wait_until(lambda: all(map(ReadinessCheck.has_caught_up, started)))
        self.processes.say("Ready")
        self._announce()

    def _prepare(self) -> None:
        orders = {}
        for member in self.systems:
            folder = self.folder / member.key
            if not (folder / SETTINGS_FILE).exists():
                write_instance(member.system, folder, member.url, member.name)
            # Fixtures go in once, so that what was edited or deleted in an earlier run stays so.
            files = [] if (self.folder / "prepared").exists() else list(map(str, member.files))
            account = {"user": USER, "password": self.password, "token": self.token}
            orders[member.key] = {"folder": str(folder), **account, "links": member.links, "files": files}
        self.processes.prepare(orders)
        (self.folder / "prepared").touch()

    def _serve(self) -> None:
        # In memory: it is only a copy, and each system reloads its graph.
        self.processes.serve("sparql", engine_command(self.members["sparql"].port))
        for member in self.systems:
            self.processes.serve(member.key, instance_command(self.folder / member.key, "serve"))

    def _import(self, key: str, files: list[Path]) -> None:
        if files:
            self.processes.say(
                f"Importing {', '.join(path.name for path in files)} into {self.members[key].name}"
            )
            command = instance_command(self.folder / key, "import", *(path.resolve() for path in files))
            if self.processes.start(key, command, shown=True).wait():
                raise InputError("The demo stops, because that import failed.")

    def _share(self) -> None:
        """Gives both libraries books with copies, matches A with B, and has B answer a question that A has too."""
        if (self.folder / "shared").exists():
            return
        exports = {key: member.export for key, member in self.members.items() if member.export}
        self.processes.say("Matching library A with library B")
        for key, file in exports.items():
            for target in ("hub", key):
                self._run(target, "import", file)
        self._run("a", "match_peer", self.members["b"].url)
        answer_a_question(self.members, self.token)
        (self.folder / "shared").touch()

    def _run(self, key: str, *arguments: str | Path) -> None:
        if self.processes.start(key, instance_command(self.folder / key, *arguments)).wait():
            raise InputError(f"The demo stops, because {arguments[0]} failed. Its log is in {self.folder}.")

    def _announce(self) -> None:
        url = {key: member.url for key, member in self.members.items()}
        places = {"we": [url["a"], url["b"]], "sc": [url["textbook"], url["ndc"]], "hub": url["hub"]}
        lines = [f"  {member.url:24}{member.name}" for member in self.systems]
        lines += [
            f"  {url['sparql'] + '/query'}  SPARQL",
            "",
            f"  User: {USER}",
            f"  Password: {self.password}",
            "",
        ]
        lines += [
            f"Start at {url['a']}. The API token is in {self.folder / 'demo.json'}. Ctrl-C stops everything."
        ]
        print("", *lines, sep="\n", flush=True)
        content = {**places, "sparql": f"{url['sparql']}/query", "token": self.token}
        write_whole(self.folder / "demo.json", json.dumps(content, indent=2) + "\n", private=True)

    def stop(self) -> None:
        (self.folder / "demo.json").unlink(missing_ok=True)
        self.processes.stop()
