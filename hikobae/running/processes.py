"""Child processes, which all end when their parent does."""

import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hikobae.running import lifetime
from shared.base.errors import HikobaeError
from shared.base.instance import SETTINGS

if sys.platform == "win32":
    _HANG_UP = signal.SIGBREAK  # Ctrl-Break, or its window was closed
else:
    _HANG_UP = signal.SIGHUP
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, _HANG_UP)
QUERY_SECONDS = 10
MAX_LOG_BYTES = 20 * 1024 * 1024


def module_command(module: str, *arguments: object) -> list[object]:
    return [sys.executable, "-P", "-m", module, *arguments]


def instance_command(folder: Path, *arguments: object) -> list[object]:
    return module_command("hikobae", "--instance", folder, *arguments)


def engine_command(port: int, *options: object) -> list[object]:
    oxigraph = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or shutil.which("oxigraph")
    if oxigraph is None:
        raise HikobaeError("The oxigraph command is missing. It comes with the Python package oxigraph.")
    address = f"127.0.0.1:{port}"
    return [
        oxigraph,
        "serve",
        "--bind",
        address,
        "--union-default-graph",
        "--timeout-s",
        QUERY_SECONDS,
        *options,
    ]


def environment_without_settings(kept: Collection[str] = ()) -> dict[str, str]:
    """A DATABASE_URL meant for something else would have the systems share one database."""
    unwanted = {*SETTINGS, "DJANGO_SETTINGS_MODULE", "HIKOBAE_INSTANCE"} - set(kept)
    return {name: value for name, value in os.environ.items() if name not in unwanted}


@contextmanager
def until_told_to_stop(stop: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C or SIGTERM ends the block quietly. However it ends, `stop` runs, and is not interrupted."""
    # Under nohup, a hang-up is to be ignored.
    heeded = [n for n in _STOP_SIGNALS if n != _HANG_UP or signal.getsignal(n) != signal.SIG_IGN]
    for number in heeded:
        signal.signal(number, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            yield
    finally:
        for number in heeded:
            signal.signal(number, signal.SIG_IGN)
        stop()


class Processes:
    """Starts child processes, keeps their logs and stops them together."""

    def __init__(self, folder: Path, environment: Mapping[str, str]) -> None:
        self._logs = folder / "logs"
        self._logs.mkdir(exist_ok=True)
        self._environment = {**environment, "PYTHONIOENCODING": "utf-8"}  # of the logs
        self._began = time.monotonic()
        self._started: list[subprocess.Popen[bytes]] = []
        self._servers: dict[str, subprocess.Popen[bytes]] = {}
        self.shorten_logs()

    def say(self, message: str) -> None:
        print(f"[{time.monotonic() - self._began:5.1f} s] {message}", file=sys.stderr, flush=True)

    def start(
        self, name: str, command: Sequence[object], *, shown: bool = False, orders: str | None = ""
    ) -> subprocess.Popen[bytes]:
        """Starts a child whose output goes to its log, or if `shown` to ours. With no orders, it waits for `send`."""
        with (self._logs / f"{name}.log").open("ab") as log:
            output = sys.stderr if shown else log
            process = subprocess.Popen(
                list(map(str, command)),
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
                env=self._environment,
                preexec_fn=lifetime.before_start(),
            )
        lifetime.after_start(process.pid)
        self._started.append(process)
        if orders is not None:
            self.send(process, orders)
        return process

    @staticmethod
    def send(process: subprocess.Popen[bytes], orders: str) -> None:
        """Writes all of a child's standard input."""
        assert process.stdin
        # A child that has ended gives a broken pipe, or on Windows an invalid argument.
        with suppress(OSError), process.stdin:
            process.stdin.write(orders.encode())

    def prepare(self, orders: Mapping[str, Mapping[str, Any]]) -> None:
        """Sets the instances up side by side. Each one's orders are its folder and the arguments of `load_initial_data`."""
        command = module_command("hikobae.running.prepare")
        running = {name: self.start(name, command, orders=json.dumps(orders[name])) for name in orders}
        for name, process in running.items():
            if process.wait():
                raise self.failure(name, "could not be set up")

    def serve(self, name: str, command: Sequence[object]) -> None:
        self._servers[name] = self.start(name, command)

    def failure(self, name: str, what: str) -> HikobaeError:
        log = self._logs / f"{name}.log"
        ending = "\n".join(log.read_text(encoding="utf-8", errors="replace").splitlines()[-10:])
        return HikobaeError(f"{name} {what}. The end of {log}:\n{ending}")

    def wait_until(self, condition: Callable[[], bool]) -> None:
        while not condition():
            for name in self.newly_stopped():
                raise self.failure(name, "has stopped")
            time.sleep(0.2)

    def newly_stopped(self) -> list[str]:
        stopped = [name for name, process in self._servers.items() if process.poll() is not None]
        for name in stopped:
            del self._servers[name]
        return stopped

    def shorten_logs(self) -> None:
        """Keeps one older part of each. The servers append, so they carry on at the new end, except on Windows."""
        if sys.platform == "win32" and self._started:
            return
        for log in self._logs.glob("*.log"):
            with suppress(OSError):
                if log.stat().st_size > MAX_LOG_BYTES:
                    shutil.copy(log, log.with_suffix(".log.1"))
                    os.truncate(log, 0)

    def stop(self) -> None:
        for process in self._started:
            process.terminate()
        ends_at = time.monotonic() + 8
        for process in self._started:
            try:
                process.wait(max(ends_at - time.monotonic(), 0.1))
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
