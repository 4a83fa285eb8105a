import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import date
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace

import pytest

from shared.base import request_context
from shared.base.errors import InputError, NotAskedNow, NotLinked, RemoteBusy, RemoteUnavailable
from shared.biblio.hubs import cinii_books, throttle
from shared.biblio.hubs.registry import hub_for
from tests.support.catalogue import hub_record

RESEARCH = {"adapter": "cinii-research"}


@pytest.fixture
def server(stand_in):
    server = stand_in()
    server.book = f"{server.url}/ncid/A"
    server.reply("/ncid/A.rdf", hub_record(server.book, "Rain"))
    return server


@pytest.fixture
def clock(monkeypatch):
    now = [1_800_000_000]
    monkeypatch.setattr(throttle.time, "time", lambda: now[0])
    yield now
    request_context.activate(None)


@pytest.mark.parametrize(
    ("status", "said", "pauses"),
    [(429, "120", [120, 120]), (503, "Fri, 15 Jan 2027 08:05:00 GMT", [300]), (503, "soon", [2, 4, 8])],
)
def test_a_hub_that_asks_for_a_pause_gets_it(server, clock, status, said, pauses):
    server.reply("/ncid/A.rdf", status=status, Retry_After=said)
    for pause in pauses:
        with pytest.raises(RemoteBusy):
            hub_for(server.url, {}).describe(server.book)
        clock[0] += pause - 1
        with pytest.raises(NotAskedNow, match="again in 1 s"):
            hub_for(server.url, {}).search("rain")
        clock[0] += 1
    assert len(server.requests) == len(pauses)


def test_three_requests_at_once_at_most(server):
    lock, now, most = threading.Lock(), [0], [0]

    def answer(handler):
        with lock:
            now[0] += 1
            most[0] = max(most[0], now[0])
        time.sleep(0.1)
        with lock:
            now[0] -= 1
        return hub_record(server.book, "Rain")

    server.reply("/ncid/A.rdf", answer)
    with ThreadPoolExecutor(20) as pool:
        found = list(pool.map(lambda _: hub_for(server.url, {}).describe(server.book, 30), range(20)))
    assert (len(found), most[0] <= 3) == (20, True)


@pytest.mark.parametrize(("by", "budget", "period"), [("anonymous", 20, 60), ("background", 7, 86400)])
def test_visitors_and_the_background_have_budgets_of_their_own(server, clock, by, budget, period):
    hub = hub_for(server.url, {"daily_budget": "7"})
    request_context.activate(request_context.RequestContext(by))
    for _ in range(25):
        with suppress(NotAskedNow):
            hub.describe(server.book)
    assert len(server.requests) == budget
    request_context.activate(None)
    assert hub.describe(server.book).title == "Rain"
    request_context.activate(request_context.RequestContext(by))
    clock[0] += period
    assert hub.describe(server.book).title == "Rain"


@pytest.mark.parametrize("options", [{"deadline": "soon"}, {"deadline": "999"}, {"daily_budget": "0"}])
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        hub_for("https://ndlsearch.ndl.go.jp", options)


def test_we_say_who_we_are_and_use_a_connection_again(server, settings, monkeypatch):
    monkeypatch.setattr(BaseHTTPRequestHandler, "protocol_version", "HTTP/1.1")
    settings.CONTACT, seen = "desk@library.example", set()

    def answer(handler):
        seen.add((handler.client_address, handler.headers["User-Agent"], handler.headers["Cookie"]))
        return hub_record(server.book, "Rain")

    server.reply("/ncid/A.rdf", answer, Set_Cookie="visitor=1")
    for _ in range(3):
        hub_for(server.url, {}).describe(server.book)
    ((_address, agent, cookie),) = seen
    assert (agent.partition(" ")[2], cookie) == ("(+http://testserver; desk@library.example)", None)


def feed(url):
    return f"""<RDF><channel/><item about="{url}"><title>Rain</title></item></RDF>"""


@pytest.mark.parametrize(
    "challenge", [(b"", 202), ("<html><script>prove()</script></html>", 200), (b"", 403)]
)
def test_a_challenge_from_cinii_research_is_met_by_its_search(server, challenge):
    hub, url = hub_for(server.url, RESEARCH), f"{server.url}/crid/1"
    server.reply("/crid/1.rdf", *challenge)
    server.reply("/opensearch/v2/books", feed(f"{server.url}/crid/2"))
    with pytest.raises(RemoteUnavailable):
        hub.describe(url)
    server.reply("/opensearch/v2/books", feed(url))
    assert hub.describe(url).title == "Rain"


@pytest.mark.parametrize("target", ["/crid/1.rdf", "/crid/1"])
def test_cinii_books_is_followed_to_cinii_research(server, stand_in, target):
    research = stand_in()
    research.reply("/crid/1", "<html>A page</html>")
    research.reply("/crid/1.rdf", hub_record(f"{research.url}/crid/1", "Rain"))
    server.reply("/ncid/A.rdf", status=301, Location=research.url + target)
    with pytest.raises(NotLinked):
        hub_for(server.url, {}).describe(server.book)
    found = hub_for(server.url, {}, [research.url]).describe(server.book)
    assert (found.title, found.url, found.other_urls) == ("Rain", server.book, [f"{research.url}/crid/1"])


@pytest.mark.parametrize(("until", "status"), [(date(2999, 1, 1), "Retiring"), (date(2000, 1, 1), "Retired")])
def test_the_end_of_cinii_books_is_announced(client, db, monkeypatch, until, status):
    from shared.changes.models import Cursor
    from shared.services.links.linking import link

    monkeypatch.setattr(cinii_books, "ASSURED_UNTIL", until)
    link("hub", "https://ci.nii.ac.jp")
    Cursor.beat()
    health = client.get("/health").json()
    assert "March 2027" in health["links"][0]["warning"]
    assert health["status"] == ("ok" if status == "Retiring" else "degraded")
    assert status in client.get("/status").text


@pytest.mark.parametrize(("contact", "gap"), [("", 1), ("desk@library.example", 1 / 3)])
def test_open_library_is_asked_at_the_rate_of_its_terms(server, monkeypatch, settings, contact, gap):
    now, waits, settings.CONTACT = [1000.0], [], contact

    def sleep(seconds):
        waits.append(seconds)
        now[0] += seconds + 1e-6

    monkeypatch.setattr(
        throttle, "time", SimpleNamespace(time=lambda: now[0], monotonic=time.monotonic, sleep=sleep)
    )
    server.reply(
        "/books/OL1M.json", {"key": "/books/OL1M", "title": "Rain", "authors": [{"key": "/authors/OL1A"}]}
    )
    server.reply("/authors/OL1A.json", {"name": "Ann River"})
    hub = hub_for(server.url, {"adapter": "open-library"})
    hub.describe(f"{server.url}/books/OL1M")
    assert (waits, len(server.requests)) == ([0, pytest.approx(gap, abs=0.001)], 2)
