"""The index, the language of labels, the keeper's lists, and the preview of an upload."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from sc_system.exchange.services import waiting_files
from sc_system.mappings.services import survey
from shared.services.links.models import Link
from shared.web import uploads

WORDS = """
:school a skos:Concept ; skos:prefLabel "学校"@ja, "school"@en, "Schule"@de ; skos:hiddenLabel "skool"@en .
:shell a skos:Concept ; skos:prefLabel "貝"@ja, "カイ"@ja-Kana, "shell"@en ; skos:altLabel "sea shell"@en .
:song a skos:Concept ; skos:prefLabel "song"@en ; xl:prefLabel [ xl:literalForm "唄"@ja ; ndl:transcription "カヨウ" ] .
"""


def lines(response, path):
    assert response.status_code == 200
    return [" ".join(each.text_content().split()) for each in html.fromstring(response.text).xpath(path)]


def index(client, **parameters):
    return lines(client.get("/schemes/trees/index", parameters), "//ul[@class='index']/li")


def test_the_index_files_by_reading_and_leads_from_a_variant(library, client):
    library.load(WORDS)
    assert index(client, clang="ja", letter="カ") == index(client) == ["貝", "学校", "唄 カヨウ"]
    assert index(client, clang="en") == ["school", "sea shell → shell", "shell", "song"]
    assert index(client, letter="Q") == []
    library.edit("school", withdrawn=True)
    assert "school" not in index(client)


def test_the_language_of_labels_is_apart_from_the_page_s_and_is_remembered(library, client):
    library.load(WORDS)
    assert lines(client.get("/themata/school"), "//h1") == ["school"]
    assert lines(client.get("/themata/school?clang=de"), "//h1") == ["Schule"]
    page = client.get("/schemes/trees")
    assert '<html lang="en">' in page.text and "Schule" in lines(page, "//nav[@class='tree']//a")
    assert lines(page, "//nav[@class='label-languages']/a") == ["German", "English", "Japanese"]
    assert (
        lines(client.get("/themata/school?clang=<b>"), "//h1")
        == lines(client.get("/themata/school"), "//h1")
        == ["school"]
    )


def test_a_hidden_label_is_searched_and_not_shown(library, client):
    library.load(WORDS)
    assert lines(client.get("/themata?query=skool"), "//ul[contains(@class,'results')]//a") == ["school"]
    assert "skool" not in client.get("/themata/school").text


def test_the_keeper_s_lists(library, client, stand_in):
    def listed(name):
        return [(each["label"], each["works"]) for each in library.get(f"/schemes/a/lists/{name}")["results"]]

    library.load_file("a.csv", "notation,label\nA,ash\nB,beech\nC,cedar\nD,deal\n")
    library.load_file("a.csv", "notation,label\nA,ash\nB,birch\nE,elm\n")
    library.edit("A", nomen={"label": "alder"})
    assert [label for label, _works in listed("new")][:2] == ["elm", "deal"]
    assert [label for label, _works in listed("changed")] == ["alder", "deal", "cedar", "birch"]
    assert listed("unused") == [] and "not been counted" in client.get("/schemes/a/lists/unused").text
    we = stand_in()
    Link.objects.create(kind=Link.PEER, url=we.url)
    works = [
        {"url": f"{we.url}/works/{n}", "title": "t", "subjects": library.urls(*names)}
        for n, names in enumerate(["AC", "C"])
    ]
    for reply, status in (({"count": 2, "results": works}, 200), ({}, 503)):  # a failed count changes nothing
        we.reply("/works.json", reply, status)
        survey.request()
        survey.run_if_requested()
        assert (listed("withdrawn-in-use"), listed("unused")) == ([("cedar", 2)], [("birch", 0), ("elm", 0)])
    assert library.get("/schemes/a/lists/unused")["count"] == 2
    assert "2 Works" in client.get("/schemes/a/lists/withdrawn-in-use").text
    assert library.api.get("/schemes/a/lists/other").status_code == 404


@pytest.fixture
def upload(signed_in, settings, tmp_path):
    settings.INSTANCE_FOLDER = tmp_path

    def send(earlier=None, table=None, **fields):
        given = {"file": SimpleUploadedFile("a.csv", table.encode())} if table else {}
        ticket = re.search(r'name="ticket" value="([^"]*)"', earlier.text)[1] if earlier else ""
        return signed_in.post("/import", {"ticket": ticket, **given, **fields})

    return send


def test_an_upload_s_columns_are_shown_corrected_and_imported_without_a_second_upload(library, upload):
    page = upload(table="ことば,上\n自然,\n川,自然\n", preview="")
    assert "no header row" in page.text and lines(page, "//thead//label") == ["ことば", "上"]
    menus = {"column-1": "label", "column-2": "parent"}
    page = upload(page, preview="", **menus)
    assert "川 under 自然" in lines(page, "//section[@id='report']//li") and library.found() == []
    assert "has been imported" in upload(page, **menus).text
    assert library.outline("a") == "自然(川)" and not list(uploads.root().iterdir())
    assert "Choose a file" in upload(page, **menus).text


def test_an_abandoned_upload_is_removed(library, upload, monkeypatch):
    upload(table="件名\n川\n", preview="")
    waiting_files.sweep()
    assert len(list(uploads.root().iterdir())) == 1 and waiting_files.path_of("..") is None
    monkeypatch.setattr(uploads, "HOURS_KEPT", -1)
    waiting_files.sweep()
    assert not list(uploads.root().iterdir())


def test_the_index_does_not_lead_from_a_label_to_itself(library, client):
    library.load(':oak a skos:Concept ; skos:prefLabel "oak"@en ; x:indexed [ xl:literalForm "oak"@en ] .')
    assert index(client) == ["oak"]


def test_the_language_marked_is_that_of_the_labels_shown(library, client):
    library.load(':oak a skos:Concept ; skos:prefLabel "oak"@en, "ek"@sv ; skos:altLabel "ekträd"@sv .')
    page = client.get("/schemes/trees?clang=fi")
    assert lines(page, "//nav[@class='tree']//a") == ["oak"]
    assert lines(page, "//nav[@class='label-languages']/a[@aria-current]") == ["English"]


def test_the_tree_shows_markup_as_text_and_follows_an_edit(library, client, upload):
    marked = '<img src=x> "trees" & {0} %s'
    quoted = marked.replace('"', '""')
    tree = "//nav[contains(@class, 'tree')]//"
    upload(table=f'notation,label,parent\n1,"{quoted}",\n11,oaks,1\n')
    page = client.get("/themata/11")
    assert lines(page, f"{tree}a") == [f"1 {marked}", "11 oaks"] and not lines(page, f"{tree}img")
    assert html.fromstring(page.text).xpath(f"{tree}button/@aria-label") == [f"Narrower than 1 {marked}"]
    assert lines(page, f"{tree}a[@aria-current='page']") == ["11 oaks"]
    upload(table=f'notation,label,parent\n1,"{quoted}",\n11,true oaks,1\n12,elm,1\n')
    assert lines(client.get("/themata/11"), f"{tree}a") == [f"1 {marked}", "11 true oaks", "12 elm"]


def test_the_page_of_a_thema_makes_few_queries(ndc, client, django_assert_max_num_queries):
    client.get("/themata/913.6")
    with django_assert_max_num_queries(14):
        assert client.get("/themata/913.6?view=2").status_code == 200


def test_many_notations_are_looked_up_in_one_request(ndc):
    found = ndc.api.get("/themata?term=913.6&term=913.61-A&term=9&term=91.").json()["results"]
    assert sorted(each["nomen"]["term"] for each in found) == ["9", "913.6"]
