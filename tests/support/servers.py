"""Real instances and a real SPARQL engine, as processes on loopback: embedded, or on the stack."""

import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest
import requests

from hikobae.init import write_instance
from tests.stack import postgres
from tests.stack.fuseki import Fuseki
from tests.support.processes import Process, clean_environment, eventually, free_port
from tests.support.sparql import SparqlEngine, select
from tests.support.storage import ON_STACK, SPARQL_CREDENTIALS, Embedded, Stack

__all__ = ["Process", "SparqlEngine", "clean_environment", "eventually", "free_port", "select"]

USER, PASSWORD, TOKEN = "tester", "a-password-for-tests", "a-token-for-tests"
_ADD_USER = f"""
from django.db import connection
from shared.services.accounts.models import Token
from shared.services.accounts.users import save_user
Token.issue(save_user({USER!r}, role="administrator", password={PASSWORD!r}), {TOKEN!r})
connection.close()
"""


def _command(*arguments):
    return [sys.executable, "-m", "hikobae", *map(str, arguments)]


def hikobae(*arguments, check=True, env=None, **options):
    done = subprocess.run(
        _command(*arguments), capture_output=True, text=True, env=clean_environment(**env or {}), **options
    )
    assert not check or done.returncode == 0, done.stderr
    return done


class Server(Process):
    ready_path = "/health"

    def command(self):
        return _command("--instance", self.folder, "serve", "--bind", f"127.0.0.1:{self.port}")

    def run(self, *arguments, **options):
        return hikobae("--instance", self.folder, *arguments, env=self.env, **options)

    def begin(self, *arguments):
        """A command that runs on meanwhile."""
        return subprocess.Popen(
            _command("--instance", self.folder, *arguments), env=clean_environment(**self.env)
        )

    def request(self, method, path, body=None, headers=None, **options):
        headers = {"Authorization": f"Token {TOKEN}", "Accept": "application/json", **(headers or {})}
        url = path if path.startswith("http") else self.url + path
        return requests.request(method, url, json=body, headers=headers, timeout=60, **options)

    def call(self, method, path, body=None, **options):
        """The JSON of a request that must succeed."""
        response = self.request(method, path, body, **options)
        assert response.ok, response.text
        return response.json() if response.content else None

    def get(self, path, **params):
        return self.call("GET", path, params=params)

    def post(self, path, **body):
        return self.call("POST", path, body)

    def link(self, **others):
        """Links several at once, by kind, in one process."""
        calls = "".join(f"link({kind!r}, {other.url!r});" for kind, other in others.items())
        self.run("shell", "-c", f"from shared.services.links.linking import link; {calls}")

    def sql(self, statement):
        """The rows of a statement on its database, whichever that is."""
        if "DATABASE_URL" in self.env:
            return postgres.execute(self.env["DATABASE_URL"], statement)
        with closing(sqlite3.connect(self.folder / "database.sqlite3", timeout=60)) as database, database:
            return database.execute(statement).fetchall()

    def caught_up(self):
        """Waits until search and the SPARQL engine have every change."""

        def is_so():
            health = self.get("/health")
            return not any(part.get("behind") for part in [health["search"], *health["links"]])

        eventually(is_so, 60)
        return self


class Servers:
    """Makes servers, not yet started, each with the administrator USER and the token TOKEN."""

    def __init__(self, folder, storage, template):
        self.folder, self._storage, self._template = folder, storage, template
        self._made, self._stored = [], []

    def system(self, kind, name="", *, base_url=None, port=None, empty=False, embedded=False):
        """An `empty` one has no user and no tables yet. An `embedded` one is so even on the stack."""
        server = self.add(Server(self.folder / f"{kind}-{len(self._made)}", port))
        write_instance(kind, server.folder, base_url or server.url, name)
        server.env = {"HIKOBAE_WEB_PROCESSES": "1"}
        storage = Embedded() if embedded else self._storage
        storage.give(server, None if empty else self._template(kind, storage))
        self._stored.append((storage, server))
        return server

    def second_process(self, server):
        """Another `serve` of the same instance, on a port of its own."""
        other = self.add(Server(server.folder))
        other.env = dict(server.env)
        return other

    def engine(self):
        folder = self.folder / f"engine-{len(self._made)}"
        return self.add(Fuseki(folder, SPARQL_CREDENTIALS) if ON_STACK else SparqlEngine(folder))

    def add(self, process):
        """Has it killed with the others."""
        self._made.append(process)
        return process

    def start(self, *servers):
        for server in servers:
            server.start(wait=False)
        for server in servers:
            server.wait()

    def kill(self):
        for server in self._made:
            server.kill()
        while self._stored:
            storage, server = self._stored.pop()
            storage.take_back(server)


class Templates:
    """For each kind of system and storage, an instance with its tables and its user, to be copied."""

    def __init__(self, folder):
        self._folder, self._made = folder, {}

    def __call__(self, kind, storage):
        if (key := (kind, type(storage))) not in self._made:
            server = Server(self._folder / f"template-{len(self._made)}")
            write_instance(kind, server.folder, server.url)
            storage.give(server)
            server.run("shell", "-c", _ADD_USER)
            storage.take_back(server)
            self._made[key] = server
        return self._made[key]


@contextmanager
def new_servers_in(folder, templates=None, storage=None):
    servers = Servers(
        folder, storage or (Stack() if ON_STACK else Embedded()), templates or Templates(folder)
    )
    try:
        yield servers
    finally:
        servers.kill()


@pytest.fixture(scope="session")
def new_servers(tmp_path_factory):
    """A context manager that gives a Servers, for fixtures of any scope."""
    templates, storage = Templates(tmp_path_factory.mktemp("templates")), Stack() if ON_STACK else Embedded()
    return lambda: new_servers_in(tmp_path_factory.mktemp("servers"), templates, storage)


@pytest.fixture
def servers(new_servers):
    with new_servers() as made:
        yield made
