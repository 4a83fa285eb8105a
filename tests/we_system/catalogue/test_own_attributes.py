import pytest
from django.db import transaction
from rdflib import Literal, URIRef
from rest_framework.test import APIClient

from shared.services.accounts.models import Token
from shared.services.accounts.users import save_user
from tests.we_system.catalogue.test_pages import form_values, page
from tests.we_system.exports.test_exports import dumped, graph
from we_system.imports.services.dump_import import import_dump

pytestmark = pytest.mark.usefixtures("as_administrator")
LEVEL = "http://schema.org/educationalLevel"


def define(catalogue, name="grade", **fields):
    return catalogue.call("post", "/attributes", name=name, **{"label": "School grade", **fields})["url"]


@pytest.fixture
def grade(catalogue):
    return define(catalogue, label_ja="対象学年", values=["小3", "小4"], property=LEVEL)


def own(catalogue, url):
    return catalogue.get(url)["attributes"]


def test_an_administrator_adds_one_on_a_page_and_it_is_in_forms_facets_and_rdf(catalogue, signed_in):
    entered = {"name": "grade", "label": "School grade", "label_ja": "対象学年", "values": "小3\n小4"}
    assert signed_in.post("/attributes/new", entered | {"property": LEVEL}).status_code == 302
    work = catalogue.work("ごんぎつね")
    catalogue.work("こころ")
    assert signed_in.post(
        f"{work}/edit", form_values(signed_in, f"{work}/edit") | {"attributes.grade": "小4"}
    ).url
    assert own(catalogue, work) == {"grade": "小4"}
    assert "対象学年" in signed_in.get(work, headers={"Accept-Language": "ja"}).text
    (href,) = page(signed_in, "/works").xpath(
        "//aside//h2[.='School grade']/following-sibling::ul[1]//a/@href"
    )
    assert page(signed_in, f"/works{href}").xpath("//main//a[@class='title']/text()") == ["ごんぎつね"]
    assert (URIRef(work), URIRef(LEVEL), Literal("小4")) in graph(signed_in.get(f"{work}.ttl").content)
    desk = page(signed_in, "/works?manifestation_url=https://hub.example/ncid/1")
    assert desk.xpath("//select[@name='attributes.grade']/option/@value") == ["", "小3", "小4"]


def test_only_an_administrator_defines_them(grade, client):
    helper = save_user("helper")
    api = APIClient(HTTP_AUTHORIZATION=f"Token {Token.issue(helper)}")
    assert api.post("/attributes", {"name": "a", "label": "A"}, format="json").status_code == 403
    assert api.delete(grade).status_code == 403
    assert client.get("/attributes.json").json()["count"] == 1
    client.force_login(helper, backend="django.contrib.auth.backends.ModelBackend")
    assert client.get("/attributes/new").status_code == 403


@pytest.mark.parametrize(
    ("definition", "given", "kept", "bad"),
    [
        ({"values": ["小3", "小4"]}, "小３", "小3", "中1"),
        ({"kind": "number"}, "１２.50", 12.5, "twelve"),
        ({"kind": "number", "values": ["1", "100"]}, 100, 100, 2),
        ({"kind": "date"}, "1934年1月", "1934-01", "1934-02-30"),
        ({"kind": "language"}, "Japanese", "jpn", "Elvish?"),
        ({"kind": "url"}, "https://example.org/a", "https://example.org/a", "example.org"),
        ({}, " a ", "a", ["a", "b"]),
        ({"repeatable": True}, ["b", "a", "b"], ["b", "a"], [{"a": 1}]),
    ],
)
def test_each_kind_keeps_one_spelling_and_refuses_the_rest(catalogue, definition, given, kept, bad):
    define(catalogue, **definition)
    work = catalogue.work("One", attributes={"grade": given})
    catalogue.refused("patch", work, 400, attributes={"grade": bad})
    assert own(catalogue, work) == {"grade": kept}


def test_an_edit_changes_only_those_that_it_names_and_each_is_undone_alone(catalogue, grade):
    define(catalogue, "area")
    work = catalogue.work("One", attributes={"grade": "小3"})
    first = catalogue.edit(work, attributes={"grade": None})
    catalogue.edit(work, attributes={"area": "国語"})
    catalogue.undo(first)
    assert own(catalogue, work) == {"grade": "小3", "area": "国語"}
    assert "grade, area" in catalogue.refused("patch", work, 400, attributes={"grde": "小3"})


@pytest.mark.parametrize(
    "fields",
    [
        {"name": "1st"},
        {"name": "a b"},
        {"name": "grade"},
        {"kind": "number", "values": ["x"]},
        {"label": " "},
    ],
)
def test_a_bad_definition_is_refused(catalogue, grade, fields):
    catalogue.call("post", "/attributes", expect=[400, 409], **{"name": "new", "label": "New", **fields})
    assert catalogue.get("/attributes")["count"] == 1


def test_no_edit_or_undo_leaves_a_value_that_the_definition_rules_out(catalogue, grade):
    work = catalogue.work("ごんぎつね", attributes={"grade": "小3"})
    for change in ({"values": ["小4"]}, {"entity": "agent"}, {"kind": "url", "values": []}):
        assert "ごんぎつね" in catalogue.refused("patch", grade, 409, **change)
    removal = catalogue.edit(work, attributes={"grade": ""})
    catalogue.edit(work, attributes={"grade": "小4"})
    assert "several values" in catalogue.refused("post", f"{removal}/undo", 409)
    catalogue.edit(work, attributes={"grade": ""})
    catalogue.edit(grade, values=["小4"])
    assert "not be allowed" in catalogue.refused("post", f"{removal}/undo", 409)


def test_renaming_keeps_the_values_and_deleting_can_be_undone(catalogue, grade):
    work = catalogue.work("One", attributes={"grade": "小3"})
    catalogue.edit(grade, name="学年")
    assert catalogue.titles(**{"attributes.学年": "小3"}) == ["One"]
    deletion = catalogue.delete(grade)
    assert (own(catalogue, work), catalogue.titles(query="小3")) == ({}, [])
    catalogue.undo(deletion)
    assert own(catalogue, work) == {"学年": "小3"}


def test_a_merge_fills_a_single_value_only_where_there_is_none(catalogue, grade):
    define(catalogue, "area", repeatable=True)
    one = catalogue.work("One", attributes={"grade": "小3", "area": "国語"})
    catalogue.merge(catalogue.work("Two", attributes={"grade": "小4", "area": "道徳"}), one)
    assert own(catalogue, one) == {"grade": "小3", "area": ["国語", "道徳"]}


def test_a_dump_tells_ours_from_a_built_in_attribute_with_the_same_property(catalogue, tmp_path):
    with transaction.atomic():
        define(catalogue, property="http://iflastandards.info/ns/fr/frbr/frbrer/P3006", repeatable=True)
        for audience in ("", "児童", "小3"):
            catalogue.work("One", intended_audience=audience, attributes={"grade": ["小3"]})
        before = catalogue.get("/works"), catalogue.get("/attributes")
        (tmp_path / "dump.ttl").write_bytes(dumped())
        transaction.set_rollback(True)
    import_dump(tmp_path / "dump.ttl")
    assert (catalogue.get("/works"), catalogue.get("/attributes")) == before


def peer_with(linked, value, **options):
    peer = linked("peer", "City", **options)
    theirs = {"url": f"{peer.url}/attributes/7", "name": "grade", "label": "学年", "property": ""}
    work = {"url": f"{peer.url}/works/1", "title": "One", "attributes": {"grade": value}}
    peer.reply("/attributes.json", {"results": [theirs]})
    peer.reply("/works/1.json", {"work": work | {"attribute_details": [theirs | {"value": value}]}})
    return peer


def copy(catalogue, peer):
    return catalogue.call("post", "/works/copy", source=f"{peer.url}/works/1")["attributes"]


def test_a_peers_attribute_comes_along_only_once_it_is_mapped(catalogue, signed_in, linked, grade):
    peer = peer_with(linked, "小4")
    with transaction.atomic():
        assert copy(catalogue, peer) == {}
        transaction.set_rollback(True)
    (offered,) = page(signed_in, f"{grade}/edit").xpath("//label[contains(., 'City: 学年')]/input/@value")
    assert signed_in.post(f"{grade}/edit", form_values(signed_in, f"{grade}/edit") | {"matches": offered}).url
    assert copy(catalogue, peer) == {"grade": "小4"}


def test_a_links_option_maps_another_vendors_field(catalogue, linked, grade):
    assert copy(catalogue, peer_with(linked, "小3", **{"field.attributes.grade": "attributes.grade"})) == {
        "grade": "小3"
    }


def test_a_peers_value_that_ours_does_not_allow_is_left_out_with_a_word(catalogue, signed_in, linked, grade):
    peer = peer_with(linked, "中1")
    catalogue.edit(grade, matches=[f"{peer.url}/attributes/7"])
    assert copy(catalogue, peer) == {}
    assert "“中1” was not copied" in signed_in.get("/changes", headers={"Accept": "text/html"}).text
