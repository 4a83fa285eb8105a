import json

import pytest
import rdflib
from django.test import Client
from lxml import etree

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


@pytest.mark.parametrize(
    ("suffix", "accept", "media_type"),
    [
        ("", BROWSER, "text/html"),
        ("", "application/json", "application/json"),
        ("", "text/xml", "application/xml"),
        ("", "application/rdf+xml, text/turtle;q=0.9", "text/turtle"),
        ("", "application/ld+json", "application/ld+json"),
        (".json", BROWSER, "application/json"),
        (".xml", "*/*", "application/xml"),
        (".ttl", "*/*", "text/turtle"),
        (".jsonld", "*/*", "application/ld+json"),
    ],
)
def test_one_url_answers_in_every_format(catalogue, client, suffix, accept, media_type):
    for url in (catalogue.work("銀河鉄道の夜"), "/works"):
        response = client.get(url + suffix, headers={"Accept": accept})
        assert (response.status_code, response["Content-Type"].partition(";")[0]) == (200, media_type)
        assert "銀河鉄道の夜" in response.content.decode()
        assert response["Access-Control-Allow-Origin"] == "*"


def test_turtle_and_json_ld_say_the_same(catalogue, client):
    work = catalogue.work("One", creators=["Someone"], variant_title="Uno")
    graphs = [
        set(rdflib.Graph().parse(data=client.get(f"{work}.{suffix}").content, format=name))
        for suffix, name in (("ttl", "turtle"), ("jsonld", "json-ld"))
    ]
    assert graphs[0] == graphs[1] != set()


def test_xml_has_the_shape_of_the_thesis_and_can_be_sent_back(catalogue, api):
    work = catalogue.work(
        "Deathly Hallows", variant_title="死の秘宝", intended_audience="全般", creators=["R"]
    )
    root = etree.fromstring(api.get(f"{work}.xml").content)
    values = [root.findtext(name) for name in ("title", "variant_title", "intended_audience", "url")]
    assert [root.tag, *values] == ["work", "Deathly Hallows", "死の秘宝", "全般", work]
    before = catalogue.get(work)
    root.find("title").text = "Changed"
    assert api.patch(work, etree.tostring(root), content_type="application/xml").status_code == 200
    assert catalogue.get(work) == before | {
        "title": "Changed",
        "display_titles": {"ja": "Changed", "en": "Changed"},
    }


def test_a_failure_comes_in_the_format_asked_for(db, client):
    assert client.get("/works/9.json").json() == {"detail": "There is no such record."}
    assert etree.fromstring(client.get("/works/9.xml").content).tag == "error"
    assert client.get("/works/9.ttl").status_code == client.get(f"/works/{10**30}").status_code == 404
    assert client.get("/works", headers={"Accept": "image/png"}).status_code == 406


def test_writing_needs_a_token_or_a_session_with_its_csrf_token(cataloguer):
    client = Client(enforce_csrf_checks=True)

    def status(**headers):
        return client.post(
            "/works", {"title": "x"}, content_type="application/json", headers=headers
        ).status_code

    assert status() == status(Authorization="Token wrong") == 401
    client.force_login(cataloguer, backend="django.contrib.auth.backends.ModelBackend")
    assert status() == client.post("/changes/1/undo").status_code == 403


def test_if_match(catalogue, api):
    work = catalogue.work("One")
    seen = {"If-Match": api.get(work)["ETag"]}
    assert api.patch(work, {"title": "Two"}, headers=seen).status_code == 200
    assert api.patch(work, {"title": "Three"}, headers=seen).status_code == 412
    assert api.delete(work, headers=seen).status_code == 412
    assert catalogue.get(work)["title"] == "Two"


@pytest.mark.parametrize(
    ("body", "content_type", "status", "cause"),
    [
        ("{", "application/json", 400, "JSON parse error"),
        ("[]", "application/json", 400, "Expected a dictionary"),
        ('{"title": "x", "titel": "y"}', "application/json", 400, "'titel' is not a field"),
        ('{"title": "a\\u0000"}', "application/json", 400, "Null characters"),
        ('{"title": "\\ud800"}', "application/json", 400, "Surrogate"),
        pytest.param("[" * 100_000, "application/json", 400, "nested", id="deep JSON"),
        pytest.param("<a>" * 50 + "</a>" * 50, "application/xml", 400, "nested", id="deep XML"),
        pytest.param(json.dumps({"title": "x" * 2001}), "application/json", 400, "2000", id="long title"),
        pytest.param(
            json.dumps({"title": "x", "creators": ["y"] * 2001}),
            "application/json",
            400,
            "2000",
            id="long list",
        ),
        pytest.param(" " * 2_100_000, "application/json", 413, "at most", id="large body"),
        ('<!DOCTYPE w [<!ENTITY e "x">]><work><title>&e;</title></work>', "application/xml", 400, "DOCTYPE"),
        ("title", "text/plain", 415, "Unsupported media type"),
    ],
)
def test_a_bad_body_is_refused_with_its_cause(catalogue, api, body, content_type, status, cause):
    response = api.post("/works", body, content_type=content_type)
    assert response.status_code == status
    assert cause in response.json()["detail"]
    assert catalogue.titles() == []


@pytest.mark.parametrize(
    "query",
    ["page=0", "page=x", "per_page=1001", "query=%00", "manifestation_url=nonsense", "thema_url=ftp://x"],
)
def test_a_bad_query_string_is_a_400(db, client, query):
    assert client.get(f"/works.json?{query}").status_code == client.get(f"/works?{query}").status_code == 400


def test_pages_link_to_each_other(catalogue):
    for title in "abc":
        catalogue.work(title)
    first = catalogue.get("/works.json", per_page=2)
    second = catalogue.api.get(first["next"]).json()
    assert [work["title"] for work in first["results"] + second["results"]] == list("abc")
    assert (first["count"], first["previous"], second["next"]) == (3, None, None)
