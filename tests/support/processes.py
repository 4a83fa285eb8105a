"""A server as a process on loopback, and waiting for it."""

import os
import secrets
import signal
import socket
import subprocess
import time
from contextlib import suppress

import requests

from shared.base.instance import SETTINGS


def clean_environment(**extra):
    # With no bytecode kept, each of the many processes would compile the whole project again.
    ours = {*SETTINGS, "HIKOBAE_INSTANCE", "DJANGO_SETTINGS_MODULE", "PYTHONDONTWRITEBYTECODE"}
    return {name: value for name, value in os.environ.items() if name not in ours} | extra


def free_port():
    """Below the ports that outgoing connections take, so that it is still free when its server starts."""
    while True:
        with (
            suppress(OSError),
            socket.create_server(("127.0.0.1", 10000 + secrets.randbelow(10000))) as listener,
        ):
            return listener.getsockname()[1]


def eventually(condition, seconds=30):
    """Polls until the condition gives something true, and returns that."""
    ends_at = time.monotonic() + seconds
    while time.monotonic() < ends_at:
        with suppress(requests.ConnectionError):
            if result := condition():
                return result
        time.sleep(0.1)
    result = condition()
    assert result, f"still not so after {seconds} s"
    return result


class Process:
    path = ""
    ready_path = "/"

    def __init__(self, folder, port=None):
        self.folder = folder
        self.port = port or free_port()
        self.origin = f"http://127.0.0.1:{self.port}"
        self.url = self.origin + self.path
        self.log = folder.with_suffix(".log")
        self.env = {}
        self.process = None

    def start(self, wait=True, **options):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command(),
                stdout=log,
                stderr=log,
                env=clean_environment(**self.env),
                start_new_session=True,
                **options,
            )
        return self.wait() if wait else self

    def answers(self):
        return requests.get(self.origin + self.ready_path, timeout=120).ok

    def wait(self):
        def ready():
            assert self.process.poll() is None, self.log.read_text()
            return self.answers()

        eventually(ready, 120)
        return self

    def kill(self):
        """kill -9, of the process and its children."""
        if self.process:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None
