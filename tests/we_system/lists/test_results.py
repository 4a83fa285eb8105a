import pytest
from django.urls import resolve
from lxml import html

from shared.web.costly import is_costly
from tests.we_system.imports.catalogues import work
from tests.we_system.lists.samples import BOOKS, HEADER, isbn, sheet_of
from we_system.lists.services import results

FOX = "きつねの郵便屋さん"


@pytest.fixture(autouse=True)
def shelves(export):
    export(*BOOKS, header=HEADER)


def rows(client, url="/works.xlsx", **parameters):
    return [[cell or "" for cell in row] for row in sheet_of(client.get(url, parameters or None)).values]


def links(client, url, **parameters):
    return html.fromstring(client.get(url, parameters, HTTP_ACCEPT="text/html").text).xpath(
        "//*[contains(@class, 'result-links')]/a/@href"
    )


def test_a_search(client, rf):
    assert rows(client, query="郵便屋") == [
        ["Title", "Authors", "Publisher", "Date of publication", "ISBN", "Call number", "URL"],
        [FOX, "山川花子", "青葉社", "1994", isbn(1), "913-ヤ", work(FOX).url],
    ]
    assert rows(client, query="銀の森")[1][4] == f"{isbn(5)}; {isbn(6)}"
    assert client.get("/works.xlsx", {"sort": "size"}).status_code == 400
    assert is_costly(rf.get("/works.xlsx"), resolve("/works.xlsx").func)


@pytest.mark.parametrize("title", ["=1+1", "1-2", "0012", "#N/A", "+81"])
def test_cells_stay_text(client, catalogue, title):
    catalogue.work(title, creators=["Zed Quill"])
    cell = sheet_of(client.get("/works.xlsx", {"query": "Quill"}))["A2"]
    assert (cell.value, cell.data_type, cell.number_format) == (title, "s", "@")


def test_a_list_that_is_cut_says_so(client, monkeypatch):
    monkeypatch.setattr(results, "MOST_RESULTS", 3)
    found = rows(client, sort="title")
    assert len(found) == 6 and found[-1][0].startswith("Only the first 3 Works")


def test_peers(client, linked):
    peer, broken = linked("peer", "City"), linked("peer", "Town")
    theirs = {"title": "郵便屋の歴史", "creators": ["A", "B"], "url": f"{peer.url}/works/1"}
    peer.reply("/works.json", {"results": [theirs]})
    found = rows(client, query="郵便屋", peer=[peer.url, broken.url], sort="title")
    assert [(row[0], row[7]) for row in found[1:3]] == [(FOX, "This library"), ("郵便屋の歴史", "City")]
    assert found[2][6] == theirs["url"] and found[-1][0].startswith("Town did not answer")


def test_the_pages_that_list_works_link_to_all_of_them(client, export, catalogue):
    (of_a_search,) = links(client, "/works", query="昆虫", per_page=1, page=2)
    assert [row[0] for row in rows(client, of_a_search)[1:]] == ["昆虫観察入門"] * 2
    (of_an_agent,) = links(client, f"/agents/{work(FOX).credits.get().agent_id}")
    assert [row[0] for row in rows(client, of_an_agent)[1:]] == [FOX]
    export(
        "21,夜の星,星空探検シリーズ ; 2", "22,朝の星,星空探検シリーズ ; 1", header="資料番号,書名,シリーズ"
    )
    (of_a_series,) = links(client, catalogue.get(work("夜の星").url)["series"][0]["url"])
    assert [row[0] for row in rows(client, of_a_series)[1:]] == ["朝の星", "夜の星"]
    assert links(client, "/works", query="zzzzzz") == []


def test_a_facet_with_a_long_value_leads_to_its_printable_list(client, catalogue, as_administrator):
    catalogue.call("post", "/attributes", label="Unit", name="unit")
    catalogue.edit(work(FOX).url, attributes={"unit": "Further reading for the fourth year & the fifth"})
    search = html.fromstring(client.get("/works", HTTP_ACCEPT="text/html").text)
    (facet,) = search.xpath("//*[@id='facets']//a[starts-with(., 'Further')]/@href")
    narrowed = html.fromstring(client.get(f"/works?{facet.partition('?')[2]}", HTTP_ACCEPT="text/html").text)
    assert FOX in client.get(narrowed.xpath("//a[. = 'List for printing']/@href")[0]).text


def test_a_spreadsheet_has_a_volumes_whole_as_a_search_does(client, catalogue, as_administrator):
    attribute = catalogue.call("post", "/attributes", label="Unit", name="unit")["url"]
    catalogue.edit(work("銀の森の物語 上").url, attributes={"unit": "小4"})
    (spreadsheet,) = links(client, f"{attribute}/list", value="小4")
    assert [row[0] for row in rows(client, spreadsheet)[1:]] == ["銀の森の物語"]
