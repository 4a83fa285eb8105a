"""What the first release stored opens whole: its instance folders, and its backups."""

import json
import lzma
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
import requests

from tests.durability.format_1.network import base_url, proxy_to
from tests.support.processes import eventually
from tests.support.storage import ON_STACK

FORMAT_1 = Path(__file__).parent / "format_1"
# On the stack, the backups go into PostgreSQL. An instance folder is SQLite wherever it is opened.
WAYS = ["backup"] if ON_STACK else ["folder", "backup"]
SEARCHES = {"we": "/works?query=きつね", "sc": "/themata?query=天体", "hub": "/ncid?query=童話集"}
IMPORTED = {"we": ["with-urls.csv", "with-ids.csv"], "sc": ["scheme-second.ttl"], "hub": ["with-ids.csv"]}
LISTS = {"we": ["works", "expressions", "manifestations", "agents"], "sc": ["themata"], "hub": ["ncid"]}


class Old:
    """An instance with the first release's data, run by today's code. Its linked systems are down."""

    def __init__(self, server, kind):
        self.server, self.kind = server, kind
        self.facts = json.loads((FORMAT_1 / kind / "answers.json").read_text())

    def request(self, method, path):
        headers = {"Authorization": f"Token {self.facts['token']}"}
        path = path.removeprefix(base_url(self.kind))
        return self.server.request(method, path, headers=headers, allow_redirects=False)

    def get(self, path):
        response = self.request("GET", path)
        assert response.status_code == 200, response.text
        return response.json()

    def records(self):
        return [self.get(f"/{name}?per_page=1000")["results"] for name in LISTS[self.kind]]

    def undo(self, label):
        """Gives the URL of the record that the change was about."""
        change = self.facts["changes"][label]
        response = self.request("POST", f"{change['change']}/undo")
        assert response.ok, response.text
        return change["of"]


@contextmanager
def opened(servers, kind, way):
    server = servers.system(kind, base_url=base_url(kind), empty=True)
    with proxy_to({}) as environment:
        server.env |= environment
        if way == "backup":
            server.run("restore", FORMAT_1 / kind / "backup.zip")
        else:
            shutil.copy(FORMAT_1 / kind / "instance.env", server.folder)
            content = lzma.decompress((FORMAT_1 / kind / "database.sqlite3.xz").read_bytes())
            (server.folder / "database.sqlite3").write_bytes(content)
        # An upgrade is no more than this.
        yield Old(server.start(), kind)


def lost(then, now, place=""):
    """Where `now` lacks a field or a value that `then` had. It may have more fields."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [each for name in then for each in lost(then[name], now.get(name, ...), f"{place}.{name}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [each for n, item in enumerate(then) for each in lost(item, now[n], f"{place}[{n}]")]
    return [] if then == now else [f"{place}: {then!r} is now {now!r}"]


def check_every_answer_is_as_it_was(old):
    now = {}
    for path in old.facts["answers"]:
        response = old.request("GET", path)
        body = response.json() if response.status_code == 200 else None
        now[path] = {
            "status": response.status_code,
            "location": response.headers.get("Location"),
            "body": body,
        }
    assert lost(old.facts["answers"], now) == []
    assert {answer["status"] for answer in now.values()} >= (
        {200, 410} if old.kind == "sc" else {200, 301, 410}
    )
    eventually(lambda: old.get("/health")["search"]["behind"] == 0)
    assert old.get(SEARCHES[old.kind])["count"] == 1


def check_the_administrator_signs_in(old):
    with requests.Session() as browser:
        page = f"{old.server.url}/sign-in"
        (token,) = browser.get(page).cookies.values()
        form = {"username": "admin", "password": old.facts["password"], "csrfmiddlewaretoken": token}
        browser.post(page, form, allow_redirects=False)
        assert browser.get(f"{old.server.url}/users", allow_redirects=False).status_code == 200


def check_the_same_files_add_nothing(old):
    before = old.records()
    for name in IMPORTED[old.kind]:
        old.server.run("import", FORMAT_1 / "files" / name)
    now = old.records()
    assert [[each["url"] for each in records] for records in now] == [
        [each["url"] for each in records] for records in before
    ]
    assert lost(before[0], now[0]) == []


def undo_in_we(old):
    assert old.get(old.undo("agent merge"))["agent"]["name"] == "青木 はる子"
    assert old.get(old.undo("merge"))["work"]["title"] == "雨天の書庫"
    old.server.run("undo_import", "2")
    titles = {work["title"] for work in old.records()[0]}
    assert titles & {"きつねの手紙", "月夜の汽車", "雪の停車場"} == set()
    assert titles >= {"星のかぞえかた", "雨の日の図書館", "手で入れた本"}
    assert old.get(old.undo("edit"))["work"]["title"] == "星の数え方"


def undo_in_sc(old):
    assert old.get(old.undo("edit"))["thema"]["notes"] == []
    assert old.get(old.undo("deletion"))["thema"]["nomen"]["term"] == "991"


def undo_in_hub(old):
    for label, title in {"merge": "町の記録 1", "deletion": "町の記録 2", "edit": "町の記録 0"}.items():
        assert old.get(f"{old.undo(label)}/description")["description"]["title"] == title


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("kind", "undo"), [("we", undo_in_we), ("sc", undo_in_sc), ("hub", undo_in_hub)])
def test_it_opens_whole_and_its_history_can_be_undone(servers, kind, undo, way):
    with opened(servers, kind, way) as old:
        check_every_answer_is_as_it_was(old)
        check_the_administrator_signs_in(old)
        check_the_same_files_add_nothing(old)
        undo(old)


@pytest.mark.parametrize("way", WAYS)
def test_a_merge_holds_for_the_next_month_s_book(servers, way, tmp_path):
    (tmp_path / "next.csv").write_text("id,title,creator,language\nU6,雨天の書庫,青木 はる子,jpn")
    with opened(servers, "we", way) as old:
        before = {work["url"]: len(work["manifestation_urls"]) for work in old.records()[0]}
        old.server.run("import", FORMAT_1 / "files" / "with-urls.csv")
        old.server.run("import", tmp_path / "next.csv")
        grown = [
            each for each in old.records()[0] if len(each["manifestation_urls"]) != before.get(each["url"])
        ]
        assert [(each["title"], len(each["manifestation_urls"])) for each in grown] == [("雨の日の図書館", 4)]


@pytest.mark.parametrize("way", WAYS)
def test_its_books_gain_their_copies_from_the_same_file(servers, way):
    def copies():
        (book,) = old.get("/manifestations?isbn=9784000000017")["results"]
        return [(each["number"], each["call_number"]) for each in book["copies"]]

    with opened(servers, "we", way) as old:
        assert copies() == [("", "913.6||A")]
        said = old.server.run("import", FORMAT_1 / "files" / "with-urls.csv").stdout
        assert ("Changed Manifestations: 0" in said, copies()) == (True, [("U1", "913.6||A")])


def test_a_lost_field_or_value_is_noticed():
    assert lost({"a": [{"b": 1}]}, {"a": [{"b": 1, "c": 2}], "d": 3}) == []
    for now in ({}, {"a": []}, {"a": [{}]}, {"a": [{"b": 2}]}):
        assert len(lost({"a": [{"b": 1}]}, now)) == 1
