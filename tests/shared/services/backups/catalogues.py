"""Instances with something of everything in them, and what a restored one must show."""

import zipfile

import requests
from rdflib import Graph

from shared.base.bundled_files import bundled
from tests.durability.writers import add_work

SEARCHES = {"we": "/works?query=ポッター", "sc": "/themata?query=英語", "hub": "/ncid?query=ポッター"}
_FILES = {"we": "catalogue.csv", "sc": "ndc9-excerpt.ttl", "hub": "catalogue.csv"}


def fill(server, kind, hub):
    if kind == "we":
        server.run("link", "hub", hub.url, "--name", "Union catalogue")
    server.run("import", bundled("fixtures") / _FILES[kind])
    return server.start()


def correct(server):
    """An edit, a deletion and a merge. Returns the URLs of the deleted and the merged Work, and of the merge."""
    kept, merged, deleted = (add_work(server, f"雨 {n}", n) for n in range(3))
    server.call("PATCH", kept["url"], {"note": 'Quotes " and \\ and\nlines, 𠮷'})
    server.post("/attributes", name="grade", label="School grade")
    server.call(
        "PATCH", merged["url"], {"attributes": {"grade": "3"}, "places": ["花巻"], "time_spans": ["大正"]}
    )
    for url in [*deleted["expressions"], deleted["url"]]:
        server.call("DELETE", url)
    return deleted["url"], merged["url"], server.post(f"{merged['url']}/merge", into=kept["url"])["change"]


def appearance(server, kind):
    server.caught_up()
    dump = set(Graph().parse(data=requests.get(f"{server.url}/dump.ttl").text, format="turtle"))
    found = server.get(SEARCHES[kind])
    assert found["count"] > 0
    feed = server.get("/changes/pages/1")
    return dump, found, feed, server.get(feed["orderedItems"][0]["id"].partition("#")[0])


def replacement(servers, lost, kind, **options):
    """An empty instance at the same address."""
    lost.kill()
    return servers.system(kind, port=lost.port, empty=True, **options)


def rewritten(backup, target, member, change):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, change(source.read(name)) if name == member else source.read(name))
    return target
