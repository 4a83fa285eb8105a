import pytest
import rdflib
from lxml import etree
from rdflib.compare import isomorphic

from mi_hub_stub.descriptions.models import Description
from shared.base.vocabulary import ROLES, WORK_ROLES
from shared.biblio.files.opening import read_records
from shared.biblio.hubs.cinii_books import CiniiBooks
from shared.biblio.records.record import Subject
from tests.shared.biblio.hubs import replies

SEARCH = "/books/opensearch/search"


def read_back(client, path, **params):
    response = client.get(path, params)
    assert response.status_code == 200, response.content
    return CiniiBooks.read(etree.fromstring(response.content))


def roles(credits):
    return [(credit.name, credit.role) for credit in credits]


def test_the_adapter_reads_back_what_was_imported(load, client):
    load()
    (anne,) = read_back(client, "/ncid/2.rdf").records
    assert (anne.url, anne.title) == ("http://testserver/ncid/2", "赤毛のアン")
    assert roles(anne.creators) == [("モンゴメリ", "author")]
    assert roles(anne.contributors) == [("村岡花子", "translator")]
    assert (anne.publisher, anne.date, anne.isbns) == ("新潮社", "2008-02", ["9784102113417"])
    assert anne.languages == ["jpn", "eng"]
    assert anne.subjects == [Subject("933.7", "ndc9"), Subject("孤児")]
    (gon,) = read_back(client, "/ncid/B1.rdf").records
    assert [(text.title, roles(text.creators)) for text in gon.contents] == [
        ("ごんぎつね", [("新美南吉", "author")]),
        ("手ぶくろを買いに", [("新美南吉", "author")]),
    ]


@pytest.mark.parametrize(("author", "other"), [("幸田 文", "山田 健作"), ("Edith Nesbit", "Trad Winslow")])
def test_every_role_is_read_back(api, author, other):
    for role in ROLES:
        creators = [author, f"{other} ({role})"] if role in WORK_ROLES else [author]
        contributors = [] if role in WORK_ROLES else [other if role == "contributor" else f"{other} ({role})"]
        api.post("/ncid", {"id": role, "title": "T", "creator": creators, "contributor": contributors})
        (record,) = read_back(api, f"/ncid/{role}.rdf").records
        assert roles(record.creators + record.contributors) == [(author, "author"), (other, role)]


def comes_out_as_it_went_in(load, client, path):
    load(path.read_text(), name="reply.xml")
    (given,) = read_records(path, pytest.fail)
    (ours,) = read_back(client, f"/ncid/{given.id}.rdf").records
    same = "title title_reading variant_titles creators contributors publisher date isbns languages"
    for name in f"{same} subjects notes extent edition contents".split():
        assert getattr(ours, name) == getattr(given, name), name


def test_a_reply_comes_out_as_it_went_in(load, client, tmp_path):
    (tmp_path / "own.xml").write_text(replies.CINII_BOOK)
    comes_out_as_it_went_in(load, client, tmp_path / "own.xml")


def test_real_replies_come_out_as_they_went_in(load, client, shared_data):
    for number in range(8, 14):
        comes_out_as_it_went_in(load, client, shared_data / "hubs" / "cinii-books" / f"{number:02}.xml")


def test_json_ld_and_rdf_xml_say_the_same(load, client):
    load()
    graphs = [rdflib.Graph(), rdflib.Graph()]
    for graph, suffix, form in zip(graphs, ("rdf", "json"), ("xml", "json-ld"), strict=True):
        document = rdflib.Dataset()
        document.parse(data=client.get(f"/ncid/2.{suffix}").content, format=form)
        graph += (quad[:3] for quad in document.quads() if quad[1] != rdflib.FOAF.isPrimaryTopicOf)
    assert len(graphs[0]) > 15
    assert isomorphic(*graphs)


@pytest.mark.parametrize(
    ("params", "ids"),
    [
        ({"q": "新美南吉"}, ["5", "B1"]),
        ({"q": "手ぶくろ"}, ["B1"]),
        ({"title": "新美"}, ["5"]),
        ({"author": "新美"}, ["B1"]),
        ({"author": "美"}, ["B1"]),
        ({"author": "nesb"}, ["4"]),
        ({"q": "新美南吉", "author": "山田"}, ["5"]),
        ({"q": "新美南吉", "title": "ごんぎつね"}, ["B1"]),
        ({"isbn": "4-10-211341-X"}, ["2"]),
        ({"q": "978-4-10-211341-7"}, ["2"]),
        ({"isbn": "123"}, []),
        ({"ncid": "B1 OR 4"}, ["B1", "4"]),
        ({"author": '" OR *'}, []),
        ({"q": "新美南吉", "count": 1, "p": 2}, ["B1"]),
        ({"q": "新美南吉", "p": 9}, []),
    ],
)
def test_opensearch_conditions(load, client, params, ids):
    load()
    assert [record.id for record in read_back(client, SEARCH, format="rss", **params).records] == ids


def test_opensearch_formats(load, client):
    load()
    atom = etree.fromstring(client.get(SEARCH, {"q": "アン"}).content)
    assert atom.findtext("{http://www.w3.org/2005/Atom}entry/{*}title") == "赤毛のアン"
    (channel,) = client.get(SEARCH, {"q": "アン", "format": "json"}).json()["@graph"]
    assert channel["opensearch:totalResults"] == "1"
    assert channel["items"][0]["dcterms:hasPart"] == [{"@id": "urn:isbn:9784102113417"}]
    assert "赤毛のアン" in client.get(SEARCH, {"author": "村岡", "format": "html"}, follow=True).text


@pytest.mark.parametrize(
    "params", [{}, {"q": "a", "format": "pdf"}, {"q": "a", "p": "0"}, {"title": "a" * 501}]
)
def test_opensearch_refuses_as_cinii_does(db, client, params):
    response = client.get(SEARCH, params)
    assert (response.status_code, etree.fromstring(response.content).findtext("code")) == (400, "400")


def test_markup_and_awkward_ids_survive(api, client):
    title = '<b>&"x"</b> : a = b'
    url = api.post("/ncid", {"id": "85 1/é%", "title": title}).json()["description"]["url"]
    assert url == "http://testserver/ncid/85%201%2F%C3%A9%25"
    (record,) = read_back(client, f"{url}.rdf").records
    assert (record.url, record.title) == (url, title)
    assert "<b>" not in client.get(url).text + client.get(Description.objects.get().opac_path).text
