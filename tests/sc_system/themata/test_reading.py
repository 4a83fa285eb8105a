import pytest
import rdflib
from lxml import etree

from sc_system.themata.models import notations


def test_a_thema_has_the_shape_of_the_thesis_and_its_place(ndc):
    thema = ndc.get("/themata/375.35.json")["thema"]
    assert thema["nomen"] == {"term": "375.35", "scheme": "ndc9", "label": "道徳"}
    assert thema["broader"] == ndc.urls("375.3")
    assert thema["ancestors"] == ndc.urls("375.3", "375", "370", "37", "3")
    assert ndc.thema("375")["narrower"] == ndc.urls("375.3", "375.9")
    assert etree.fromstring(ndc.api.get("/themata/310.xml").content).findtext("nomen/label") == "政治"


def test_only_the_first_scheme_has_short_urls(ndc):
    assert [each["code"] for each in ndc.get("/schemes.json")["results"]] == ["ndc9", "nier"]
    assert ndc.thema("/schemes/nier/themata/K110.3")["nomen"]["label"] == "公民"
    assert ndc.api.get("/themata/K110.3").status_code == 404


@pytest.mark.parametrize(
    ("path", "target"),
    [
        ("/subject/310", "/themata/310"),
        ("/subject/375.35.json", "/themata/375.35.json"),
        ("/schemes/ndc9/themata/310", "/themata/310"),
        ("/themata/375.35021", "/themata/375.35?built=375.35021"),
        ("/themata/375.35021.json", "/themata/375.35.json"),
        ("/themata/３７５．３５", "/themata/375.35"),
        ("/resolve?iri=http://jla.or.jp/data/ndc9%23310", "/themata/310"),
    ],
)
def test_other_addresses_lead_to_the_thema(ndc, client, path, target):
    assert client.get(path)["Location"].removeprefix(ndc.url) == target


def test_a_write_is_never_led_to_the_nearest_class(ndc):
    assert ndc.api.delete("/themata/375.35021").status_code == 404


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"query": "375"}, ["375", "375.3", "375.35", "375.9"]),
        ({"query": "道徳"}, ["375.35", "15", "150"]),
        ({"query": "375.35021"}, ["375.35"]),
        ({"query": "k110."}, ["K110.1", "K110.3"]),
        ({"query": "修身", "scheme": "ndc9"}, []),
        ({"query": "http://jla.or.jp/data/ndc9#310"}, ["310"]),
        ({"query": '" OR * ('}, []),
        ({"notation": "375.35021", "scheme": "ndc9"}, ["375.35"]),
        ({"notation": "3755", "scheme": "ndc9"}, []),
        ({"under": "http://testserver/themata/372"}, ["372.1"]),
        ({"under": "http://testserver/themata/93", "query": "小説"}, ["933"]),
        ({"scheme": "nier", "top": "1"}, ["K100", "K200"]),
    ],
)
def test_search(ndc, parameters, expected):
    assert ndc.found(**parameters) == expected


@pytest.mark.parametrize(
    "ordered",
    [
        ["375.3", "375.35", "375.4"],
        ["1.2", "1.9", "1.10"],
        ["2", "9", "10"],
        ["502", "51"],
        ["1", "16", "160/190", "2"],
        ["015", "016/018", "016"],
    ],
)
def test_siblings_come_in_the_order_that_their_notation_means(ordered):
    backwards = ordered[::-1]
    assert sorted(backwards, key=notations.order_among(ordered)) == ordered


@pytest.mark.parametrize(
    "notation", ["016/018", "..", "a.json", "(1-87)=111", "漢 字", "copy", "50%", "a?b#c"]
)
def test_any_notation_gets_a_url_that_answers(ndc, notation):
    url = ndc.add(nomen={"term": notation})["url"]
    assert ndc.get(f"{url}.json")["thema"]["nomen"]["term"] == notation
    assert ndc.found(notation=notation) == [url.rpartition("/")[2]]


@pytest.fixture
def graph(ndc):
    more = [
        {"type": "preferred", "text": "Morals", "language": "en"},
        {
            "type": "alternative",
            "text": "修身",
            "status": "obsolete",
            "valid_until": "1945",
            "script": "Hani",
            "scheme": "ndc5",
        },
    ]
    ndc.edit("375.35", nomens=ndc.thema("375.35")["nomens"] + more, type="topic", notes=[{"text": "Note"}])
    return rdflib.Graph().parse(data=b"".join(ndc.api.get("/dump.ttl").streaming_content), format="turtle")


def test_one_notation_leads_to_one_caption_in_rdf(graph):
    query = """SELECT ?term ?label { <http://testserver/themata/375.35> frsad:P2003 ?nomen .
        ?nomen skos:related ?name ; rdfs:label ?term . ?name rdfs:label ?label }"""
    assert [tuple(map(str, row)) for row in graph.query(query)] == [("375.35", "道徳")]
    assert not [term for term in graph.all_nodes() if isinstance(term, rdflib.BNode)]


def test_every_term_of_frsad_that_is_used_is_one_of_ifla_s(graph, shared_data):
    defined = set(rdflib.Graph().parse(shared_data / "vocabularies" / "frsad.ttl").subjects())
    used = {term for triple in graph for term in triple if "iflastandards" in term}
    assert len(used) == 9 and used <= defined
