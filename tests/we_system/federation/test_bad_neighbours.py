"""Hubs that are slow or have gone, and feeds that never end."""

import threading

import pytest

from shared.services.links.linking import link
from tests.support.catalogue import hub_record
from tests.support.servers import eventually
from we_system.catalogue.models import Manifestation
from we_system.federation.services.following import Follower


@pytest.fixture
def hub(catalogue, stand_in):
    """With six books that are due to be described again."""
    server = stand_in()
    server.link = link("hub", server.url)
    for name in "ABCDEF":
        server.reply(f"/ncid/{name}.rdf", hub_record(f"{server.url}/ncid/{name}", name))
        catalogue.work(name, f"{server.url}/ncid/{name}")
    Manifestation.objects.update(due_at="2020-01-01T00:00Z")
    return server


def missing():
    return list(Manifestation.objects.filter(remote_state="missing").values_list("title", flat=True))


def test_one_book_that_has_gone_is_an_orphan(hub):
    del hub.replies["/ncid/A.rdf"]
    Follower(hub.link).step()
    assert (missing(), hub.link.error) == (["A"], "")


def test_all_books_gone_is_the_hubs_fault(hub, client):
    hub.replies.clear()
    hub.requests.clear()
    follower = Follower(hub.link)
    for _ in range(6):
        follower.step()
    assert missing() == []
    assert "may have retired" in client.get("/health").json()["links"][0]["error"]
    assert sum(path.endswith(".rdf") for path in hub.requests) == 4


@pytest.mark.parametrize("length", [1, 3, 25])
def test_a_feed_that_leads_in_a_circle_is_left_alone(db, stand_in, length):
    peer = stand_in()
    peer.reply("/changes", {"last": f"{peer.url}/0"})
    for number in range(length):
        peer.reply(f"/{number}", {"orderedItems": [], "next": f"{peer.url}/{(number + 1) % length}"})
    follower = Follower(link("peer", peer.url))
    assert not any(follower.step() for _ in range(50))
    assert "circle" in follower.link.error
    for_decisions = [each for each in peer.requests if each.startswith("/decisions")]
    assert len(for_decisions) == 1 and len(peer.requests) - len(for_decisions) <= length + 3


def test_the_desk_comes_before_a_slow_hubs_answer_and_then_shows_it(signed_in, stand_in):
    server, may_answer = stand_in(), threading.Event()
    slow = link("hub", server.url)
    url = f"{server.url}/ncid/A"
    server.reply("/ncid/A.rdf", lambda _request: may_answer.wait(30) and hub_record(url, "港の灯"))
    for _ in range(2):
        assert "has not answered yet" in signed_in.get("/works", {"manifestation_url": url}).text
    may_answer.set()
    eventually(lambda: "港の灯" in signed_in.get("/works", {"manifestation_url": url}).text)
    slow.refresh_from_db()
    assert (server.requests, slow.error) == (["/ncid/A.rdf"], "")
