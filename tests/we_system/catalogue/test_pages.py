import json
from itertools import combinations

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from shared.changes.editing import editing
from tests.support.catalogue import book, serve_thema
from we_system.catalogue.models import Expression, Manifestation, Work
from we_system.catalogue.services.manifestations import new_link_state


def page(client, url):
    response = client.get(url)
    assert response.status_code == 200
    return html.fromstring(response.content.decode())


def form_values(client, url):
    (form,) = page(client, url).xpath("//main/form")
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value.removeprefix("\n"))
    return values


@pytest.fixture
def anthology(db):
    with editing("", "create") as editor:
        works = editor.insert(
            Work,
            [{"title": f"とても長い題名をもつ第{n}番目の短い随筆とその続きについて"} for n in range(279)],
        )
        expressions = editor.insert(Expression, [{"work_id": pk, "language": "jpn"} for pk in works])
        return editor.create(Manifestation, new_link_state(book("A")) | {"expressions": expressions})


def test_the_graph_of_279_works_shows_a_few_and_can_show_all_without_overlap(client, anthology):
    assert len(page(client, anthology.url).xpath("//svg/a")) == 12 + 12 + 1
    nodes = page(client, f"{anthology.url}?graph=whole").xpath("//svg/a")
    assert len({node.get("href") for node in nodes}) == 279 + 279 + 1
    places = [tuple(map(int, node.get("transform")[10:-1].split())) for node in nodes]
    assert not any(abs(a[0] - b[0]) < 290 and abs(a[1] - b[1]) < 46 for a, b in combinations(places, 2))
    assert max(len(node.findtext("text")) for node in nodes if "work" in node.get("class")) <= 19


@pytest.mark.parametrize(("path", "queries"), [("{work}", 30), ("/works.json?manifestation_url={book}", 14)])
def test_the_number_of_queries_does_not_grow(catalogue, client, path, queries):
    counts = []
    catalogue.work("Another by the same author", creators=["C0"])
    for size in (1, 12):
        books = [book(f"{size}-{n}") for n in range(size)]
        parts = [{"type": "has_part", "work": catalogue.work("Part", books[0])} for _ in range(size)]
        work = catalogue.work("Whole", *books, creators=[f"C{n}" for n in range(size)], relations=parts)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(path.format(work=work, book=books[0])).status_code == 200
        counts.append(len(captured))
    assert counts == [queries, queries]


def test_a_works_page_groups_expressions_and_leads_to_the_hub(catalogue, client):
    kinds = [("jpn", "text"), ("eng", "spoken word"), ("eng", "text"), ("jpn", "text")]
    given = [
        {"language": language, "content_type": kind, "manifestation_url": book(n)}
        for n, (language, kind) in enumerate(kinds)
    ]
    work = catalogue.work("Anne", expressions=given)
    catalogue.edit(work, representative_expression=catalogue.get(work)["expressions"][2])
    shown = page(client, work)
    assert shown.xpath("//h3/text()") == ["English text", "English spoken word", "Japanese text"]
    assert shown.xpath("//a[@class='holdings']/@href") == [book(2), book(1), book(0), book(3)]
    data = json.loads(shown.xpath("//script[@type='application/ld+json']")[0].text)
    assert (data["@id"], [each["inLanguage"] for each in data["workExample"]]) == (
        work,
        ["ja", "en", "en", "ja"],
    )


def test_facets_count_and_narrow(catalogue, client):
    catalogue.work("狐 一", book("A"), form="童話")
    catalogue.work("狐 二", book("B"), form="詩")
    catalogue.work("狐 三", form="童話", expressions=[{"language": "eng"}])
    facets = {
        item[0].text: (item[1].text, item[0].get("href"))
        for item in page(client, "/works?query=狐").xpath("//aside//li")
    }
    assert {label: count for label, (count, _href) in facets.items()} == {
        "Japanese": "2",
        "English": "1",
        "text": "2",
        "童話": "2",
        "詩": "1",
    }
    narrowed = page(client, f"/works{facets['Japanese'][1]}&form=童話")
    assert narrowed.xpath("//a[@class='title']/text()") == ["狐 一"]


def test_every_edit_form_saves_as_it_stands_without_a_change(catalogue, signed_in, linked):
    other = catalogue.work("Other <b>")
    fields = {"variant_titles": [{"text": "V", "language": "eng"}], "note": "two\nlines", "creators": ["X"]}
    relations = [
        {"type": "part_of", "work": other},
        {"type": "same_as", "work": "https://peer.example/works/1"},
    ]
    url = catalogue.work(
        "One", book("A"), subjects=[serve_thema(linked("sc"), "1", "S")], relations=relations, **fields
    )
    work = catalogue.get(url)
    for each in (
        url,
        work["expressions"][0],
        work["credits"][0]["agent"],
        catalogue.get("/manifestations", url=book("A"))["url"],
    ):
        before, values = catalogue.api.get(each), form_values(signed_in, f"{each}/edit")
        for sent in (values, values | {"seen_values": ""}):
            assert signed_in.post(f"{each}/edit", sent).status_code == 302
        assert catalogue.api.get(each)["ETag"] == before["ETag"]


def test_two_people_editing_one_work_lose_nothing(catalogue, signed_in):
    work = catalogue.work("One")
    mine = form_values(signed_in, f"{work}/edit") | {"form": "novel"}
    catalogue.edit(work, title="Theirs")
    conflict = signed_in.post(f"{work}/edit", mine)
    shown = html.fromstring(conflict.content.decode())
    assert (conflict.status_code, catalogue.get(work)["form"]) == (409, "")
    assert "Someone else changed" in shown.text_content() and shown.xpath("//ins/text()") == ["Theirs"]
    assert (
        signed_in.post(
            f"{work}/edit", mine | {"seen_change": shown.xpath("//*[@name='seen_change']/@value")}
        ).status_code
        == 302
    )
    assert (catalogue.get(work)["title"], catalogue.get(work)["form"]) == ("Theirs", "novel")


def test_a_refused_form_keeps_what_was_typed(signed_in):
    response = signed_in.post("/works/new", {"title": "Kept", "title_language": "Klingonese"})
    assert response.status_code == 400
    assert 'value="Kept"' in response.content.decode() and "is not a language" in response.content.decode()
