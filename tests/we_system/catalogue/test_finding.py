"""A reader types what they remember, and chooses a book."""

import re

import lxml.html
import pytest

from tests.shared.biblio.samples import binary_marc
from tests.support.catalogue import book
from tests.we_system.imports.catalogues import OPAC, command, export, work

__all__ = ["export"]

HEADER = "資料番号,書名,巻次,著者名,出版者,出版年,ISBN,シリーズ,請求記号"
ROWS = [
    "1,銀河鉄道の夜の謎,,青木 春 著,若葉社,2001,,,",
    "2,銀河鉄道の夜,,宮沢 賢治 著,岩波書店,1951,,岩波文庫,B913/ミ",
    "3,銀河鉄道の夜,,宮沢 賢治 著,新潮社,1989,9784101092058,,913/ミ",
    "4,坊っちゃん,,夏目 漱石 著,新潮社,1950,,,",
    "5,吾輩は猫である,,夏目 漱石 著,新潮社,1961,,,",
    "6,走れメロス,,太宰 治 著,新潮社,1967,,,",
    "7,ヴィヨンの妻,,太宰 治 著,新潮社,1950,,,",
    "8,手袋を買いに,,新美 南吉 著,偕成社,1988,,日本の童話名作選,",
    "9,Harry Potter and the philosopher's stone,,J. K. Rowling,Bloomsbury,1997,,,",
    "10,Pride & prejudice,,Jane Austen,Penguin,1996,,,",
    "11,次郎物語,上,下村 湖人 著,新潮社,1987,,,",
    "12,次郎物語,下,下村 湖人 著,新潮社,1987,,,",
    "13,星の王子さま,,サン=テグジュペリ 作 ; 内藤 濯 訳,岩波書店,1953,,,",
    "14,星の王子さま,,サン=テグジュペリ 作 ; 池澤 夏樹 訳,集英社,2005,,,",
    "15,夏目漱石論,,太宰 治 編,若葉社,1940,,,",
]
POTTER = "Harry Potter and the philosopher's stone"


@pytest.fixture
def shelf(export, catalogue):
    export(*ROWS, f"--opac-url={OPAC}", header=HEADER)
    return catalogue


def page(client, path, language="en", **query):
    response = client.get(path, query, headers={"Accept": "text/html", "Accept-Language": language})
    assert response.status_code == 200
    return lxml.html.fromstring(response.content.decode())


def texts(tree, path):
    return [" ".join(each.text_content().split()) for each in tree.xpath(path)]


def test_the_work_that_was_meant_comes_first_with_no_correction(shelf):
    expected = {
        "みやざわけんじ": "銀河鉄道の夜",
        "ぎんがてつどうのよる": "銀河鉄道の夜",
        "ginga tetsudo": "銀河鉄道の夜",
        "ginga tetudou no yoru": "銀河鉄道の夜",
        "宮澤 銀河": "銀河鉄道の夜",
        "4-10-109205-2": "銀河鉄道の夜",
        "岩波文庫": "銀河鉄道の夜",
        "坊ちゃん": "坊っちゃん",
        "我輩は猫である": "吾輩は猫である",
        "はしれメロス": "走れメロス",
        "ビヨンの妻": "ヴィヨンの妻",
        "手袋を買ひに": "手袋を買いに",
        "pride and prejudice": "Pride & prejudice",
        "harry potter & the philosophers stone": POTTER,
    }
    assert {query: shelf.titles(query=query, exact=1)[:1] for query in expected} == {
        query: [title] for query, title in expected.items()
    }


def test_a_title_from_246_and_an_anthologys_title_find_their_works(export, catalogue, tmp_path):
    (tmp_path / "one.mrc").write_bytes(
        binary_marc("001 1", "245 10$aThe hobbit", "246 30$aThere and back again")
    )
    command("import", tmp_path / "one.mrc")
    export("1,ごん狐,新美 南吉,B1,南吉童話集", header="id,title,creator,manifestation_id,manifestation_title")
    assert catalogue.titles(query="there and back again") == ["The hobbit"]
    assert catalogue.titles(query="南吉童話集") == ["ごん狐"]


def test_a_title_is_found_by_its_true_reading_where_the_guess_is_wrong(catalogue):
    expected = {"しゅうふうき": "秋風記", "のちのひのどうじ": "後の日の童子", "watashi no shinjo": "私の信条"}
    for title in expected.values():
        catalogue.work(title)
    assert {query: catalogue.titles(query=query) for query in expected} == {
        query: [title] for query, title in expected.items()
    }


def test_a_slip_is_corrected_and_the_reader_is_told(shelf, client):
    for typed, meant, title in (
        ("Hary Potter", "Harry Potter", POTTER),
        ("走れメロン", "走れメロス", "走れメロス"),
        ("太宰治の走れメロス", "太宰治 走れメロス", "走れメロス"),
    ):
        found = shelf.get("/works", query=typed)
        assert (found["corrected"], found["results"][0]["title"]) == (meant, title)
        assert shelf.titles(query=typed, exact=1) == []
        assert meant in texts(page(client, "/works", query=typed), "//*[@id='corrected']")[0]
    assert not shelf.get("/works", query="走れメロス").get("corrected")
    assert shelf.titles(query="zzzzqqqq") == []


def test_of_equal_matches_the_work_in_most_books_comes_first(catalogue):
    catalogue.work("雨", book(1), creators=["青木 春"])
    held = catalogue.work("雨", book(2), book(3), creators=["赤井 秋"])
    catalogue.work("雨の日", book(4), book(5), book(6))
    found = catalogue.get("/works", query="雨")["results"]
    assert (found[0]["url"], found[2]["title"]) == (held, "雨の日")


def test_sorting_by_reading_and_by_date(shelf):
    assert shelf.titles(query="太宰", sort="title") == ["ヴィヨンの妻", "夏目漱石論", "走れメロス"]
    assert shelf.titles(query="太宰", sort="date") == ["夏目漱石論", "ヴィヨンの妻", "走れメロス"]
    assert shelf.titles(query="太宰", sort="-date") == ["走れメロス", "ヴィヨンの妻", "夏目漱石論"]
    assert "title, date, -date" in shelf.refused("get", "/works", 400, sort="size")


def test_an_agent_that_the_query_names_is_shown_first(shelf, client):
    for query in ("夏目漱石", "なつめそうせき", "soseki natsume"):
        assert texts(page(client, "/works", query=query), "//ul[contains(@class,'named-first')]//a") == [
            "夏目 漱石"
        ]


def test_suggestions_take_an_unfinished_word(shelf):
    assert shelf.titles(query="gingatets", typing=1)[0] == "銀河鉄道の夜"
    assert shelf.titles(query="harry pot", typing=1) == [POTTER]


def test_a_whole_and_its_volumes_are_one_result_with_all_their_books(shelf, client):
    assert shelf.titles(query="次郎物語") == shelf.titles(query="次郎物語 下") == ["次郎物語"]
    assert len(shelf.titles(query="次郎物語", volumes=1)) == 3
    assert len(texts(page(client, work("次郎物語").url), "//*[@id='books']//li")) == 2


def test_a_works_page_tells_its_books_apart(shelf, client):
    shown = page(client, work("銀河鉄道の夜").url)
    assert texts(shown, "//*[@id='books']//li") == [
        "銀河鉄道の夜 新潮社 · 1989 Call number 913/ミ See it in the catalogue ↗",
        "銀河鉄道の夜 岩波書店 · 1951 · 岩波文庫 Call number B913/ミ See it in the catalogue ↗",
    ]
    assert shown.xpath("//*[@id='books']//a[contains(@class,'button')]/@href") == [
        OPAC.format(id=n) for n in (3, 2)
    ]
    translators = texts(page(client, work("星の王子さま").url), "//*[@id='books']//h4/a")
    assert translators == ["内藤 濯", "池澤 夏樹"]
    assert texts(page(client, work("坊っちゃん").url), "//*[@id='by-author']//li") == ["吾輩は猫である"]


def test_a_book_with_no_hub_and_no_opac_leads_nowhere_else(export, signed_in):
    export(ROWS[3], header=HEADER)
    shown = page(signed_in, work("坊っちゃん").url, "ja")
    (address,) = shown.xpath("//a[@class='book-title']/@href")
    for tree in (shown, page(signed_in, address, "ja"), page(signed_in, "/expressions/1", "ja")):
        assert "ハブ" not in " ".join(texts(tree, "//main"))


def test_an_agents_page_filters_by_role_and_sorts(shelf, client):
    agent = shelf.get(work("走れメロス").url)["credits"][0]["agent"]

    def listed(**query):
        return texts(page(client, agent, **query), "//main//a[@class='title']")

    assert listed(sort="-date") == ["走れメロス", "ヴィヨンの妻", "夏目漱石論"]
    assert listed(role="author", sort="date") == ["ヴィヨンの妻", "走れメロス"]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_reader_sees_no_cataloguers_words(shelf, client, language):
    jargon = re.compile(
        "Expression|Manifestation|Thema|Nomen|Agent|[Hh]ub|表現形|体現形|行為主体|ハブ|https?://"
    )
    for path in ("/", "/works", "/agents", "/agents/1", "/manifestations/2", work("星の王子さま").url):
        tree = page(client, path, language)
        words = " ".join(tree.xpath("//body//text()[not(ancestor::script)]"))
        assert (path, jargon.findall(words)) == (path, [])


def test_the_widgets_data_comes_by_record_number_with_the_details(shelf):
    (other,) = shelf.get("/related", record="3")["results"]
    wanted = {
        "publisher": "岩波書店",
        "date": "1951",
        "series": "岩波文庫",
        "call_number": "B913/ミ",
        "record": "2",
    }
    assert other["details"].items() >= (wanted | {"opac_url": OPAC.format(id=2)}).items()
    assert shelf.get("/related", record="99")["results"] == []


def test_peers_works_are_joined_to_ours_and_a_peer_that_is_down_is_named(catalogue, linked, client):
    near, down = linked("peer", "Near"), linked("peer", "Down")
    same, other = f"{near.url}/works/1", f"{near.url}/works/2"
    ours = catalogue.work("雨")
    theirs = [
        {"url": same, "title": "雨", "relations": [{"type": "same_as", "work": ours}]},
        {"url": other, "title": "雨", "relations": []},
    ]
    near.reply("/works.json", {"count": 2, "results": theirs})
    down.reply("/works.json", status=500)
    query = {"query": "雨", "peer": [near.url, down.url]}
    found = catalogue.get("/works", **query)
    assert [each["url"] for each in found["results"]] == [ours, other]
    assert down.url in str(found["unanswered"])
    shown = page(client, "/works", **query)
    assert texts(shown, "//*[@class='held-by']") == ["This library Near", "Near"]
    assert any(text.startswith("Down ") for text in texts(shown, "//p[contains(@class,'warning')]"))
    assert "not a linked" in catalogue.refused("get", "/works", 400, query="雨", peer=f"{near.url}/other")
