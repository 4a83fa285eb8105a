import pytest
from rdflib import RDF, Namespace, URIRef

from tests.we_system.catalogue.test_pages import page
from tests.we_system.exports.test_exports import graph
from we_system.exports import lrm

LRM = Namespace("http://iflastandards.info/ns/lrm/lrmer/")


def urls(catalogue, path, **query):
    return [each["url"] for each in catalogue.get(path, **query)["results"]]


@pytest.mark.parametrize("path", ["/works", "/agents", "/places", "/time-spans"])
@pytest.mark.parametrize(
    ("stored", "asked"),
    [
        ("http://id.ndl.go.jp/auth/entity/00045244", "https://id.ndl.go.jp/auth/ndlna/00045244"),
        ("https://www.wikidata.org/wiki/Q42", "http://www.wikidata.org/entity/Q42"),
        ("https://viaf.org/viaf/113230702/", "http://viaf.org/viaf/113230702"),
        ("http://id.loc.gov/rwo/agents/n80076765", "https://id.loc.gov/authorities/names/n80076765.html"),
    ],
)
def test_a_record_is_found_by_any_address_of_its_authority_record(catalogue, path, stored, asked):
    name = {"title" if path == "/works" else "name": "One"}
    url = catalogue.call("post", path, **name, authority_uris=[stored])["url"]
    catalogue.call("post", path, **name, authority_uris=[stored.rstrip("/") + "0"])
    assert urls(catalogue, path, authority_uri=stored) == urls(catalogue, path, authority_uri=asked) == [url]
    change = catalogue.delete(url)
    assert urls(catalogue, path, authority_uri=asked) == []
    catalogue.undo(change)
    assert urls(catalogue, path, authority_uri=asked) == [url]


def test_a_look_up_by_authority_refuses_what_it_cannot_honour(catalogue):
    assert "not an http" in catalogue.refused("get", "/agents", 400, authority_uri="鈴木一郎")
    assert "cannot be combined" in catalogue.refused(
        "get", "/works", 400, authority_uri="http://a.example/1", query="x"
    )


def test_a_name_finds_its_place_or_makes_one_and_namesakes_are_not_guessed_at(catalogue):
    first = catalogue.get(catalogue.work("One", places=["花巻"]))["places"]
    assert catalogue.get(catalogue.work("Two", places=["花卷"]))["places"] == first
    catalogue.call("post", "/places", name="花巻")
    assert "Several records" in catalogue.refused("post", "/works", 400, title="Three", places=["花巻"])


def test_a_place_finds_its_works_under_its_present_name_and_survives_while_in_use(catalogue, client):
    place = catalogue.call("post", "/places", name="岩手")["url"]
    catalogue.work("風の又三郎", places=[place])
    catalogue.work("Elsewhere")
    catalogue.call("post", "/agents", name="宮沢賢治", places=[place])
    catalogue.edit(place, name="イーハトーブ")
    assert (
        catalogue.titles(query="イーハトーブ")
        == catalogue.titles(places=place.rpartition("/")[2])
        == ["風の又三郎"]
    )
    assert page(client, place).xpath("//main//a[@class='title']/text()") == ["風の又三郎", "宮沢賢治"]
    assert "still in use" in catalogue.refused("delete", place, 409)
    other = catalogue.call("post", "/places", name="岩手県")["url"]
    catalogue.merge(place, other)
    assert [each["places"] for each in catalogue.get("/agents")["results"]] == [[other]]


def test_lrm_gives_places_and_time_spans_their_nomens(catalogue):
    place = catalogue.call("post", "/places", name="花巻", reading="ハナマキ", variant_names=["Hanamaki"])[
        "url"
    ]
    span = catalogue.call("post", "/time-spans", name="大正", beginning="1912", ending="1926")["url"]
    work, ours = URIRef(catalogue.work("One", places=[place], time_spans=[span])), graph(lrm.export())
    assert (ours.value(work, LRM.R33 / RDF.type), ours.value(work, LRM.R35 / RDF.type)) == (LRM.E10, LRM.E11)
    assert set(map(str, ours.objects(work, LRM.R33 / LRM.R13 / LRM.E9A2))) == {"花巻", "ハナマキ", "Hanamaki"}
    assert str(ours.value(URIRef(span), LRM.E11A1)) == "1912"
