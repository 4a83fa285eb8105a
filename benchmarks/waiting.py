"""How long a cataloguer's writes and sign-ins take at an SC system, while something else is going on."""

import re
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from threading import Event

import requests

from benchmarks.subjects import HIKOBAE

_USER, _PASSWORD = "cataloguer", "a benchmark's password"


class Cataloguer:
    def __init__(self, instance: Path, url: str) -> None:
        def run(*arguments: str) -> str:
            command = [*HIKOBAE, "--instance", str(instance), *arguments]
            return subprocess.run(command, input=_PASSWORD, text=True, capture_output=True, check=True).stdout

        run("user", _USER, "--password")
        self.url, self.headers = url, {"Authorization": f"Token {run('token', _USER).strip()}"}
        self._send("POST", "/schemes", code="local", title="Local")

    def _send(self, method: str, path: str, **body: str) -> None:
        requests.request(
            method, self.url + path, json=body, headers=self.headers, timeout=120
        ).raise_for_status()

    def write(self) -> None:
        self._send("PATCH", "/schemes/local", title=f"Local {time.time_ns()}")

    def sign_in(self) -> None:
        with requests.Session() as browser:
            (token,) = set(
                re.findall('csrfmiddlewaretoken" value="(.*?)"', browser.get(f"{self.url}/sign-in").text)
            )
            form = {"username": _USER, "password": _PASSWORD, "csrfmiddlewaretoken": token}
            if (
                status := browser.post(f"{self.url}/sign-in", form, allow_redirects=False).status_code
            ) != 302:
                raise SystemExit(f"Signing in: HTTP {status}")

    @contextmanager
    def at_work(self) -> Iterator[dict[str, list[float]]]:
        """Gives the seconds that each act took, once the block has ended."""
        times: dict[str, list[float]] = {"Write": [], "Sign-in": []}
        stop = Event()

        def repeat(act: Callable[[], None], taken: list[float], pause: float) -> None:
            while not (taken and stop.wait(pause)):
                started = time.perf_counter()
                act()
                taken.append(time.perf_counter() - started)

        with ThreadPoolExecutor() as pool:
            acts = [
                pool.submit(repeat, self.write, times["Write"], 0.5),
                pool.submit(repeat, self.sign_in, times["Sign-in"], 4),
            ]
            try:
                yield times
            finally:
                stop.set()
            for each in acts:
                each.result()
