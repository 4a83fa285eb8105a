"""`hikobae library`, started as a user starts it."""

import json
import re
import sys

import psutil
import requests

from tests.support.processes import Process
from tests.support.servers import hikobae

HEADER = "id,title,creator,ndc,url"
ROWS = [f"{n},雨の話 第{n}夜,青木 春,913.6,https://opac.example/books/{n}" for n in range(1, 4)]


def table(path, rows=ROWS):
    path.write_text("\n".join([HEADER, *rows]))
    return path


class Library(Process):
    def command(self):
        return [sys.executable, "-m", "hikobae", "library", self.folder, *map(str, self.arguments)]

    def begin(self, *arguments, wait=True):
        self.arguments = arguments
        self.log.write_text("")
        return self.start(wait)

    def answers(self):
        return "Ctrl-C" in self.output and (self.folder / "library.json").exists()

    @property
    def output(self):
        return self.log.read_text()

    @property
    def places(self):
        return json.loads((self.folder / "library.json").read_text())

    @property
    def password(self):
        return re.search(r"Password: (\S+)", self.output)[1]

    def run(self, system, *arguments, **options):
        return hikobae("--instance", self.folder / system, *arguments, **options)

    def request(self, method, path, headers=None, **options):
        headers = {"Accept": "application/json", **(headers or {})}
        return requests.request(method, self.origin + path, headers=headers, timeout=60, **options)

    def get(self, path, headers=None, **params):
        response = self.request("GET", path, headers, params=params, allow_redirects=False)
        assert response.status_code == 200, response.text
        return response.json()

    def stop(self, signal):
        """Gives its exit status, and the processes that it had."""
        children = psutil.Process(self.process.pid).children(recursive=True)
        self.commands = [each.cmdline() for each in alive(children)]
        self.process.send_signal(signal)
        return self.process.wait(30), children


def alive(processes):
    def is_alive(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(is_alive, processes))
