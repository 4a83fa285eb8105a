import lxml.html
import pytest

from shared.services.links.models import Link


@pytest.fixture
def library(load, stand_in):
    load()

    def linked(name):
        server = stand_in()
        server.link = Link.objects.create(kind=Link.PEER, url=server.url, name=name)
        return server

    return linked


def holds(server, *works):
    """Each Work is a title, followed by its relations."""
    results = [
        {
            "url": f"{server.url}/works/{number}",
            "title": title,
            "relations": [{"type": kind, "work": url} for kind, url in relations],
        }
        for number, (title, *relations) in enumerate(works, 1)
    ]
    server.reply("/works.json", {"count": len(results), "results": results})


def gathered(client):
    works = lxml.html.fromstring(client.get("/ncid/B1").text).get_element_by_id("works")
    return [" ".join(one.text_content().split()) for one in works.xpath("p | .//ul[@class='clusters']/li")]


def test_works_declared_the_same_are_joined_and_each_claim_has_its_library(library, client):
    a, b = library("A"), library("B")
    parts = [("has_part", f"{a.url}/works/{number}") for number in (1, 2)]
    holds(a, ["ごん"], ["手袋"], ["ごんと手袋", *parts])
    holds(b, ["ごんとてぶくろ", ("same_as", f"{a.url}/works/3")])
    assert gathered(client) == [
        "ごんと手袋 Joined from 2 libraries A ごんと手袋 has as parts: ごん, 手袋"
        " B ごんとてぶくろ the same as: ごんと手袋 (A)",
        "ごん A",
        "手袋 A",
    ]
    assert a.requests[0].startswith("/works.json?manifestation_url=http%3A%2F%2Ftestserver%2Fncid%2FB1")


def test_equal_titles_alone_join_nothing_but_a_common_source_does(library, client):
    a, b, c = library("A"), library("B"), library("C")
    holds(a, ["ごん", ("same_as", "https://works.example.jp/works/9")])
    holds(b, ["ごん"])
    holds(c, ["ごん狐", ("same_as", "http://works.example.jp/works/9")])
    first, second = gathered(client)
    assert ("Joined from 2 libraries A" in first, "C ごん狐" in first, second) == (True, True, "ごん B")


def test_a_disagreement_is_shown(library, client):
    a, b = library("A"), library("B")
    holds(a, ["社会史", ("contains", f"{b.url}/works/1")])
    holds(b, ["社会史", ("same_as", f"{a.url}/works/1")])
    assert gathered(client) == [
        "社会史 Libraries disagree A 社会史 contains: 社会史 (B) B 社会史 the same as: 社会史 (A)"
    ]


def test_a_library_that_is_down_is_named(library, client):
    holds(library("A"), ["<b>ごん"])
    library("B").reply("/works.json", status=500)
    assert gathered(client) == ["B did not answer, so its Works are missing here.", "<b>ごん A"]


def test_a_source_that_is_not_trusted_is_not_asked_and_joins_nothing(library, client):
    a, b, c = library("A"), library("B"), library("C")
    holds(a, ["甲"])
    holds(b, ["乙"])
    holds(c, ["丙", ("same_as", f"{a.url}/works/1"), ("same_as", f"{b.url}/works/1")])
    assert len(gathered(client)) == 1
    response = client.post("/sources", {"book": "B1", "trust": [a.link.pk, b.link.pk]})
    assert response["Location"] == "/ncid/B1#works"
    holds(library("D"), ["丁"])
    assert (gathered(client), len(c.requests)) == (["甲 A", "乙 B", "丁 D"], 1)
