"""The shapes and rules of the Reconciliation Service API 0.2, over a matcher of three trees."""

import json
from urllib.parse import quote, urlencode

import pytest
from django.test import Client
from django.urls import include, path

from shared.services.reconciliation import views
from shared.services.reconciliation.matcher import Candidate, Described, Matcher, Named

TREE = Named("tree", "Tree")
NAMES = {"t/1": "oak", "t/2": "cork oak", "t/3": "<b>elm</b>"}


class Trees(Matcher):
    schema_space = "https://example.org/Tree"
    identifier_space = "https://example.org/"
    asked = None

    def types(self):
        return [TREE]

    def properties(self):
        return [Named("height", "Height"), Named("kin", "Kin")]

    def candidates(self, query):
        Trees.asked = query
        found = [key for key in reversed(NAMES) if query.text and query.text in NAMES[key]]
        return [
            Candidate(self.describe(key), 100 - len(NAMES[key]), NAMES[key] == query.text, {"f": 1})
            for key in found
        ]

    def suggest(self, prefix, start, stop):
        return [self.describe(key) for key in NAMES if prefix in NAMES[key]][start:stop]

    def describe(self, entity_id):
        return Described(entity_id, NAMES[entity_id], "a tree", [TREE]) if entity_id in NAMES else None

    def values(self, entity_ids):
        return {"t/1": {"height": [30, 2.5, "tall", True], "kin": [Named("t/2", "cork oak")]}}


urlpatterns = [*views.routes(Trees()), path("", include("sc_system.urls"))]
pytestmark = [pytest.mark.django_db, pytest.mark.system("sc")]


@pytest.fixture
def client(settings, system):
    settings.ROOT_URLCONF = type("Urls", (), {"urlpatterns": urlpatterns})
    return Client(enforce_csrf_checks=True)


def post(client, **fields):
    body = urlencode(
        {name: value if isinstance(value, str) else json.dumps(value) for name, value in fields.items()}
    )
    return client.post("/reconcile", body, content_type="application/x-www-form-urlencoded")


def test_the_manifest_has_the_required_fields_and_its_templates_work(client):
    response = client.get("/reconcile", headers={"Accept": "text/html"})
    manifest = response.json()
    assert response["Access-Control-Allow-Origin"] == "*"
    assert manifest["versions"] == ["0.2"] and manifest["name"]
    assert (manifest["identifierSpace"], manifest["schemaSpace"]) == (
        Trees.identifier_space,
        Trees.schema_space,
    )
    assert manifest["defaultTypes"] == [{"id": "tree", "name": "Tree"}]
    view, preview = (
        client.get(manifest[name]["url"].replace("{{id}}", quote("t/3", safe="")))
        for name in ("view", "preview")
    )
    assert view["Location"] == "https://example.org/t/3"
    assert "&lt;b&gt;elm" in preview.text and "<b>" not in preview.text
    assert "X-Frame-Options" not in preview and "frame-ancestors *" in preview["Content-Security-Policy"]
    assert client.get("/reconcile/preview?id=nothing").status_code == 404


def test_a_batch_is_answered_key_by_key_best_first_by_post_and_get(client):
    batch = {"q0": {"query": "oak"}, "detail": {"query": "oak", "limit": 1}, "none": {"query": "ash"}}
    answer = post(client, queries=batch).json()
    assert [each["id"] for each in answer["q0"]["result"]] == ["t/1", "t/2"]
    assert answer["detail"]["result"] == [
        {
            "id": "t/1",
            "name": "oak",
            "description": "a tree",
            "type": [{"id": "tree", "name": "Tree"}],
            "score": 97,
            "match": True,
            "features": [{"id": "f", "value": 1}],
        }
    ]
    assert answer["none"] == {"result": []}
    assert client.get("/reconcile", {"queries": json.dumps(batch)}).json() == answer


@pytest.mark.parametrize("typed", ["t/2", "https://example.org/t/2"])
def test_an_identifier_finds_its_entity(client, typed):
    (found,) = post(client, queries={"q": {"query": typed}}).json()["q"]["result"]
    assert (found["id"], found["score"], found["match"]) == ("t/2", 100, True)
    assert client.get("/reconcile/suggest/entity", {"prefix": typed}).json()["result"][0]["id"] == "t/2"


def test_types_and_property_values_reach_the_matcher_in_every_form(client):
    properties = [{"pid": "kin", "v": ["a\x00", {"id": "t/1", "name": "oak"}]}, {"pid": "height", "v": 30}]
    assert (
        post(
            client, queries={"q": {"type": "tree", "type_strict": "should", "properties": properties}}
        ).status_code
        == 200
    )
    assert (Trees.asked.types, Trees.asked.properties) == (
        ["tree"],
        {"kin": ["a", "t/1", "oak"], "height": ["30"]},
    )


@pytest.mark.parametrize(
    ("queries", "cause"),
    [
        ("{", "not JSON"),
        ("[" * 5000, "not JSON"),
        ('{"\\ud800": {"query": "a"}}', "not JSON"),
        ([], "JSON object"),
        ({"q": "oak"}, "must be an object"),
        ({"q": {}}, "`query` or `properties`"),
        ({"q": {"query": 1}}, "must be a string"),
        ({"q": {"query": "a", "limit": 0}}, "positive"),
        ('{"q": {"query": "a", "limit": NaN}}', "positive"),
        ({"q": {"query": "a", "type": [1]}}, "`type`"),
        ({"q": {"query": "a", "properties": [{"pid": "kin"}]}}, "`pid` and `v`"),
        ({"q": {"query": "a", "properties": [{"pid": "kin", "v": {}}]}}, "with an `id`"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_batch_is_refused_with_its_cause(client, queries, cause):
    response = post(client, queries=queries)
    assert response.status_code == 400 and cause in response.json()["detail"]


def test_a_batch_beyond_the_stated_size_is_413(client):
    size = client.get("/reconcile").json()["batchSize"]
    statuses = [
        post(client, queries={f"q{n}": {"query": "x"} for n in range(count)}).status_code
        for count in (size, size + 1)
    ]
    assert statuses == [200, 413]


def test_suggestions_skip_by_cursor(client):
    def names(service, **parameters):
        where = client.get("/reconcile").json()["suggest"][service]
        found = client.get(where["service_url"] + where["service_path"], parameters).json()["result"]
        return [each["name"] for each in found]

    assert names("entity", prefix="oak", cursor=0) == ["oak", "cork oak"]
    assert names("entity", prefix="oak", cursor=1) == ["cork oak"]
    assert (names("type", prefix="tr"), names("property", prefix="HEI")) == (["Tree"], ["Height"])


def test_data_extension_has_a_row_for_every_id_and_property(client):
    proposed = client.get("/reconcile/properties", {"type": "tree", "limit": 1}).json()
    assert proposed == {"type": "tree", "limit": 1, "properties": [{"id": "height", "name": "Height"}]}
    answer = post(
        client, extend={"ids": ["t/1", "gone"], "properties": [{"id": "kin"}, {"id": "height"}]}
    ).json()
    assert [each["id"] for each in answer["meta"]] == ["kin", "height"]
    assert answer["rows"] == {
        "t/1": {
            "kin": [{"id": "t/2", "name": "cork oak"}],
            "height": [{"int": 30}, {"float": 2.5}, {"str": "tall"}, {"bool": True}],
        },
        "gone": {"kin": [], "height": []},
    }
    assert post(client, extend={"ids": ["t/1"], "properties": [{"id": "age"}]}).status_code == 400
    assert post(client, extend={"ids": "t/1"}).status_code == 400
