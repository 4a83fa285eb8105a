import signal
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest
from django.urls import Resolver404, resolve

from hikobae.init import write_instance
from hikobae.library import addresses
from hikobae.library.folder import Folder
from hikobae.running import processes
from shared.base.bundled_files import bundled
from shared.base.errors import InputError
from shared.base.instance import ENGINE_PATH, SC_PATH
from tests.support.library import Library, alive, table
from tests.support.servers import eventually, hikobae

BASE = "https://library.example/catalogue"
AS_THE_PROXY = {"Host": "library.example", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}


@pytest.fixture
def library(tmp_path):
    made = Library(tmp_path / "library")
    yield made
    made.kill()


@pytest.mark.servers
def test_a_first_import_that_is_stopped_goes_on_behind_a_proxy_that_this_machine_cannot_reach(
    library, stand_in, tmp_path
):
    # Whatever did not go over loopback would come here.
    outside = stand_in()
    library.env = {"https_proxy": outside.url, "http_proxy": outside.url, "no_proxy": ""}
    rows = [f"{n},Book of {n:x}q,Author {n:x}q,913.6,https://opac.example/{n}" for n in range(1500)]
    files = [table(tmp_path / "books.csv", rows), "--scheme", bundled("fixtures") / "ndc9-excerpt.ttl"]
    library.begin(*files, "--port", library.port, "--base-url", BASE, wait=False)
    eventually(lambda: "Importing books.csv" in library.output, 120)
    status, parts = library.stop(signal.SIGTERM)
    assert any("import" in arguments for arguments in library.commands)
    assert (status, alive(parts), "Traceback" in library.output) == (0, [], False)

    library.begin(*files)
    assert library.password
    assert library.places == {"we": BASE, "sc": f"{BASE}/subjects", "sparql": f"{BASE}/sparql"}
    library.run(
        "we",
        "import",
        table(tmp_path / "more.csv", ["x,雪,江口 冬,913.6,https://opac.example/x"]),
        "--source=more",
        env=library.env,
    )
    # The proxy may pass the prefix on, or strip it.
    for prefix in ("/catalogue", ""):
        assert library.get(f"{prefix}/manifestations", AS_THE_PROXY)["count"] == 1501
        (work,) = library.get(f"{prefix}/works", AS_THE_PROXY, query="雪")["results"]
        thema = library.get(f"{prefix}/subjects/themata/913.6", AS_THE_PROXY)["thema"]
        assert work["subjects"] == [thema["url"]] == [f"{BASE}/subjects/themata/913.6"]
    page = library.request("GET", "/catalogue/subjects/themata/913.6", AS_THE_PROXY | {"Accept": "text/html"})
    assert (f"{BASE}/works/" in page.text, "127.0.0.1" in page.text) == (True, False)
    assert library.request("GET", "/catalogue/subjects/static/sc/sc.css", AS_THE_PROXY).ok
    for path in ("/catalogue/health", "/catalogue/subjects/health"):
        assert library.get(path, AS_THE_PROXY)["status"] == "ok"
    assert outside.requests == []


def test_what_cannot_be_a_library_or_its_file_is_refused_and_nothing_is_made(tmp_path):
    books = table(tmp_path / "books.csv")
    write_instance("we", tmp_path / "instance", "http://127.0.0.1:8000")
    before = sorted(tmp_path.rglob("*"))
    for arguments, cause in [
        (["books.csv"], "books.csv is a file"),
        (["."], "is not a library, and holds books.csv"),
        (["instance"], "--instance instance serve"),
        (["new", "missing.csv"], "missing.csv cannot be read"),
        (["new", "--scheme", "instance"], "instance cannot be read"),
        (["new", books, "--column", "title"], "HEADER=FIELD"),
        (["new", "--base-url", "library.example"], "must be an http(s) URL"),
        (["new", "--backup", "backup"], "nothing to back up"),
        (["new", "--restore", books], "not a Hikobae backup"),
        (["new", books, "--restore", books], "no other file or option"),
    ]:
        done = hikobae("library", *arguments, check=False, cwd=tmp_path)
        assert (done.returncode, cause in done.stderr) == (1, True), done.stderr
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    ("given", "base_url", "bind"),
    [
        ((None, None, None), "http://127.0.0.1:8000", "127.0.0.1:8000"),
        ((None, "::1", 8123), "http://[::1]:8123", "[::1]:8123"),
        (("http://pc.example:8123/", "0.0.0.0", None), "http://pc.example:8123", "0.0.0.0:8123"),
        (("https://library.example:8443", None, None), "https://library.example:8443", "127.0.0.1:8000"),
    ],
)
def test_the_address_follows_from_what_is_given(tmp_path, given, base_url, bind):
    place = addresses.chosen(Folder(tmp_path), *given)
    assert (place.base_url, place.bind) == (base_url, bind)


def test_listening_on_every_address_needs_a_base_url(tmp_path):
    with pytest.raises(InputError, match="--base-url"):
        addresses.chosen(Folder(tmp_path), None, "0.0.0.0", None)


@pytest.mark.parametrize("path", [SC_PATH, f"{SC_PATH}/1", ENGINE_PATH])
def test_the_we_system_has_no_route_that_a_library_would_hide(path):
    with pytest.raises(Resolver404):
        resolve(path)


def test_a_long_log_is_set_aside(tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "MAX_LOG_BYTES", 5)
    running = processes.Processes(tmp_path, {})
    for name, text in (("we", "a long log"), ("sc", "short")):
        (tmp_path / "logs" / f"{name}.log").write_text(text)
    running.shorten_logs()
    logs = {path.name: path.read_text() for path in (tmp_path / "logs").iterdir()}
    assert logs == {"we.log": "", "we.log.1": "a long log", "sc.log": "short"}


@pytest.mark.servers
def test_a_scheme_that_fails_keeps_the_catalogue_out_though_it_was_read_meanwhile(library, tmp_path):
    (scheme := tmp_path / "broken.ttl").write_text("<a> <b> .")
    library.begin(table(tmp_path / "books.csv"), "--scheme", scheme, "--port", library.port, wait=False)
    assert (library.process.wait(120), "import of broken.ttl failed" in library.output) == (1, True)
    assert library.run("we", "undo_import").stdout == ""


@pytest.mark.servers
def test_a_crowd_at_the_subjects_costly_routes_is_throttled_and_stalls_no_page(library):
    def status(path):
        return library.request("GET", path).status_code

    library.env = {"HIKOBAE_COSTLY_PER_MINUTE": "100"}
    library.begin("--scheme", bundled("fixtures") / "ndc9-excerpt.ttl", "--port", library.port)
    everything = urlencode({"query": "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"})
    with ThreadPoolExecutor(60) as pool:
        crowd = [pool.submit(status, f"/subjects/sparql?{everything}") for _ in range(60)]
        eventually(lambda: sum(each.done() for each in crowd) >= 40)
        assert [status(path) for path in ("/subjects/themata/913.6", "/works")] == [200, 200]
        assert not all(each.done() for each in crowd)
        assert 503 in {each.result() for each in crowd if each.done()}
        assert 429 in {status("/subjects/sitemap.xml") for _ in range(100)}
        library.kill()
