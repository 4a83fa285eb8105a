"""A PostgreSQL cluster in a temporary folder."""

import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import psycopg2

from tests.stack.installing import postgres_programs
from tests.support.processes import Process

AS_DEPLOYED = ["--max_connections=300", "--random_page_cost=1.1"]


def execute(url, statement):
    with closing(psycopg2.connect(url)) as connection, connection.cursor() as cursor:
        connection.autocommit = True
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else None


class Postgres(Process):
    def __init__(self):
        self._programs = postgres_programs()
        # PostgreSQL refuses to run as root, and another user cannot enter root's folders.
        nobody = pwd.getpwnam("nobody")
        self._as_user = {"user": nobody.pw_uid, "group": nobody.pw_gid} if os.geteuid() == 0 else {}
        self._home = Path(tempfile.mkdtemp(prefix="hikobae-postgres-"))
        super().__init__(self._home / "data")
        password, password_file = secrets.token_hex(16), self._home / "password"
        self.url = f"postgresql://hikobae:{password}@127.0.0.1:{self.port}/postgres"
        password_file.write_text(password)
        if self._as_user:
            for path in (self._home, password_file):
                shutil.chown(path, **self._as_user)
        options = ["--username=hikobae", f"--pwfile={password_file}", "--auth=scram-sha-256", "--no-sync"]
        subprocess.run(
            [self._programs / "initdb", *options, "--encoding=UTF8", "--locale=C.UTF-8", self.folder],
            stdout=subprocess.DEVNULL,
            cwd=self._home,
            check=True,
            **self._as_user,
        )

    def command(self):
        settings = ["--listen_addresses=127.0.0.1", "--unix_socket_directories=", *AS_DEPLOYED]
        return [self._programs / "postgres", "-D", self.folder, "-p", str(self.port), *settings]

    def start(self, wait=True):
        return super().start(wait, cwd=self._home, **self._as_user)

    def answers(self):
        try:
            return execute(self.url, "SELECT 1")
        except psycopg2.OperationalError:
            return False

    def kill(self):
        """As a crash, with no checkpoint. Its children leave the process group, so it must end them itself."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()
            self.process = None

    def remove(self):
        self.kill()
        shutil.rmtree(self._home)
