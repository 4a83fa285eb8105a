import json

import pytest
import rdflib
from rdflib import SKOS
from rdflib.compare import isomorphic

TREES = "https://example.org/trees/"
TURTLE = """
: a skos:ConceptScheme ; dct:title "Trees"@en .
:tree skos:inScheme : ; skos:notation "T1" ; skos:prefLabel "tree"@en ;
    xl:prefLabel [ xl:literalForm "樹木"@ja ; ndl:transcription "ジュ モク" ] .
:oak skos:inScheme : ; skos:broader :tree ; skos:prefLabel "oak"@en, "楢"@ja ; skos:altLabel "oak tree"@en ;
    skos:hiddenLabel "oke"@en ; skos:related :cork ; skos:scopeNote "Living"@en .
:cork skos:inScheme : ; skos:prefLabel "Cork oak"@en ; skos:altLabel "Oak"@en .
:old skos:inScheme : ; skos:prefLabel "oaken"@en ; owl:deprecated true .
:set a skos:Collection ; skos:prefLabel "oaks and others"@en ; skos:member :cork .
"""


@pytest.fixture
def rest(library, client):
    library.load(TURTLE)

    def get(path, status=200, **parameters):
        response = client.get(f"/rest/v1/{path}", parameters)
        assert response.status_code == status, response.content
        body = response.getvalue().decode()
        return json.loads(body) if "json" in response["Content-Type"] else body

    return get


def names(found):
    return [each["uri"].removeprefix(TREES) for each in found]


def test_vocabularies(rest):
    assert rest("vocabularies", lang="en")["vocabularies"] == [
        {"uri": "trees", "id": "trees", "title": "Trees"}
    ]
    about = rest("trees/")
    assert (about["defaultLanguage"], about["languages"], about["conceptschemes"][0]["uri"]) == (
        "en",
        ["en", "ja"],
        TREES,
    )


@pytest.mark.parametrize(
    ("parameters", "found"),
    [
        ({"query": "OAK"}, ["oak", "cork"]),
        ({"query": "oak*"}, ["oak", "cork", "set", "oak"]),
        ({"query": "oak*", "unique": "true", "type": "skos:Concept"}, ["oak", "cork"]),
        ({"query": "oak*", "maxhits": 2, "offset": 1}, ["cork", "set"]),
        ({"query": "oak*", "parent": f"{TREES}tree", "unique": "1"}, ["oak"]),
        ({"query": "oak*", "group": f"{TREES}set"}, ["cork"]),
        ({"query": "*ork*"}, ["cork"]),
        ({"query": "o*tree"}, ["oak"]),
        ({"query": "*木"}, ["tree"]),
        ({"query": "じゅも*"}, ["tree"]),
        ({"query": "t1"}, ["tree"]),
        ({"query": "*", "lang": "ja"}, ["oak", "tree"]),
        ({"query": "oa"}, []),
        ({"query": "*%*"}, []),
    ],
)
def test_search(rest, parameters, found):
    assert names(rest("trees/search", **parameters)["results"]) == found
    assert names(rest("search", vocab="trees", **parameters)["results"]) == found


def test_a_result_says_what_matched(rest):
    (hidden,) = rest("search", query="oke", fields="broader scopeNote")["results"]
    assert hidden == {
        **{"uri": f"{TREES}oak", "type": ["skos:Concept"], "localname": "oak", "vocab": "trees"},
        **{"prefLabel": "oak", "hiddenLabel": "oke", "lang": "en"},
        "broader": [{"uri": f"{TREES}tree", "prefLabel": "tree", "notation": "T1", "hasChildren": True}],
        "skos:scopeNote": [{"label": "Living", "lang": "en"}],
    }
    (translated,) = rest("search", query="楢", lang="ja", labellang="en")["results"]
    assert (translated["prefLabel"], translated["matchedPrefLabel"]) == ("oak", "楢")


def test_lookup_prefers_a_preferred_label(rest):
    assert names(rest("trees/lookup", label="Oak")["result"]) == ["oak"]
    assert rest("trees/lookup", label="oak tree", lang="en")["result"][0]["altLabel"] == "oak tree"


def test_labels_and_the_hierarchy_by_either_name_of_a_concept(rest, library):
    assert rest("trees/label", uri=f"{TREES}oak", lang="ja")["prefLabel"] == "楢"
    assert rest("label", uri=library.urls("oak")[0], lang="en")["altLabel"] == ["oak tree"]
    assert [
        (each["label"], each["hasChildren"], each["topConceptOf"])
        for each in rest("trees/topConcepts", lang="ja")["topconcepts"]
    ][:2] == [
        ("樹木", True, TREES),
        ("Cork oak", False, TREES),
    ]
    for relation, uri, found in (
        ("broader", "oak", ["tree"]),
        ("narrower", "tree", ["oak"]),
        ("related", "cork", ["oak"]),
    ):
        assert names(rest(f"trees/{relation}", uri=TREES + uri)[relation]) == found
    assert rest("trees/broader", uri=f"{TREES}tree")["broader"] == []


def test_data_says_the_same_in_each_format(rest):
    def graph(media_type, syntax):
        body = rest("trees/data", uri=f"{TREES}tree", format=media_type)
        return rdflib.Graph().parse(data=body if isinstance(body, str) else json.dumps(body), format=syntax)

    turtle = graph("text/turtle", "turtle")
    assert isomorphic(turtle, graph("application/rdf+xml", "xml"))
    assert isomorphic(turtle, graph("application/ld+json", "json-ld"))
    assert {"樹木", "楢"} < set(map(str, turtle.objects(None, SKOS.prefLabel)))
    own = rest("data", uri=f"{TREES}tree", format="application/json")["graph"][0]
    assert own["narrower"] == {"uri": f"{TREES}oak"} and {"lang": "en", "value": "tree"} in own["prefLabel"]
    assert "Cork oak" in rest("trees/data", format="text/turtle")


def test_a_long_list_is_streamed_whole_and_can_be_wrapped_in_a_callback(rest, library):
    library.load_file("flat.csv", "term\n" + "".join(f"t{n}\n" for n in range(1001)))
    wrapped = rest("flat/topConcepts", callback="jQuery_1")
    listed = json.loads(wrapped.removeprefix("/**/jQuery_1(").removesuffix(");"))["topconcepts"]
    assert [each["label"] for each in listed] == [f"t{n}" for n in range(1001)]


@pytest.mark.parametrize(
    ("path", "parameters", "status"),
    [
        ("other/topConcepts", {}, 404),
        ("trees/label", {"uri": f"{TREES}ash"}, 404),
        ("trees/lookup", {"label": "oak", "lang": "fi"}, 404),
        ("trees/broader", {}, 400),
        ("search", {}, 400),
        ("search", {"query": "a", "maxhits": "-1"}, 400),
        ("search", {"query": "a", "callback": "<b>"}, 400),
        ("trees/data", {"format": "text/csv"}, 400),
    ],
)
def test_failures_are_plain_text(rest, path, parameters, status):
    assert rest(path, status, **parameters).startswith(f"{status} ")
