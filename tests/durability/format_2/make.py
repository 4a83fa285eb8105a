"""Made the library and the backup in this folder with the second release, commit 682b6e1.

They stand for what libraries hold, so they are never made again with later code. From the project's root:

    python -m tests.durability.format_2.make CHECKOUT_OF_THAT_COMMIT/.venv/bin/hikobae

It writes library.tar.xz, backup.zip, and answers.json: what the API said of every record, and which of the
changes are which.
"""

import json
import os
import signal
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path

from tests.durability.format_2.wakaba import BASE_URL, FILES, HERE, Wakaba
from tests.support.processes import clean_environment

LISTS = ("works", "expressions", "manifestations", "agents", "attributes")
SCHEME = HERE.parent / "format_1" / "files" / "scheme-second.ttl"


class Released(Wakaba):
    def __init__(self, program, folder):
        super().__init__(folder)
        self.program, self.changes, self.seen = program, {}, set()

    def command(self):
        return [self.program, "library", self.folder, *map(str, self.arguments)]

    def run(self, system, *arguments):
        command = [self.program, "--instance", self.folder / system, *arguments]
        return subprocess.check_output(command, env=clean_environment(), text=True)

    def sql(self, query, *values):
        with closing(sqlite3.connect(self.folder / "we" / "database.sqlite3")) as database:
            return database.execute(query, values).fetchone()[0]

    def note_records(self):
        self.seen |= {each["url"] for name in LISTS for each in self.listed(name)}

    def note_change(self, label):
        self.changes[label] = f"/changes/{self.sql('SELECT MAX(id) FROM changes_change')}"

    def agent(self, name):
        (found,) = (each["url"] for each in self.listed("agents") if each["name"] == name)
        return found

    def answer(self, browser, record, answer):
        query = "SELECT id FROM matching_doubtfulpair WHERE right_id = ?"
        pair = self.sql(query, self.work_of(record)["id"])
        form = {"pair": pair, f"answer-{pair}": answer, "join_expressions": "on"}
        self.submit(browser, "/review", form)

    def answers_of_the_api(self):
        self.note_records()
        paths = [url.removeprefix(BASE_URL) for url in sorted(self.seen)] + list(self.changes.values())
        return {path: self.answer_to(path) for path in paths}


def fill(library):
    library.call("POST", "/attributes", name="grade", label="対象学年", entity="work", kind="text")
    library.run("we", "import", FILES / "april.csv", "--complete")
    library.note_records()
    browser = library.signed_in(library.password)
    library.answer(browser, 19, "same")
    library.note_change("yes")
    library.answer(browser, 21, "apart")
    library.call("POST", f"{library.work_of(25)['url']}/merge", into=library.work_of(24)["url"])
    library.note_change("merge")
    library.call("POST", f"{library.agent('青木はる子')}/merge", into=library.agent("青木春"))
    library.note_change("agent merge")
    letters = library.work_of(27)
    parted = {"expressions": letters["expressions"][1:], "title": "海辺の手紙 第二集"}
    library.call("POST", f"{letters['url']}/split", **parted)
    library.note_change("split")
    library.call("PATCH", library.work_of(3)["url"], note="夏休みの展示に使う", attributes={"grade": "小1"})
    library.note_change("edit")
    library.run("we", "import", FILES / "may.csv", "--complete")


def unless_a_log(member):
    """Logs describe the computer that the library ran on, and nothing reads them."""
    return None if member.name.startswith(("./logs/", "./sparql/LOG")) else member


def main(program):
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)  # or the release's own processes would import the code of this checkout
        library = Released(program, Path(scratch, "library"))
        try:
            library.begin(
                "--port", library.port, "--base-url", BASE_URL, "--name", "若葉図書館", "--scheme", SCHEME
            )
            library.token = library.run("we", "token", "admin").strip()
            fill(library)
            facts = {"token": library.token, "password": library.password, "changes": library.changes}
            facts["answers"] = library.answers_of_the_api()
            library.stop(signal.SIGINT)
        finally:
            library.kill()
        (HERE / "answers.json").write_text(json.dumps(facts, ensure_ascii=False, indent=1) + "\n")
        backup = [program, "library", library.folder, "--backup", HERE / "backup.zip"]
        subprocess.check_call(backup, env=clean_environment())
        with tarfile.open(HERE / "library.tar.xz", "w:xz") as packed:
            packed.add(library.folder, ".", filter=unless_a_log)


if __name__ == "__main__":
    main(sys.argv[1])
