"""Made the instances and backups in this folder with the first release, commit fe46e75.

They stand for what libraries hold, so they are never made again with later code. From the project's root:

    python -m tests.durability.format_1.make CHECKOUT_OF_THAT_COMMIT/.venv/bin/hikobae

For each system it writes KIND/instance.env, database.sqlite3.xz, backup.zip, and answers.json: what the API
said of every record, and which of the changes are which.
"""

import json
import lzma
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import requests

from tests.durability.format_1.network import base_url, proxy_to
from tests.support.processes import Process, clean_environment, eventually

HERE = Path(__file__).resolve().parent
FILES = HERE / "files"
PASSWORD = "a-password-of-format-1"
LISTS = {
    "we": ["works", "expressions", "manifestations", "agents"],
    "sc": ["schemes", "themata"],
    "hub": ["ncid"],
}


class Released(Process):
    ready_path = "/health"

    def __init__(self, program, folder):
        super().__init__(folder)
        self.program, self.kind = program, folder.name
        self.changes, self.seen = {}, set()

    def command(self):
        return [self.program, "--instance", self.folder, "serve", "--bind", f"127.0.0.1:{self.port}"]

    def run(self, *arguments, **options):
        command = [self.program, "--instance", self.folder, *arguments]
        return subprocess.check_output(command, env=clean_environment(**self.env), text=True, **options)

    def set_up(self):
        self.run("init", self.kind, self.folder, "--base-url", base_url(self.kind), "--name", "若葉図書館")
        self.run("user", "admin", "--role", "administrator", "--password", input=PASSWORD)
        self.token = self.run("token", "cataloguer").strip()

    def request(self, method, path, body=None):
        headers = {"Authorization": f"Token {self.token}", "Accept": "application/json"}
        url = self.origin + path.removeprefix(base_url(self.kind))
        return requests.request(method, url, json=body, headers=headers, allow_redirects=False)

    def call(self, method, path, **body):
        response = self.request(method, path, body or None)
        assert response.ok, response.text
        return response.json() if response.content else None

    def listed(self, name):
        found = self.call("GET", f"/{name}?per_page=1000")["results"]
        self.seen |= {each["url"] for each in found}
        return found

    def named(self, name, text):
        (found,) = (each for each in self.listed(name) if text in (each.get("title"), each.get("name")))
        return found["url"]

    def last_change(self):
        with closing(sqlite3.connect(self.folder / "database.sqlite3")) as database:
            query = "SELECT MAX(id) FROM changes_change WHERE user_name = 'cataloguer'"
            return f"/changes/{database.execute(query).fetchone()[0]}"

    def change(self, label, method, path, **body):
        self.call(method, path, **body)
        self.changes[label] = {"change": self.last_change(), "of": path.removesuffix("/merge")}

    def save(self):
        for name in LISTS[self.kind]:
            self.listed(name)
        suffix = "/description" if self.kind == "hub" else ""
        paths = [url.removeprefix(base_url(self.kind)) + suffix for url in sorted(self.seen)]
        paths += [each["change"] for each in self.changes.values()]
        answers = {}
        for path in paths:
            response = self.request("GET", path)
            answers[path] = {"status": response.status_code, "location": response.headers.get("Location")}
            answers[path]["body"] = response.json() if response.status_code == 200 else None
        self.kill()
        target = HERE / self.kind
        target.mkdir()
        facts = {"token": self.token, "password": PASSWORD, "changes": self.changes, "answers": answers}
        (target / "answers.json").write_text(json.dumps(facts, ensure_ascii=False, indent=1) + "\n")
        self.run("backup", target / "backup.zip")
        shutil.copy(self.folder / "instance.env", target)
        with closing(sqlite3.connect(self.folder / "database.sqlite3")) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        content = (self.folder / "database.sqlite3").read_bytes()
        (target / "database.sqlite3.xz").write_bytes(lzma.compress(content))


def fill_sc(sc):
    # Themata cannot be merged. The nearest thing is a newer edition that replaces one by another.
    sc.run("import", FILES / "scheme-first.ttl")
    sc.run("import", FILES / "scheme-second.ttl")
    sc.start()
    for term in ("990", "991"):
        sc.call(
            "POST",
            "/themata",
            nomen={"term": term, "label": f"郷土 {term}"},
            broader=[f"{base_url('sc')}/themata/9"],
        )
    sc.listed("themata")
    sc.seen.add(f"{base_url('sc')}/themata/441")
    sc.change("edit", "PATCH", "/themata/990", notes=[{"text": "この町の本"}])
    sc.change("deletion", "DELETE", "/themata/991")
    sc.change("undone", "PATCH", "/themata/933", notes=[{"text": "取り消す注記"}])
    sc.call("POST", f"{sc.last_change()}/undo")


def fill_hub(hub):
    hub.run("import", FILES / "with-ids.csv")
    hub.start()
    kept, merged, deleted = (
        hub.call("POST", "/ncid", title=f"町の記録 {n}")["description"]["url"] for n in range(3)
    )
    hub.listed("ncid")
    hub.change("edit", "PATCH", kept, title="町の記録")
    hub.change("merge", "POST", f"{merged}/merge", into=kept)
    hub.change("deletion", "DELETE", deleted)
    hub.change("undone", "PATCH", kept, title="取り消す書名")
    hub.call("POST", f"{hub.last_change()}/undo")


def fill_we(we):
    for kind in ("hub", "sc"):
        we.run("link", kind, base_url(kind))
    for name in ("with-urls", "with-ids", "taken-back"):
        we.run("import", FILES / f"{name}.csv")
    we.start()
    for name in LISTS["we"]:
        we.listed(name)
    we.run("undo_import", "3")
    rain, stars = we.named("works", "雨の日の図書館"), we.named("works", "星の数え方")
    we.change("edit", "PATCH", stars, title="星のかぞえかた", note="書名は標題紙による")
    we.change("merge", "POST", f"{we.named('works', '雨天の書庫')}/merge", into=rain)
    we.change(
        "agent merge",
        "POST",
        f"{we.named('agents', '青木 はる子')}/merge",
        into=we.named("agents", "青木 春"),
    )
    we.change(
        "undone", "POST", f"{we.named('works', '川の地図帳')}/merge", into=we.named("works", "川の地図")
    )
    we.call("POST", f"{we.last_change()}/undo")
    text = {"language": "jpn", "manifestation_url": "https://ci.nii.ac.jp/ncid/BA00000077"}
    we.call("POST", "/works", title="手で入れた本", creators=["工藤 手"], expressions=[text])
    at_stub = f"{base_url('hub')}/"
    eventually(
        lambda: all(
            b["fetched_at"] for b in we.listed("manifestations") if b["manifestation_url"].startswith(at_stub)
        )
    )


def main(program):
    with tempfile.TemporaryDirectory() as folder:
        systems = {kind: Released(program, Path(folder, kind)) for kind in ("we", "sc", "hub")}
        with proxy_to({kind: system.port for kind, system in systems.items()}) as environment:
            try:
                for kind, fill in (("sc", fill_sc), ("hub", fill_hub), ("we", fill_we)):
                    systems[kind].env = environment
                    systems[kind].set_up()
                    fill(systems[kind])
                for system in systems.values():
                    system.save()
            finally:
                for system in systems.values():
                    system.kill()


if __name__ == "__main__":
    main(sys.argv[1])
