import json
from urllib.parse import urlsplit

import pytest
import rdflib
import requests
import skosmos_client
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


@pytest.fixture
def skosmos(rest, client, monkeypatch):
    """The National Library of Finland's own client, with its requests handed to Django's test client."""

    def send(_session, request, **_options):
        url, reply = urlsplit(request.url), requests.Response()
        answer = client.get(f"{url.path}?{url.query}")
        reply.status_code, reply._content = answer.status_code, answer.getvalue()
        return reply

    monkeypatch.setattr(requests.Session, "send", send)
    return skosmos_client.SkosmosClient("http://testserver/rest/v1/")


def test_skosmos_s_own_client(skosmos):
    for code in (None, "trees"):
        assert [each["uri"] for each in skosmos.types("en", code)] == [
            str(SKOS.Concept),
            str(SKOS.Collection),
        ]
    assert skosmos.groups("trees", "en") == [
        {"uri": f"{TREES}set", "prefLabel": "oaks and others", "hasMembers": True}
    ]
    oak, tree = (skosmos.get_concept("trees", TREES + name) for name in ("oak", "tree"))
    above = oak.broaderTransitive("ja")
    assert [(each["prefLabel"], each.get("broader")) for each in above.values()] == [
        ("楢", [tree.uri]),
        ("樹木", None),
    ]
    assert tree.narrowerTransitive()[tree.uri]["narrower"] == [oak.uri]
    assert list(tree.narrowerTransitive(limit=1)) == [tree.uri]
    assert (oak.label("en"), names(oak.related()), names(skosmos.search("cork*"))) == (
        "oak",
        ["cork"],
        ["cork"],
    )


def test_the_tree_is_opened_down_to_a_concept(rest):
    tree = rest("trees/hierarchy", uri=f"{TREES}oak", lang="en")["broaderTransitive"]
    assert tree[f"{TREES}oak"]["broader"] == [f"{TREES}tree"]
    assert (tree[f"{TREES}tree"]["top"], names(tree[f"{TREES}tree"]["narrower"])) == (TREES, ["oak"])
    assert tree[f"{TREES}cork"]["tops"] == [TREES]


def test_the_index_groups_and_statistics(rest):
    assert rest("trees/index/")["indexLetters"] == ["C", "O", "T"]
    under_o = rest("trees/index/o", lang="en")["indexConcepts"]
    assert {(each["prefLabel"], each.get("altLabel")) for each in under_o} == {
        ("oak", None),
        ("oak", "oak tree"),
        ("Cork oak", "Oak"),
    }
    assert rest("trees/index/*", offset=1, limit=2)["indexConcepts"] == under_o[:2]
    assert names(rest("trees/groupMembers", uri=f"{TREES}set")["members"]) == ["cork"]
    counts = rest("trees/vocabularyStatistics")
    assert (counts["concepts"]["count"], counts["concepts"]["deprecatedCount"]) == (3, 1)
    assert counts["conceptGroups"]["count"] == 1
    assert rest("trees/index/O", 400, limit="-1").startswith("400 Bad Request")
    assert rest("trees/groupMembers", 404, uri=f"{TREES}oak").startswith("404 Not Found")
    assert rest("none/types", 404).startswith("404 Not Found")


def test_mappings_and_a_cycle(library, client):
    library.load(
        """: a skos:ConceptScheme ; dct:title "Trees"@en .
        :a skos:inScheme : ; skos:prefLabel "a"@en ; skos:broader :b ; skos:exactMatch <https://other.example/1> .
        :b skos:inScheme : ; skos:prefLabel "b"@en ; skos:broader :a ."""
    )
    (mapping,) = client.get("/rest/v1/trees/mappings", {"uri": f"{TREES}a"}).json()["mappings"]
    assert (mapping["type"], mapping["to"]["memberSet"][0]["uri"]) == (
        ["skos:exactMatch"],
        "https://other.example/1",
    )
    for route in ("hierarchy", "broaderTransitive"):
        found = client.get(f"/rest/v1/trees/{route}", {"uri": f"{TREES}a"}).json()["broaderTransitive"]
        assert names(found.values()) == ["a", "b"]
