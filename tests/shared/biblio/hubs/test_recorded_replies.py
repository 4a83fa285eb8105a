"""Every recorded reply, replayed from loopback to the adapter of its service."""

import csv
from urllib.parse import parse_qsl, urlsplit

import pytest

from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.biblio.files.opening import read_records
from shared.biblio.hubs.registry import hub_for

ADAPTERS = {"loc-sru": "loc"}
SEARCH_PATHS = {
    "cinii-books": "/books/opensearch/search",
    "cinii-research": "/opensearch/v2/books",
    "ndl-search": "/api/opensearch",
    "open-library": "/search.json",
    "loc-sru": "/",
}
ERRORS = {"cinii-books/01.xml", "ndl-search/09.xml", "loc-sru/01.xml"}
EMPTY = {
    "cinii-books/07.xml",
    "cinii-research/02.xml",
    "cinii-research/08.xml",
    "ndl-search/24.xml",
    "ndl-search/33.xml",
}
NO_TITLES = {"loc-sru/10.xml", "loc-sru/12.xml"}


@pytest.fixture
def replay(shared_data, stand_in):
    server = stand_in()

    def hub_answering(file, path=None, status=200, **options):
        service = file.partition("/")[0]
        server.reply(path or SEARCH_PATHS[service], (shared_data / "hubs" / file).read_bytes(), status)
        return hub_for(server.url, {"adapter": ADAPTERS.get(service, service), **options})

    hub_answering.server = server
    hub_answering.asked = lambda: dict(parse_qsl(urlsplit(server.requests[-1]).query))
    return hub_answering


def names(credits):
    return [(credit.name, credit.role) for credit in credits]


def test_every_reply_reads_the_same_from_a_server_and_from_a_file(replay, shared_data):
    with (shared_data / "hubs/index.csv").open() as file:
        index = list(csv.DictReader(file))
    assert len(index) == 73
    for entry in index:
        name = entry["file"]
        hub = replay(name, status=int(entry["status"]))
        if name in ERRORS:
            with pytest.raises(RemoteUnavailable):
                hub.search("anything")
            continue
        served = hub.search("anything").records
        saved = list(read_records(shared_data / "hubs" / name, lambda problem: None))
        assert bool(saved) == (name not in EMPTY | NO_TITLES), name
        assert [r.title for r in served] == [r.title for r in saved if "/works/" not in r.url], name
        assert all(
            record.id and hub.record_url(record.url) == record.url for record in served if record.url
        ), name


def test_cinii_books(replay):
    hub = replay("cinii-books/13.xml", "/ncid/BB13942810.rdf", appid="KEY")
    record = hub.describe(f"{hub.url}/ncid/BB13942810")
    assert (record.url, replay.asked()) == (f"{hub.url}/ncid/BB13942810", {"appid": "KEY"})
    assert (record.title, record.title_reading) == ("赤毛のアン = Anne of Green Gables", "アカゲ ノ アン")
    assert (record.languages, record.isbns, record.date) == (["jpn", "eng"], ["9784794602237"], "2013-08")
    assert names(record.creators) == [("Montgomery, L. M. (Lucy Maud)", "author")]
    assert names(record.contributors) == [("出水田, 隆文", "commentator"), ("森安, 真知子", "translator")]
    assert replay("cinii-books/03.xml").search("a&b", page=3).total == 185060
    assert replay.asked() == {"q": "a&b", "p": "3", "count": "10", "format": "rss"}


def test_cinii_research_and_the_ncid_lead_to_each_other(replay):
    hub = replay("cinii-research/07.xml")
    found = hub.find_equivalent("http://ci.nii.ac.jp/ncid/BB02488158#entity")
    assert (found.url, replay.asked()["ncid"]) == (f"{hub.url}/crid/1970867909910985885", "BB02488158")
    assert hub.find_equivalent("https://ci.nii.ac.jp/ncid/BA00000000") is None
    record = replay("cinii-research/01.xml", "/crid/1970867909910985885.rdf").describe(found.url)
    assert "https://ci.nii.ac.jp/ncid/BB02488158" in record.other_urls
    assert [credit.name for credit in record.creators][:2] == ["Segaran, Toby", "Evans, Colin"]
    assert (record.publisher, record.date, record.languages) == ("オライリー・ジャパン", "2010-06", ["jpn"])
    hub.search("library", page=2)
    assert replay.asked()["start"] == "11"


def test_ndl_search(replay):
    hub = replay("ndl-search/30.xml", "/api/sru")
    record = hub.describe(f"{hub.url}/jpno/21719306")
    assert (record.url, replay.asked()["query"]) == (
        f"{hub.url}/books/R100000002-I000010712584",
        "jpno=21719306",
    )
    assert (record.uniform_title, record.original_language) == ("Python tutorial release 3.1.1", "eng")
    assert names(record.creators + record.contributors) == [
        ("Van Rossum, Guido", "author"),
        ("鴨澤, 眞夫", "translator"),
    ]
    assert ("007.64", "ndc9") in [(subject.term, subject.scheme) for subject in record.subjects]
    replay("ndl-search/24.xml", "/api/sru")
    assert hub.find_isbn("9780007264551") == []
    with pytest.raises(RemoteMissing):
        hub.describe(record.url)
    [volume] = replay("ndl-search/04.xml").search("天地明察").records
    assert volume.full_title == "天地明察. 下"


def test_library_of_congress(replay):
    hub = replay("loc-sru/04.xml")
    record = hub.describe(f"{hub.url}/2007012024")
    assert replay.asked()["query"] == 'bath.lccn="2007012024"'
    assert record.title == "Everything is miscellaneous : the power of the new digital disorder"
    assert (names(record.creators), record.isbns) == ([("Weinberger, David", "author")], ["9780805080438"])
    with pytest.raises(RemoteMissing):
        hub.describe(f"{hub.url}/2007012025")


def test_open_library_follows_merges_and_looks_authors_up(replay):
    hub = replay("open-library/edition.json", "/books/OL22951843M.json")
    replay.server.reply(
        "/books/OL1M.json", {"type": {"key": "/type/redirect"}, "location": "/books/OL22951843M"}
    )
    replay.server.reply("/authors/OL382982A.json", {"name": "G. Nix"})
    record = hub.describe(f"{hub.url}/books/OL1M")
    assert (record.url, names(record.creators)) == (f"{hub.url}/books/OL22951843M", [("G. Nix", "author")])
    [found] = replay("open-library/isbn-search.json", "/api/books.json").find_isbn("9782070427796")
    assert (found.title, found.isbns, found.publisher) == (
        "Les ombres errantes",
        ["9782070427796"],
        "Gallimard",
    )


def test_open_library_takes_authors_from_the_work_if_the_edition_has_none(replay):
    hub = replay("open-library/work.json", "/works/OL15832982W.json")
    edition = {"key": "/books/OL1M", "title": "Rain", "works": [{"key": "/works/OL15832982W"}]}
    replay.server.reply("/books/OL1M.json", edition)
    replay.server.reply("/authors/OL382982A.json", {"name": "G. Nix"})
    assert [credit.name for credit in hub.describe(f"{hub.url}/books/OL1M").creators] == ["G. Nix"]
