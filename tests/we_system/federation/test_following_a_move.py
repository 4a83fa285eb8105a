"""The workers go on while a move is being followed. What they see half-way must leave no finding behind."""

import pytest

from shared.services.links import moves, relocating
from shared.services.links.models import Link
from tests.support.catalogue import book, serve_thema
from we_system.catalogue.models import Cached
from we_system.federation.models import Finding
from we_system.federation.services.findings import checks
from we_system.federation.services.following import Follower


def findings_after_a_refresh():
    checks.catch_up()
    for follower in map(Follower, Link.objects.all()):
        follower.cached().update(due_at=Cached.AT_ONCE)
        follower.step()
    return findings()


def findings():
    checks.catch_up()
    return list(Finding.objects.values_list("kind", flat=True))


@pytest.fixture
def others(catalogue, linked):
    """Our one Work has a source at the peer, and a subject at the SC system."""
    peer, sc = linked("peer"), linked("sc")
    work = {"url": f"{peer.url}/works/3", "title": "港の灯", "subjects": [serve_thema(sc, "1", "海")]}
    peer.reply("/works/3.json", {"work": work})
    catalogue.call("post", "/works/copy", source=work["url"], manifestation_url=book("A"))
    assert findings_after_a_refresh() == []
    return {"peer": peer, "sc": sc}


def test_a_copy_that_is_checked_before_its_source_is_rewritten(catalogue, others, monkeypatch):
    catalogue.call("patch", "/works/1", subjects=[])
    assert findings() == []
    mentioning, seen = relocating._mentioning, []
    monkeypatch.setattr(
        relocating, "_mentioning", lambda *given: seen.extend(findings()) or mentioning(*given)
    )
    moves.follow(others["sc"].url, "https://subjects.example")
    assert (set(seen), findings()) == ({Finding.SOURCE_CHANGED}, [])


@pytest.mark.parametrize("kind", ["peer", "sc"])
def test_a_record_that_was_redirected_before_the_move_was_noticed(others, kind):
    server, new = others[kind], f"{others[kind].url}/new"
    others["sc"].reply("/new/themata/1.json", {"thema": {"url": f"{new}/themata/1", "nomen": {"term": "1"}}})
    for path in ("/works/3.json", "/themata/1.json"):
        server.reply(path, status=301, Location=new + path)
    work = {"url": f"{new}/works/3", "title": "港の灯", "subjects": [f"{others['sc'].url}/themata/1"]}
    others["peer"].reply("/new/works/3.json", {"work": work})
    assert len(findings_after_a_refresh()) == 1
    moves.follow(server.url, new)
    assert findings() == []
