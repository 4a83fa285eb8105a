import re
from io import StringIO

import lxml.html
import pyshacl
import pytest
import rdflib
from django.core.management import call_command

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.profiles import nodes
from shared.base.errors import InputError
from tests.mi_hub_stub.profiles.samples import (
    CITY_LIBRARY,
    DUBLIN_CORE_TAP,
    FIGURE_6,
    FIGURE_6_CSV,
    FIGURE_6_LINES,
)

TITLE = f"d-{nodes.TITLE_AREA}-0-titleProper-0"


@pytest.fixture
def use(db, tmp_path):
    def choose(name, content=None):
        if content:
            (name := tmp_path / name).write_text(content)
        call_command("use_profile", str(name), stdout=StringIO())
        if content:
            name.unlink()

    return choose


class Form:
    """The description form, filled in and sent as a browser would."""

    def __init__(self, client, path):
        self.client, self.path = client, path
        self._show(client.get(path))

    def _show(self, response):
        self.response = response
        if response.status_code == 200:
            self.page = lxml.html.fromstring(response.text)
            self.values = {k: v or "" for k, v in self.page.find_class("describe")[0].fields.items()}

    def labelled(self, label):
        return self.page.xpath("//label[starts-with(., $label)]/@for", label=label)[0]

    def send(self, changes=(), **more):
        assert dict(changes).keys() <= self.values.keys()
        self._show(self.client.post(self.path, self.values | dict(changes) | more))
        return self.response.status_code


def test_an_import_is_checked_against_the_profile(load, use, capsys):
    use("ncr-book-2")
    with pytest.raises(InputError, match="kept out 1 of the books"):
        load(FIGURE_6_CSV + "X,雪国,,東京,創元社,1937,355p,,,\n")
    assert "line 3 (X): Dimensions (dimensions) [NCR 2.5.3]: is required" in capsys.readouterr().err
    assert [book.isbd for book in Description.objects.all()] == [FIGURE_6_LINES]
    use("none")
    assert "4 new" in load()


def test_a_faulty_profile_leaves_the_chosen_one_in_place(use, client):
    use("city.toml", CITY_LIBRARY)
    with pytest.raises(InputError):
        use("broken.toml", "base = 3")
    assert "市立図書館" in client.get("/profiles/library").text


def test_an_old_description_can_be_edited_but_not_made_worse(load, use, api):
    load()
    use("ncr-book-1")
    assert api.patch("/ncid/2", {"title": "アン"}).status_code == 200
    refused = api.patch("/ncid/2", {"publisher": ""})
    assert (refused.status_code, re.findall(r"NCR [\d.]+", refused.json()["detail"])) == (400, ["NCR 2.4.2"])
    assert api.post("/ncid", {"title": "雪国"}).status_code == 400


@pytest.mark.parametrize(
    "areas",
    [{"titleArea": [{}]}, {"titleProper": ["a"]}, {"noteArea": ["a"]}, {"noteArea": [{"dimensions": ["a"]}]}],
)
def test_the_api_refuses_areas_that_would_never_be_shown(api, areas):
    assert api.post("/ncid", {"title": "a", "areas": areas}).json()["errors"][0]["field"] == "areas"


def test_what_the_hub_serves_meets_the_shapes_that_it_serves(use, api, client):
    use("city.toml", CITY_LIBRARY)
    assert api.post("/ncid", {"id": "F6", "areas": FIGURE_6}).status_code == 201
    data, shapes = (
        rdflib.Graph().parse(data=client.get(path).content, format="turtle")
        for path in ("/ncid/F6/description.ttl", "/profiles/library.ttl")
    )
    assert pyshacl.validate(data, shacl_graph=shapes)[0]
    for term in {*data.predicates(), *data.objects(None, rdflib.RDF.type)} - {rdflib.RDF.type}:
        vocabulary = rdflib.Graph().parse(data=client.get(term.defrag()).content, format="xml")
        assert (term, rdflib.RDF.type, None) in vocabulary
        assert f'id="{term.fragment}"' in client.get(term.defrag(), HTTP_ACCEPT="text/html").text
    data.remove((None, rdflib.URIRef("http://testserver/terms/ncr1987_1.owl#dimensions"), None))
    assert not pyshacl.validate(data, shacl_graph=shapes)[0]


def test_the_form_marks_violations_and_keeps_what_was_typed(use, signed_in):
    use("ncr-book-1")
    form = Form(signed_in, "/describe")
    assert (
        form.send({TITLE: "雪国", form.labelled("Date of pub"): "1937", form.labelled("ISBN"): "123"}) == 200
    )
    invalid = form.page.xpath("//*[@aria-invalid]/@name")
    assert invalid == [form.labelled(label) for label in ("Name of pub", "Pagination", "ISBN")]
    assert form.send(dict(zip(invalid, ("創元社", "355p", ""), strict=True))) == 302
    assert Description.objects.get().isbd == ["雪国. -- 創元社, 1937. -- 355p"]


def test_the_form_follows_the_profile(use, signed_in):
    def offered(profile):
        use(profile)
        page = Form(signed_in, "/describe").page
        shown = page.xpath("//*[@class='area']//label[not(ancestor::details)]/text()")
        return " ".join(shown), page.xpath("//button[@name='add']/@value")

    labels, repeatable = offered("ncr-book-1")
    assert ("Pagination" in labels, "Dimensions" in labels, "Playing time" in labels) == (True, False, False)
    assert ("d-seriesArea" in repeatable, f"d-{nodes.TITLE_AREA}" in repeatable) == (True, False)
    labels, repeatable = offered("ncr-moving-image-2")
    assert ("Pagination" in labels, "Dimensions" in labels, "Playing time" in labels) == (False, True, True)
    assert f"d-{nodes.TITLE_AREA}" in repeatable


def test_a_library_s_own_elements_are_collected_and_shown(use, signed_in):
    use("dc.csv", DUBLIN_CORE_TAP)
    form = Form(signed_in, "/describe")
    assert form.page.xpath("//select[starts-with(@name, 'd-')]/option/@value") == ["", "児童", "一般"]
    form.send({TITLE: "雪国", form.labelled("対象"): "一般", form.labelled("寄贈者"): "甲野"})
    assert "著者" in form.page.xpath("string(//*[@role='alert'])")
    assert form.send({"creator": "川端康成"}) == 302
    assert "<dt>寄贈者</dt><dd>甲野</dd>" in signed_in.get(form.response["Location"]).text


def test_saving_an_untouched_form_loses_nothing_under_any_profile(load, use, api, signed_in):
    load()
    own = {"https://example.org/shelf": [{"https://example.org/floor": ["2"]}]}
    areas = nodes.with_elements(FIGURE_6 | own, nodes.PHYSICAL_AREA, {"playingTime": ["9分"]})
    areas["materialOrTypeOfResourceSpecificArea"] = [{"materialSpecificDetails": ["スコア"]}]
    api.post("/ncid", {"id": "F6", "areas": areas})
    before = api.get("/ncid.json").json()
    for profile in (["none"], ["ncr-book-1"], ["dc.csv", DUBLIN_CORE_TAP]):
        use(*profile)
        for description in before["results"]:
            assert Form(signed_in, f"{description['url']}/edit").send() == 302
    assert api.get("/ncid.json").json() == before


def test_a_form_that_someone_else_overtook_saves_only_when_sent_again(load, api, signed_in):
    load()
    form = Form(signed_in, "/ncid/2/edit")
    api.patch("/ncid/2", {"title": "theirs"})
    assert (form.send({TITLE: "mine"}), Description.objects.get(ncid="2").title) == (200, "theirs")
    assert (form.send(), Description.objects.get(ncid="2").title) == (302, "mine")


def test_merging_and_deleting_by_the_pages(load, signed_in):
    load()
    assert "has no description" in signed_in.post("/ncid/2/merge", {"into": "none"}).text
    assert signed_in.post("/ncid/2/merge", {"into": "4"})["Location"] == "/ncid/4"
    signed_in.post("/ncid/4/delete")
    assert signed_in.get("/ncid/2", follow=True).status_code == 410


def test_the_editing_pages_need_a_login(load, client):
    load()
    for path in ("/describe", "/ncid/2/edit", "/ncid/2/merge", "/ncid/2/delete"):
        assert client.get(path)["Location"].startswith("/sign-in")
        assert client.post(path, {"into": "4"})["Location"].startswith("/sign-in")
