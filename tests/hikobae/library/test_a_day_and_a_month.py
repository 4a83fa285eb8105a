"""One library, from its first page to its restored backup. The tests follow each other."""

import signal

import psutil
import pytest
import requests

from shared.base.bundled_files import bundled
from tests.support.browser import check_page, sign_in
from tests.support.library import ROWS, Library, alive, table
from tests.support.servers import eventually, hikobae, select

pytestmark = pytest.mark.servers
SCHEME = bundled("fixtures") / "ndc9-excerpt.ttl"
TITLES = "SELECT ?title { ?work <http://purl.org/dc/elements/1.1/title> ?title }"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    made = Library(tmp_path_factory.mktemp("library") / "若葉 図書館")
    try:
        made.begin("--port", made.port, "--name", "若葉図書館")
        made.first_password = made.password
        yield made
    finally:
        made.kill()


def titles(library):
    return sorted(work["title"] for work in library.get("/works")["results"])


def test_it_starts_empty_and_linked_behind_one_port(library):
    url = library.url
    assert library.places == {"we": url, "sc": f"{url}/subjects", "sparql": f"{url}/sparql"}
    assert (library.get("/works")["count"], library.get("/subjects/schemes")["count"]) == (0, 0)
    for path, kinds in (("", ["sc", "sparql"]), ("/subjects", ["peer", "sparql"])):
        health = library.get(f"{path}/health")
        assert (health["status"], health["name"]) == ("ok", "若葉図書館")
        assert [link["kind"] for link in health["links"]] == kinds
    parts = psutil.Process(library.process.pid).children(recursive=True)
    listening = {
        each.laddr.ip for part in parts for each in part.net_connections() if each.status == "LISTEN"
    }
    assert listening == {"127.0.0.1"}
    password_file = library.folder / "first-password.txt"
    assert (password_file.read_text().strip(), password_file.stat().st_mode & 0o077) == (library.password, 0)


def test_the_first_page_leads_to_the_upload_and_one_sign_in_serves_both_systems(library, new_page):
    page = new_page("ja")
    page.goto(library.url)
    check_page(page, "library-first-page")
    page.click("text=ファイルをアップロード")
    sign_in(page, user="admin", password=library.password)
    assert (page.url, page.locator("input[type=file]").count()) == (f"{library.url}/imports", 1)

    page.click("text=主題から探す")
    page.click("nav a[href$='/subjects/import']")
    page.set_input_files("input[type=file]", bundled("fixtures") / "textbook-classification.ttl")
    with page.expect_navigation():
        page.click("main button.primary")
    check_page(page, "library-scheme-imported")
    assert library.get("/subjects/schemes")["count"] == 1

    with page.expect_navigation():
        page.click("form[action$=sign-out] button")
    for path in ("/imports", "/subjects/import"):
        page.goto(library.url + path)
        assert page.url.startswith(f"{library.url}/sign-in?")
    sign_in(page, user="admin", password=library.password)
    assert page.url == f"{library.url}/subjects/import"
    # A session is no licence for a form from another site.
    cookies = {cookie["name"]: cookie["value"] for cookie in page.context.cookies()}
    for path in ("/subjects/schemes", "/subjects/sign-out"):
        assert library.request("POST", path, cookies=cookies, json={"code": "x"}).status_code == 403


def test_commands_work_on_both_instances_and_tokens_of_either_serve_the_sc_system(library):
    def attempt(code, headers):
        return library.request(
            "POST", "/subjects/schemes", headers, json={"code": code, "title": code}
        ).status_code

    tokens = {system: library.run(system, "token", "script").stdout.strip() for system in ("we", "sc")}
    assert [attempt(f"by-{system}", {"Authorization": f"Token {tokens[system]}"}) for system in tokens] == [
        201,
        201,
    ]
    for headers in ({}, {"Authorization": "Token wrong"}, {"X-Hikobae-User": "admin"}):
        assert attempt("refused", headers) == 401


def test_the_engine_can_only_be_read(library):
    for path in ("/update", "/store", "/sparql-engine/update", "/sparql-engine/store", "/subjects/update"):
        assert library.request("POST", path, data={"update": "DROP ALL"}).status_code == 404
    for path in ("/sparql", "/subjects/sparql"):
        assert library.request("POST", path, data={"update": "DROP ALL"}).status_code == 403
    graphs = select(library.places["sparql"], "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }")
    assert {row["g"] for row in graphs} == {library.places["we"], library.places["sc"]}


def test_a_second_run_is_refused_and_disturbs_nothing(library, tmp_path):
    again = hikobae("library", library.folder, check=False)
    assert (again.returncode, "already running" in again.stderr) == (1, True)
    other = hikobae("library", tmp_path / "other", "--port", library.port, check=False)
    assert (other.returncode, "--port" in other.stderr, (tmp_path / "other").exists()) == (1, True, False)
    assert library.places["we"] == library.url


def test_a_part_that_dies_is_started_again(library):
    (engine,) = (each for each in psutil.Process(library.process.pid).children() if each.name() == "oxigraph")
    engine.kill()
    engine.wait(10)
    eventually(lambda: requests.get(library.places["sparql"], {"query": "ASK {}"}).ok)


def test_ctrl_c_stops_everything_and_the_next_run_carries_on_with_files(library, tmp_path):
    status, parts = library.stop(signal.SIGINT)
    assert (status, alive(parts), (library.folder / "library.json").exists()) == (0, [], False)
    for option, value in (("--port", library.port + 1), ("--base-url", "https://library.example")):
        moved = hikobae("library", library.folder, option, value, check=False)
        assert (moved.returncode, f"start with {library.url}" in moved.stderr) == (1, True)

    library.begin("--scheme", SCHEME, table(tmp_path / "april.csv"), "--encoding", "utf-8")
    assert library.first_password not in library.output
    # Not eventually: library.json says that all of this is so.
    found = library.get("/works", query="雨の話")["results"]
    assert {tuple(work["subjects"]) for work in found} == {
        (f"{library.url}/subjects/schemes/ndc9/themata/913.6",)
    }
    assert {row["title"] for row in select(library.places["sparql"], TITLES)} >= {
        work["title"] for work in found
    }
    page = library.request("GET", found[0]["subjects"][0].removeprefix(library.url), {"Accept": "text/html"})
    assert found[0]["title"] in page.text


def test_after_kill_9_a_refused_file_loses_nothing_and_a_newer_one_is_added(library, tmp_path):
    before = titles(library)
    _status, parts = library.stop(signal.SIGKILL)
    eventually(lambda: not alive(parts))
    (tmp_path / "may.csv").write_text("name,address\nA,B\n")
    refused = hikobae("library", library.folder, tmp_path / "may.csv", check=False)
    assert (refused.returncode, "may.csv failed" in refused.stderr) == (1, True)
    assert not (library.folder / "library.json").exists()

    library.begin(
        table(tmp_path / "may.csv", [*ROWS, "4,雪の朝,江口 冬,,https://opac.example/books/4"]),
        "--scheme",
        SCHEME,
    )
    assert "unchanged: ndc9-excerpt.ttl" in library.output
    assert titles(library) == sorted([*before, "雪の朝"])


def test_the_whole_library_is_backed_up_while_it_runs_and_restored(library, new_page, tmp_path):
    backup = tmp_path / "library.backup"
    before = [library.get(path) for path in ("/works", "/subjects/themata?query=小説")]
    hikobae("library", library.folder, "--backup", backup)
    assert backup.stat().st_mode & 0o077 == 0
    assert (
        "is a library already" in hikobae("library", library.folder, "--restore", backup, check=False).stderr
    )
    assert "--restore FILE" in library.run("we", "restore", backup, check=False).stderr
    status, parts = library.stop(signal.SIGTERM)
    assert (status, alive(parts)) == (0, [])

    library.folder = tmp_path / "restored"
    content = bytearray(backup.read_bytes())
    content[len(content) // 2] ^= 0xFF
    (tmp_path / "damaged").write_bytes(content)
    assert (
        "is damaged"
        in hikobae("library", library.folder, "--restore", tmp_path / "damaged", check=False).stderr
    )
    hikobae("library", library.folder, "--restore", backup)
    library.begin("--scheme", SCHEME)
    assert "unchanged: ndc9-excerpt.ttl" in library.output
    assert [library.get(path) for path in ("/works", "/subjects/themata?query=小説")] == before
    assert {"title": "雪の朝"} in select(library.places["sparql"], TITLES)
    page = new_page()
    sign_in(page, library.url, "admin", library.first_password)
    assert page.locator("a[href$='/users']").count() == 1
