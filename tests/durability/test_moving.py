"""`move_base`, with a peer that has copied from the instance and an SC system that both use."""

import pytest
import requests

from tests.support.servers import eventually


@pytest.fixture
def library(servers, tmp_path):
    """With one book whose URL it serves itself."""
    server, file = servers.system("we"), tmp_path / "books.csv"
    file.write_text("資料番号,書名,著者名\n1,港の灯,井上夏\n")
    server.run("import", file)
    server.file, server.new = file, f"http://localhost:{server.port}/catalogue"
    return server


def test_old_urls_redirect_and_linked_systems_follow(servers, library):
    peer, subjects, engine = servers.system("we"), servers.system("sc"), servers.engine()
    library.link(sc=subjects, sparql=engine)
    peer.link(peer=library, sc=subjects)
    subjects.link(peer=library)
    servers.start(engine, library, peer, subjects)
    subjects.post("/schemes", code="own", title="Own")
    thema = subjects.post("/themata", nomen={"term": "1", "label": "海", "scheme": "own"})["thema"]["url"]
    tagging = library.request("PATCH", "/works/1", {"subjects": [thema]}).links[
        "http://www.w3.org/ns/prov#wasGeneratedBy"
    ]["url"]
    (book,) = library.get("/works/1")["work"]["manifestation_urls"]
    copy = peer.post("/works/copy", source=f"{library.url}/works/1", manifestation_url=book)["work"]["url"]
    library.caught_up()

    new_subjects = f"http://localhost:{subjects.port}"
    for server, url in ((library, library.new), (subjects, new_subjects)):
        server.kill()
        server.run("move_base", url)
    servers.start(library, subjects)
    new_work, new_thema = f"{library.new}/works/1", thema.replace(subjects.url, new_subjects)
    old = requests.get(f"{library.url}/works/1?x=1", allow_redirects=False)
    assert (old.status_code, old.headers["Location"]) == (301, f"{new_work}?x=1")
    assert requests.get(f"{book}.json").json()["manifestation"]["manifestation_url"].startswith(library.new)
    assert library.get(f"{library.new}/works", manifestation_url=book)["results"][0]["url"] == new_work
    assert "nothing new" in library.run("import", library.file).stdout

    eventually(
        lambda: [peer.get(copy)["work"][name] for name in ("source", "subjects")] == [new_work, [new_thema]]
    )
    assert peer.get("/works", manifestation_url=book.replace(library.url, library.new))["count"] == 1
    eventually(lambda: new_work in requests.get(new_thema).text)
    assert library.get(f"{library.new}/works", thema_url=new_thema)["count"] == 1
    graphs = "SELECT DISTINCT ?g WHERE { GRAPH ?g { ?s ?p ?o } }"
    eventually(lambda: engine.select(graphs) == [{"g": library.new}])
    eventually(lambda: peer.get("/health")["status"] == "ok")
    eventually(lambda: peer.get("/findings")["results"] == [])
    library.post(f"{tagging.replace(library.url, library.new)}/undo")
    assert library.get(new_work)["work"]["subjects"] == []


def test_earlier_and_later_backups_restore(servers, library, tmp_path):
    library.run("backup", tmp_path / "earlier")
    library.run("move_base", library.new)
    library.run("backup", tmp_path / "later")
    for name, options in (("earlier", ["--moved"]), ("later", [])):
        fresh = servers.system("we", base_url=library.new, empty=True)
        if options:
            assert "--moved" in fresh.run("restore", tmp_path / name, check=False).stderr
        fresh.run("restore", tmp_path / name, *options)
        exported = fresh.run("export").stdout
        assert f"{library.new}/books/" in exported and library.url not in exported
        assert f"HIKOBAE_FORMER_BASE_URLS={library.url}" in (fresh.folder / "instance.env").read_text()
