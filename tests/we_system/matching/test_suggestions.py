import pytest

from shared.biblio.records.record import Content, Credit, Record
from shared.services.links.linking import link
from tests.we_system.imports.catalogues import work
from we_system.matching.services.suggestions import gather, suggest

DESCRIPTION = """<RDF xmlns:dc="http://purl.org/dc/elements/1.1/"><Description about="{url}">
<dc:title>The harbour lights : a novel</dc:title><dc:creator>by Alice Fox</dc:creator></Description></RDF>"""


@pytest.fixture(autouse=True)
def catalogue(load):
    rows = ["Harbour lights,Cyril Dunn,", 'Harbour lights,"Fox, Alice",', "Rain,Alice Fox,9784003107638"]
    load(*rows, "石の思い,坂口 安吾,", "Harbour lights 2,Alice Fox,", header="title,creator,isbn")


@pytest.mark.parametrize(
    ("record", "title", "reason"),
    [
        (
            Record("The harbor lights", creators=[Credit("A. Fox")]),
            "Harbour lights",
            "titles differ only in spelling",
        ),
        (Record("港の灯", uniform_title="Harbour lights"), "Harbour lights", "same uniform title"),
        (Record("石ノ思ヒ", creators=[Credit("坂口, 安吾")]), "石の思い", "same creator"),
        (Record("Showers", isbns=["9784003107638"]), "Rain", "same ISBN"),
        (
            Record("Weather", contents=[Content("Rain", [Credit("Alice Fox")])]),
            "Rain",
            "among the contents of this book",
        ),
    ],
)
def test_the_likeliest_work_comes_first(record, title, reason):
    first = suggest(record)[0]
    assert (first.title, reason in first.reasons) == (title, True)


def test_an_unrelated_book_gets_nothing():
    assert suggest(Record('"Geology" AND NOT *', creators=[Credit("Alice Fox")])) == []


def test_the_api_asks_the_hub_and_the_peers(client, stand_in):
    hub, peer, broken = stand_in(), stand_in(), stand_in()
    url = f"{hub.url}/ncid/N1"
    hub.reply("/ncid/N1.rdf", DESCRIPTION.format(url=url))
    theirs = {
        "url": f"{peer.url}/works/1",
        "title": "Feux du port",
        "variant_title": "Harbour lights",
        "creators": ["Alice Fox"],
    }
    peer.reply("/works.json", lambda request: {"results": [theirs] if "query=" in request.path else []})
    for kind, server in (("hub", hub), ("peer", peer), ("peer", broken)):
        link(kind, server.url)
    body = client.get("/suggestions", {"manifestation_url": f"{url}?l=en"}).json()
    assert [(each["title"], each["creators"], each["peer"]) for each in body["results"][:2]] == [
        ("Harbour lights", ["Fox, Alice"], None),
        ("Feux du port", ["Alice Fox"], peer.url),
    ]
    assert body["results"][0].items() >= {"score": 1.0, "reasons": ["same title", "same creator"]}.items()
    assert [each["peer"] for each in body["unanswered"]] == [broken.url]
    for wrong in ("", "not a URL", f"{hub.url}/ncid/MISSING", f"{peer.url}/ncid/N1"):
        assert client.get("/suggestions", {"manifestation_url": wrong}).status_code == 400


@pytest.mark.parametrize("deadline", [0, 0.2])
def test_a_hanging_peer_costs_only_its_own_suggestions(stand_in, deadline):
    peer = stand_in()
    peer.hanging = True
    linked = link("peer", peer.url)
    suggestions = gather(Record("Rain", creators=[Credit("Alice Fox")]), deadline=deadline, limit=1)
    assert ([each.work_id for each in suggestions.found], list(suggestions.unanswered)) == (
        [work("Rain").pk],
        [linked],
    )
