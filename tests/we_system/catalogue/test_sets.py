"""A whole that was divided in several ways, and an omnibus of some of its volumes."""

import pytest
from lxml import html

from shared.biblio.grouping.wholes import Volumes
from shared.biblio.records.record import Record
from shared.changes.editing import editing
from tests.support.catalogue import book
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.services.descriptions import cache_columns
from we_system.imports.services.writing.wholes import gather_all

TITLE = "大河の兄弟"


class Shelf:
    def __init__(self, catalogue):
        self.catalogue, self.parts = catalogue, []

    def volume(self, number, *books, translator=""):
        """Each book is its name, publisher, year and series."""
        credits = [{"name": translator, "role": "translator"}] if translator else []
        text = {
            "language": "jpn",
            "credits": credits,
            "manifestation_urls": [book(each[0]) for each in books],
        }
        title = f"{TITLE} {number}".strip()
        url = self.catalogue.work(title, creators=["青木春"], expressions=[text])
        for name, publisher, year, *series in books:
            record = Record(title, publisher=publisher, date=str(year), series=series)
            Manifestation.objects.filter(remote_url=book(name)).update(**cache_columns(record))
        self.parts.append(int(url.rpartition("/")[2]))
        return url

    def gather(self, *sets):
        with editing("", "import") as editor:
            gather_all(editor, sets or [Volumes(self.parts, None)], set(self.parts))
        return Work.objects.latest("pk").url

    def sets(self, whole):
        found = self.catalogue.get(whole)["sets"]
        return [" ".join(url.rpartition("/")[2] for url in each["manifestation_urls"]) for each in found]

    def related(self, name):
        found = self.catalogue.get("/related", manifestation_url=book(name))["results"]
        return " ".join(each["manifestation_url"].rpartition("/")[2] for each in found)


@pytest.fixture
def shelf(catalogue):
    return Shelf(catalogue)


@pytest.fixture
def two_translations(shelf):
    for number, name in zip("下上中", "cab", strict=True):
        shelf.volume(number, (name, "北窓社", 1978, f"北窓文庫 ; {ord(name)}"), translator="原田卓")
    for number in "1234":
        shelf.volume(number, (number, "南風書房", 2006), translator="亀田郁")
    return shelf.gather()


def page(client, url, **query):
    return html.fromstring(client.get(url, query, HTTP_ACCEPT="text/html").text)


def texts(element, path):
    return [" ".join(each.text_content().split()) for each in element.xpath(path)]


def test_each_set_is_shown_by_itself_in_order(shelf, two_translations, client):
    assert shelf.sets(two_translations) == ["1 2 3 4", "a b c"]
    older = shelf.catalogue.get(two_translations)["sets"][1]
    assert (older["translators"], older["publisher"], older["series"]) == (["原田卓"], "北窓社", "北窓文庫")
    shown = page(client, two_translations)
    assert texts(shown, "//*[@id='books']//h4") == [
        "亀田郁 translator · 南風書房 4 volumes",
        "原田卓 translator · 北窓社 · 北窓文庫 3 volumes",
    ]
    for path in ("//a[@class='book-title']", "//*[@id='related']//li/a"):
        assert "".join(title[-1] for title in texts(shown, path)) == "1234上中下"


def test_a_result_does_not_add_up_the_volumes_of_different_sets(two_translations, client):
    (result,) = texts(page(client, "/works", query=TITLE), "//div[a[@class='title']]")
    assert "2 sets of volumes" in result and "7 volumes" not in result


def test_related_books_stay_within_the_set(shelf, two_translations):
    assert (shelf.related("b"), shelf.related("2")) == ("a c", "1 3 4")


def test_editions_that_are_divided_alike_share_their_volumes(shelf, client):
    shelf.volume("上", ("hard1", "若葉社", 1987), ("soft1", "若葉社", 2004, "若葉文庫 む-6-1"))
    shelf.volume("中", ("hard2", "若葉社", 1987), ("soft2", "若葉社", 2004, "若葉文庫 む-6-2"))
    shelf.volume("下", ("soft3", "若葉社", 2004, "若葉文庫 む-6-3"))
    assert shelf.sets(shelf.gather()) == ["soft1 soft2 soft3", "hard1 hard2"]
    assert "3 volumes" in texts(page(client, "/works", query=TITLE), "//div[a[@class='title']]")[0]
    assert shelf.related("hard1") == "soft1 hard2 soft3"


def test_one_publisher_s_two_divisions_are_told_apart_by_their_years(shelf):
    for year, numbers in ((1960, "12"), (1999, "123")):
        for number in numbers:
            shelf.volume(number, (f"{year}-{number}", "北窓社", year + int(number)))
    assert shelf.sets(shelf.gather()) == ["1999-1 1999-2 1999-3", "1960-1 1960-2"]


def test_a_briefer_record_or_a_renamed_publisher_does_not_break_a_set(shelf):
    shelf.volume("1", ("1", "若葉書店", 2012, "若葉コミックス"))
    shelf.volume("2", ("2", "", 2013))
    shelf.volume("3", ("3", "WAKABA", 2014, "若葉コミックス"))
    assert shelf.sets(shelf.gather()) == ["1 2 3"]


def test_a_publisher_may_be_named_more_fully_but_another_makes_another_set(shelf):
    for number, publisher in enumerate(("若葉出版", "若葉出版 (発売)", "北窓社"), 1):
        shelf.volume(number, (number, publisher, 2012))
    assert shelf.sets(shelf.gather()) == ["1 2", "3"]


def test_a_first_volume_may_have_no_number(shelf):
    for number in ("2", "", "3"):
        shelf.volume(number, (number or "1", "若葉社", 2011))
    whole = shelf.gather()
    assert (shelf.sets(whole), shelf.related("1")) == (["1 2 3"], "2 3")
    assert [each["url"] for each in shelf.catalogue.get("/works", query=TITLE)["results"]] == [whole]
    second, first, third = shelf.parts
    shelf.parts = []
    shelf.volume("4", ("4", "若葉社", 2014))
    shelf.gather(Volumes([second, third, *shelf.parts], first))
    assert shelf.sets(whole) == ["1 2 3 4"]


@pytest.mark.parametrize("is_first", [True, False])
def test_an_omnibus_has_its_volumes_and_is_not_their_whole(shelf, client, is_first):
    first, *_others = (shelf.volume(number, (number, "若葉社", 2011)) for number in "123")
    omnibus = shelf.volume("1-2", ("both", "若葉社", 2020))
    sets = [Volumes(shelf.parts[:2], shelf.parts[3], is_omnibus=True), Volumes(shelf.parts[:3], None)]
    whole = shelf.gather(*sets[:: 1 if is_first else -1])
    assert (shelf.sets(whole), shelf.sets(omnibus)) == (["1 2 3"], [])
    assert {each["url"] for each in shelf.catalogue.get("/works", query=TITLE)["results"]} == {whole, omnibus}
    assert texts(page(client, omnibus), "//*[@id='related']//dl/*") == [
        "Volumes in this omnibus",
        f"{TITLE} 1 {TITLE} 2",
    ]
    assert texts(page(client, first), "//*[@id='related']//dl/*") == [
        "Part of",
        TITLE,
        "Also in an omnibus",
        f"{TITLE} 1-2",
    ]
    assert shelf.related("1") == "both 2 3"
