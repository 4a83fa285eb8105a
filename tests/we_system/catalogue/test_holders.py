"""A city and its schools in one system: who holds a book, and a reader's own library."""

import lxml.html
import pytest

from tests.we_system.catalogue.test_finding import page, texts
from tests.we_system.imports.catalogues import book, export, work
from we_system.catalogue.models import Work

__all__ = ["export"]

HEADER = "書誌番号,資料番号,書名,責任表示,出版者,出版年,ISBN,所蔵館,配架場所,請求記号"
GINGA = "銀河鉄道の夜,宮沢賢治著,新潮社,1989,9784101092058"
CITY, WAKABA, AOBA = "みどり市立図書館", "若葉小学校", "青葉中学校"
FILES = {
    CITY: [
        f"100,1,{GINGA},中央図書館,閉架書庫,B913.6ミ",
        f"100,2,{GINGA},東分館,文庫,Bミ",
        f"100,3,{GINGA},東分館,文庫,Bミ",
        "101,4,銀河鉄道の夜,宮沢賢治著,岩波書店,2007,,中央図書館,一般,913.6ミ",
        "102,5,こころ,夏目漱石著,新潮社,2004,,中央図書館,一般,913.6ナ",
        *(f"103,1{n},ごんぎつね,新美南吉著,偕成社,1986,,第{n}分室,児童,Eニ" for n in range(7)),
    ],
    WAKABA: [
        f"7,1,{GINGA.replace('1989', '2003')},,図書室,913ミ",
        "8,2,ごんぎつね,新美南吉著,偕成社,1986,,,図書室,Eゴ",
    ],
    AOBA: [f"100,9,{GINGA},,朝読書の棚,913み"],
}
OPACS = {CITY: "https://city.example/opac/{id}", WAKABA: "https://wakaba.example/book?no={id}", AOBA: ""}
BOOKS = "//*[@id='books']//*[@class='choices-of-book']/li"
TITLES = "//*[@id='results']//*[@class='title']"


@pytest.fixture
def city(export):
    for name, rows in FILES.items():
        export(*rows, f"--source={name}", f"--opac-url={OPACS[name]}", header=HEADER)


def work_page(client, title="銀河鉄道の夜"):
    return page(client, work(title).get_absolute_url())


def holders(element):
    return texts(element, ".//*[@class='holder-name']")


def test_a_book_is_shown_once_with_each_holder_and_its_own_catalogue(city, client):
    tree = work_page(client)
    newer, shared = tree.xpath(BOOKS)
    assert (holders(newer), holders(shared)) == ([CITY], [CITY, WAKABA, AOBA])
    assert texts(shared, ".//*[@class='shelf']") == [
        "東分館 文庫 Call number Bミ 2 copies",
        "中央図書館 閉架書庫 Call number B913.6ミ",
        "図書室 Call number 913ミ",
        "朝読書の棚 Call number 913み",
    ]
    links = [each.xpath("a/@href") for each in shared.find_class("holder")]
    assert links == [["https://city.example/opac/100"], ["https://wakaba.example/book?no=7"], []]
    assert texts(tree, "//*[@id='books']/h2/small") == ["in 2 books"]
    assert len(tree.xpath("//*[name()='svg']//a[contains(@href, '/manifestations/')]")) == 2


def test_a_search_and_each_sources_record_show_it_once_too(city, client):
    found = page(client, "/works", query="9784101092058")
    assert [holders(each) for each in found.xpath("//*[contains(@class, 'named-first')]/li")] == [
        [CITY, WAKABA, AOBA]
    ]
    assert texts(found, "//*[contains(@class, 'in-books')]") == ["in 2 books"]
    own = page(client, book("7", source=WAKABA).get_absolute_url())
    assert holders(own.get_element_by_id("copies")) == [CITY, WAKABA, AOBA]
    assert own.xpath("//*[@class='actions']/a") == []
    assert ["This book" in each for each in texts(own, BOOKS)] == [False, True]


def test_lists_of_records_name_the_source_of_each(city, signed_in):
    for path in (f"{work('ごんぎつね').get_absolute_url()}/split", "/manifestations?query=ごんぎつね"):
        tree = lxml.html.fromstring(signed_in.get(path, headers={"Accept": "text/html"}).text)
        assert texts(tree, "//main//li//*[@class='badge']")[:2] == [CITY, WAKABA]


def test_a_book_with_no_isbn_is_known_by_its_description_and_many_places_are_folded(city, client):
    (only,) = work_page(client, "ごんぎつね").xpath(BOOKS)
    assert (holders(only), texts(only, ".//summary")) == ([CITY, WAKABA], ["3 more places"])
    assert len(only.find_class("shelf")) == 8


@pytest.mark.parametrize(
    ("theirs", "count"),
    [
        ("サン=テグジュペリ著,岩波書店,2000,9784001140019", 1),
        ("サン=テグジュペリ著 ; 内藤濯訳,岩波書店,2000,", 1),
        ("サン=テグジュペリ著 ; 山川花子訳,岩波書店,2020,9784001140019", 2),
        ("サン=テグジュペリ著 ; 内藤濯訳,岩波書店,2000,9784001156768", 2),
        ("サン=テグジュペリ著 ; 内藤濯訳,岩波書店,1962,", 2),
    ],
)
def test_which_records_are_one_book(export, client, theirs, count):
    export("1,星の王子さま,サン=テグジュペリ著 ; 内藤濯訳,岩波書店,2000,9784001140019", "--source=A")
    export(f"1,星の王子さま,{theirs}", "--source=B")
    shown = [each for one in Work.objects.all() for each in page(client, one.get_absolute_url()).xpath(BOOKS)]
    assert (len(shown), sorted(name for each in shown for name in holders(each))) == (count, ["A", "B"])


def test_one_sources_two_records_stay_two_books_and_another_joins_that_of_its_year(export, client):
    export(f"1,{GINGA}", f"2,{GINGA.replace('1989', '2012')}", "--source=A")
    export(f"1,{GINGA.replace('1989', '2012')}", "--source=B")
    assert [holders(each) for each in work_page(client).xpath(BOOKS)] == [["A", "B"], ["A"]]


def test_each_volume_of_a_set_is_shown_once(export, client):
    for source in "AB":
        rows = (f"{n},峠の剣 {part},山川花子,青葉社,1990,9784101092058" for n, part in enumerate("上下"))
        export(*rows, f"--source={source}")
    assert [holders(each) for each in work_page(client, "峠の剣").xpath(BOOKS)] == [["A", "B"]] * 2


def test_held_by_takes_a_source_or_a_branch(city, catalogue, client):
    assert sorted(catalogue.titles(held_by=WAKABA)) == ["ごんぎつね", "銀河鉄道の夜"]
    assert (
        catalogue.titles(held_by="東分館") == catalogue.titles(held_by=AOBA, query="宮沢") == ["銀河鉄道の夜"]
    )
    assert catalogue.titles(held_by="東") == catalogue.titles(held_by=AOBA, query="こころ") == []
    facet = "//*[@id='facets']/h2[.='Held by']/following-sibling::ul[1]/li/a"
    assert sorted(texts(page(client, "/works", query="銀河"), facet)) == sorted(
        [*FILES, "中央図書館", "東分館"]
    )


def test_the_source_with_no_name_goes_by_the_systems_once_there_is_another(
    export, catalogue, client, settings
):
    settings.INSTANCE_NAME = CITY
    export(f"1,{GINGA}", "2,こころ,夏目漱石,,,")
    assert (holders(work_page(client)), texts(page(client, "/works"), "//h2[.='Held by']")) == ([], [])
    export(f"1,{GINGA}", f"--source={WAKABA}")
    assert holders(work_page(client)) == [CITY, WAKABA]
    assert len(catalogue.titles(held_by=CITY)) == 2
    assert CITY in texts(page(client, "/works"), "//*[@id='facets']//a")


def test_a_reader_keeps_to_their_school_until_they_drop_it(city, client, catalogue):
    assert len(texts(page(client, "/works"), TITLES)) == 3  # and it is in the page cache now
    assert client.post("/my-library", {"name": AOBA, "next": "/works?query=a"}).url == "/works?query=a"
    kept = page(client, "/works")
    assert (texts(kept, TITLES), texts(kept, "//*[@id='own-library']//strong")) == (["銀河鉄道の夜"], [AOBA])
    assert (
        len(texts(page(client, kept.xpath("//a[.='Search all libraries this time']/@href")[0]), TITLES)) == 3
    )
    assert len(texts(page(client, "/works", held_by=WAKABA), TITLES)) == 2
    assert client.get("/works.json").json()["count"] == 3
    assert holders(work_page(client).xpath(BOOKS)[0]) == [f"{AOBA} My library", CITY, WAKABA]
    client.post("/my-library", {"name": ""})
    assert len(texts(page(client, "/works"), TITLES)) == 3


def test_a_readers_branch_comes_first(city, client):
    client.post("/my-library", {"name": "第6分室"})
    assert texts(work_page(client, "ごんぎつね"), "//*[@class='shelf']")[0].startswith("第6分室 My library")


def test_searches_that_take_no_filter_leave_the_school_aside(city, client, linked):
    peer = linked("peer")
    peer.reply("/works.json", {"count": 0, "results": []})
    client.post("/my-library", {"name": AOBA})
    found = page(client, "/works", query="こころ", peer=peer.url)
    assert texts(found, TITLES) == ["こころ"]
    assert "This list is not kept to it." in found.get_element_by_id("own-library").text_content()
    assert texts(page(client, "/works", authority_uri="https://example.org/1"), TITLES) == []


def test_only_a_library_that_holds_something_is_offered_and_only_a_known_one_is_kept(city, export, client):
    export(*(row.replace("東分館", "西分館") for row in FILES[CITY]), f"--source={CITY}", header=HEADER)
    offered = page(client, "/my-library").xpath("//main//button/@value")
    assert ({*FILES, "西分館"} <= set(offered), "東分館" in offered) == (True, False)
    refused = client.post("/my-library", {"name": "<b>"}, headers={"Accept": "text/html"})
    assert (refused.status_code, "“&lt;b&gt;”" in refused.text, dict(refused.cookies)) == (400, True, {})
    assert client.post("/my-library", {"name": AOBA, "next": "//elsewhere.example/"}).url == "/works"
    (cookie,) = client.cookies
    client.cookies[cookie] = "%ff-closed"
    assert len(texts(page(client, "/works"), TITLES)) == 3


def test_a_long_name_with_markup_stays_text(export, client, catalogue):
    name = '<b>"Green" & Leafy; Elementary School of the Eastern District</b>'
    export(f"1,{GINGA}", f"--source={name}")
    export("1,こころ,夏目漱石,,,", "--source=B")
    assert catalogue.titles(held_by=name) == ["銀河鉄道の夜"]
    assert name in texts(page(client, "/works"), "//*[@id='facets']//a")
    client.post("/my-library", {"name": name})
    assert texts(page(client, "/works"), TITLES) == ["銀河鉄道の夜"]
    assert holders(work_page(client)) == [f"{name} My library"]
