"""Each adapter against a small reply of our own. The recorded replies test the same on real ones."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.biblio.hubs.registry import hub_for
from tests.shared.biblio.hubs import replies

ISBN = "9784000000000"


@pytest.fixture
def server(stand_in):
    return stand_in()


def answering(server, adapter, path, reply, **options):
    server.reply(path, reply.encode() if isinstance(reply, str) else reply)
    return hub_for(server.url, {"adapter": adapter, **options})


def asked(server):
    return dict(parse_qsl(urlsplit(server.requests[-1]).query))


def names(record):
    return [(credit.name, credit.role) for credit in record.creators + record.contributors]


def test_cinii_books(server):
    hub = answering(server, "cinii-books", "/ncid/BB00000011.rdf", replies.CINII_BOOK, appid="KEY")
    record = hub.describe(f"{hub.url}/ncid/BB00000011")
    assert (record.url, asked(server)) == (f"{hub.url}/ncid/BB00000011", {"appid": "KEY"})
    assert (record.title_reading, record.date, record.isbns) == ("カワ ノ ハナシ", "2013-08", [ISBN])
    assert names(record) == [("River, Ann", "author"), ("山川, 花子", "translator")]
    with pytest.raises(RemoteUnavailable, match="application id"):
        answering(server, "cinii-books", "/books/opensearch/search", replies.CINII_REFUSAL).search(
            "a&b", page=3
        )
    assert asked(server) == {"q": "a&b", "p": "3", "count": "10", "format": "rss"}


def test_cinii_research_and_the_ncid_lead_to_each_other(server):
    hub = answering(server, "cinii-research", "/opensearch/v2/books", replies.CINII_RESEARCH_SEARCH)
    found = hub.find_equivalent("http://ci.nii.ac.jp/ncid/BB00000011#entity")
    assert (found.url, asked(server)["ncid"]) == (f"{hub.url}/crid/1130000000000000001", "BB00000011")
    assert "https://ci.nii.ac.jp/ncid/BB00000011" in found.other_urls
    assert found.creators[0].name == "River, Ann"
    assert hub.find_equivalent("https://ci.nii.ac.jp/ncid/BA00000000") is None
    assert (hub.search("川", page=2).total, asked(server)["start"]) == (31, "11")


def test_ndl_search(server):
    hub = answering(server, "ndl-search", "/api/sru", replies.NDL_RECORD)
    record = hub.describe(f"{hub.url}/jpno/20000011")
    assert (record.url, asked(server)["query"]) == (
        f"{hub.url}/books/R100000002-I000000000011",
        "jpno=20000011",
    )
    assert (record.uniform_title, record.original_language) == ("River tales", "eng")
    assert names(record) == [("River, Ann", "author"), ("山川, 花子", "translator")]
    assert [(subject.term, subject.scheme) for subject in record.subjects] == [("517", "ndc9")]
    nothing = replies.sru(diagnostics="<diagnostic><message>Record does not exist</message></diagnostic>")
    assert answering(server, "ndl-search", "/api/sru", nothing).find_isbn(ISBN) == []
    with pytest.raises(RemoteMissing):
        hub.describe(record.url)
    found = answering(server, "ndl-search", "/api/opensearch", replies.NDL_SEARCH).search("山")
    assert (found.total, found.records[0].full_title, found.records[0].isbns) == (500, "山の話. 下", [ISBN])


def test_library_of_congress(server):
    hub = answering(server, "loc", "/", replies.LOC_RECORD)
    record = hub.describe(f"{hub.url}/2007000011")
    assert asked(server)["query"] == 'bath.lccn="2007000011"'
    assert (record.title, record.creators[0].name, record.isbns) == (
        "River tales : a reader",
        "River, Ann",
        [ISBN],
    )
    with pytest.raises(RemoteMissing):
        hub.describe(f"{hub.url}/2007000012")


def test_open_library_follows_merges_and_looks_authors_up(server):
    hub = answering(server, "open-library", "/books/OL2M.json", replies.OPEN_LIBRARY_EDITION)
    server.reply("/books/OL1M.json", {"type": {"key": "/type/redirect"}, "location": "/books/OL2M"})
    server.reply("/authors/OL1A.json", {"name": "Ann River"})
    record = hub.describe(f"{hub.url}/books/OL1M")
    assert (record.url, names(record)) == (f"{hub.url}/books/OL2M", [("Ann River", "")])
    server.reply(
        "/books/OL3M.json", {"key": "/books/OL3M", "title": "Rain", "works": [{"key": "/works/OL1W"}]}
    )
    server.reply(
        "/works/OL1W.json", {"key": "/works/OL1W", "authors": [{"author": {"key": "/authors/OL1A"}}]}
    )
    assert names(hub.describe(f"{hub.url}/books/OL3M")) == [("Ann River", "")]
    details = {"key": "/books/OL4M", "title": "Mist", "isbn_13": [ISBN], "publishers": ["Bank"]}
    server.reply("/api/books.json", {f"ISBN:{ISBN}": {"details": details}})
    assert [(each.title, each.publisher) for each in hub.find_isbn(ISBN)] == [("Mist", "Bank")]
