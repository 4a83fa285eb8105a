"""A reader finds a Work by anything in its record, and is shown it in words that they can read."""

import pytest

from shared.base.covers import cover_origins
from shared.base.errors import InputError
from tests.support.catalogue import book, serve_thema
from tests.we_system.catalogue.test_pages import page
from tests.we_system.imports.catalogues import load, work
from we_system.catalogue.queries import subjects

__all__ = ["load"]
pytestmark = pytest.mark.usefixtures("as_administrator")
HEADER = "bib_id,title,creator,publisher,date,call_number,copy_id,注記,subject,issn,original_title,isbn"
ROWS = [
    "1,二十四の瞳,壺井栄,光社,1952,913.6-ツ,B0071,小豆島の分教場の物語,教師,,,9784003101216",
    "2,小豆島,海野 青,波社,2001,,,,,0028-0836,,",
    "3,Twelve angry men,Reginald Rose,,,,,,,,,",
    "4,Doctor Zhivago,Boris Pasternak,,,,,,,,,",
    "5,Richard II,William Shakespeare,,,,,,,,,",
    "6,The catcher in the rye,J. D. Salinger,,,,,,,,,",
    "7,竜馬がゆく 1,司馬遼太郎,,,,,,,,,",
    "8,竜馬がゆく 2,司馬遼太郎,,,,,,,,,",
    "9,罪と罰 上,ドストエフスキー,,,,,,,,,",
    "10,罪と罰 下,ドストエフスキー,,,,,,,,,",
    "11,はらぺこあおむし,エリック・カール,,,,,,,,The very hungry caterpillar,",
    "12,銀河鉄道の夜,宮沢賢治,,,,,,,,,",
]
FIRST = {
    "二十四の瞳": ["分教場", "教師", "二十四の瞳 光社", "二十四の瞳 1952", "913.6-ツ", "b0071", "24の瞳"],
    "小豆島": ["小豆島", "0028-0836"],
    "Twelve angry men": ["12 angry men", "12 angry"],
    "Doctor Zhivago": ["Dr. Zhivago"],
    "Richard II": ["Richard 2"],
    "The catcher in the rye": ["The catcher on the rye"],
    "竜馬がゆく": ["竜馬がゆく 第二巻", "竜馬がゆく2巻", "竜馬 2巻"],
    "罪と罰": ["罪と罰 下巻"],
}


@pytest.fixture
def shelf(load):
    load(*ROWS, header=HEADER)


def test_each_part_of_a_record_finds_its_work(shelf, catalogue):
    wanted = {query: [title] for title, queries in FIRST.items() for query in queries}
    assert {query: catalogue.titles(query=query)[:1] for query in wanted} == wanted
    assert catalogue.titles(query="小豆島") == ["小豆島", "二十四の瞳"]


def test_a_result_says_what_matched(shelf, client):
    def matched(query):
        return [each.text_content() for each in page(client, f"/works?query={query}").find_class("matched")]

    assert matched("分教場") == ["Note: 小豆島の分教場の物語"]
    assert matched("B0071") == ["Item numbers: B0071"]
    assert matched("竜馬がゆく 第二巻") == ["Volume: 竜馬がゆく 2"]
    assert matched("壺井 瞳") == []


def test_suggestions_go_on_in_the_middle_of_a_name_or_a_syllable(shelf, catalogue):
    for typed in ("宮沢", "みやざわ", "miyaz", "miyazawa k"):
        assert [each["name"] for each in catalogue.get("/works", query=typed, typing=1)["agents"]] == [
            "宮沢賢治"
        ], typed
    for typed in ("gingatets", "gingatetsudon", "ginga tetsudo no y", "ぎんがてｔ"):
        assert catalogue.titles(query=typed, typing=1) == ["銀河鉄道の夜"], typed


def test_a_title_is_shown_in_the_readers_language(shelf, catalogue, client):
    original = "The very hungry caterpillar"
    url = work(original).url
    assert catalogue.get(url)["display_titles"] == {"ja": "はらぺこあおむし", "en": original}
    assert page(client, url).xpath("string(//h1)") == f"{original} はらぺこあおむし"
    assert (
        f"<h1>はらぺこあおむし <small>{original}"
        in client.get(url, headers={"Accept": "text/html", "Accept-Language": "ja"}).text
    )


def test_a_volume_and_its_book_lead_to_the_next_volume(shelf, client):
    first = page(client, work("罪と罰 上").url)
    for shown in (first, page(client, first.find_class("book-title")[0].get("href"))):
        assert shown.xpath("//*[@id='volumes']//a[@rel='next']/@href") == [work("罪と罰 下").path]


def test_agents_are_listed_by_reading(shelf, client):
    names = page(client, "/agents").xpath("//a[@class='title']/text()")
    assert [each for each in names if each[0] in "壺司宮エ"] == [
        "エリック・カール",
        "司馬遼太郎",
        "壺井栄",
        "宮沢賢治",
    ]


def test_only_what_came_after_the_first_import_is_a_new_arrival(shelf, load, client):
    def arrivals():
        return page(client, "/").xpath("//*[@id='new-arrivals']//a[@class='title']/text()")

    assert arrivals() == []
    load(*ROWS, "13,風の又三郎,宮沢賢治,,,,,,,,,", header=HEADER)
    assert arrivals() == ["風の又三郎"]


def test_covers_are_shown_only_with_a_template(shelf, signed_in, settings):
    assert page(signed_in, work("二十四の瞳").url).find_class("cover") == []
    settings.COVER_URL = "https://covers.example/{isbn10}.jpg"
    for url in (work("二十四の瞳").url, "/works?query=瞳"):
        assert [each.get("src") for each in page(signed_in, url).find_class("cover")] == [
            "https://covers.example/4003101219.jpg"
        ]
    assert cover_origins(settings.COVER_URL) == ["https://covers.example"]
    with pytest.raises(InputError, match="HIKOBAE_COVER_URL"):
        cover_origins("https://covers.example/cover.jpg")


def test_a_work_with_no_book_left_is_not_in_a_readers_results(catalogue, client):
    catalogue.work("山の本", book(1))
    (text,) = catalogue.get(catalogue.work("山の歌", book(2)))["expressions"]
    catalogue.edit(text, manifestation_urls=[])
    assert page(client, "/works?query=山").xpath("//*[@id='results']//a/text()") == ["山の本"]
    assert len(catalogue.titles(query="山")) == 2


def test_a_subject_holds_its_narrower_works_with_volumes_folded(catalogue, linked):
    sc = linked("sc")
    top = serve_thema(sc, "9", "文学")
    novels = serve_thema(sc, "913", "小説", ancestors=[top])
    parts = [catalogue.work(f"門 {n}", book(n), subjects=[novels]) for n in (1, 2)]
    catalogue.work("門", relations=[{"type": "has_part", "work": each} for each in parts])
    reply = catalogue.get(
        "/works", thema_url=top, narrower=1, for_readers=1, count_under=[novels, f"{novels}.6"]
    )
    assert [each["title"] for each in reply["results"]] == ["門"]
    assert [each["count"] for each in reply["counts"]] == [1, 0]


def test_works_on_the_same_subject_are_ranked_by_how_much_it_says(catalogue, linked, client, monkeypatch):
    monkeypatch.setattr(subjects, "WIDE", 3)
    sc = linked("sc")
    wide, narrow = serve_thema(sc, "913.6", "小説"), serve_thema(sc, "486", "昆虫")
    novels = [catalogue.work(title, book(title), subjects=[wide]) for title in ("A", "B", "C")]
    catalogue.work("Beetles", book(4), subjects=[narrow])
    catalogue.work("Moths", book(5), subjects=[wide, narrow])
    ants = catalogue.work("Ants", book(6), subjects=[wide, narrow])
    assert page(client, ants).xpath("//*[@id='on-subject']//a/text()") == ["Moths", "Beetles"]
    assert page(client, novels[0]).xpath("//*[@id='on-subject']") == []
