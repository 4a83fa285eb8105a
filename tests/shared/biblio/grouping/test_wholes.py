import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from shared.biblio.grouping.profiles import profile_of
from shared.biblio.grouping.wholes import sets_of_volumes, title_of_whole
from shared.biblio.records.record import Credit, Record


def book(title, creator="北野修", role="author", **fields):
    return Record(title, creators=[Credit(creator, role)] if creator else [], **fields)


def sets(*books):
    records = [book(each) if isinstance(each, str) else each for each in books]
    return [tuple(each) for each in sets_of_volumes(enumerate(map(profile_of, records)))]


def test_a_one_volume_edition_is_the_whole():
    assert sets("長い河 下", "長い河", "長い河 上") == [([2, 0], 1, False)]
    assert sets("長い河 1", "長い河", "長い河 2") == [([0, 2], 1, False)]


def test_an_unnumbered_first_volume_is_a_part():
    assert sets("長い河 2", "長い河", "長い河 3") == [([1, 0, 2], None, False)]


def test_another_publisher_s_book_is_not_taken_for_the_first_volume():
    volumes = [book(f"長い河 {number}", publisher="こだま社") for number in (2, 3)]
    assert sets(*volumes, book("長い河", publisher="みなと書房")) == [([0, 1], None, False)]


def test_a_book_that_came_out_beside_a_set_is_not_its_whole():
    imprint = {"publisher": "こだま社", "date": "2020"}
    assert sets(*(book(title, **imprint) for title in ("長い河 1", "長い河 2", "長い河"))) == [
        ([0, 1], None, False)
    ]


@pytest.mark.parametrize(
    ("omnibus", "held"),
    [("長い河 1-2", [0, 1]), ("長い河 (2-in-1 edition) 2", [2]), ("長い河 1〜3巻 合本版", [0, 1, 2])],
)
def test_an_omnibus_holds_its_volumes(omnibus, held):
    assert sets("長い河 1", "長い河 2", "長い河 3", omnibus) == [([0, 1, 2], None, False), (held, 3, True)]


NUMBERS = st.sampled_from(
    ["1", "2", "3", "上", "下", "1-2", "1-3", "上下", "2.5", "2021", "(2019-20)", "合本", "資料編"]
)


@given(st.lists(st.lists(NUMBERS, max_size=3).map(" ".join), max_size=6))
@example(["3 (2019-20)"])
def test_any_volumes_make_sets_that_do_not_hold_themselves(numberings):
    for parts, whole, _is_omnibus in sets(*(f"長い河 {each}" for each in numberings)):
        assert len(parts) == len(set(parts)) > 0
        assert whole not in parts


def test_each_year_s_volumes_are_a_whole():
    titles = [f"税法便覧, {year}年版 {number}" for year in (2021, 2022) for number in (1, 2)]
    assert sets(*titles) == [([0, 1], None, False), ([2, 3], None, False)]


def test_the_parts_of_a_volume_are_no_omnibus():
    assert sets("長い河 1-1", "長い河 1-2", "長い河 2") == [([0, 1, 2], None, False)]


def test_one_publisher_s_volumes_may_have_different_editors():
    volumes = [
        book(f"講座水理学 {n}", name, "compiler", publisher="こだま社")
        for n, name in ((1, "北野修"), (2, "南田明"))
    ]
    assert sets(*volumes) == [([0, 1], None, False)]


def test_another_editor_s_book_is_not_the_whole():
    titles = (("看護の技 1", "北野修"), ("看護の技 2", "北野修"), ("看護の技", "南田明"))
    books = [
        book(title, name, "compiler", publisher="こだま社", date=f"201{at}")
        for at, (title, name) in enumerate(titles)
    ]
    assert sets(*books) == [([0, 1], None, False)]


def test_a_set_that_is_shelved_together_may_change_its_publisher():
    volumes = [
        book(f"川の文学 {n}", role="compiler", publisher=name, call_number=f"918-Ka98-{n}")
        for n, name in ((1, "こだま社"), (2, "みなと書房"))
    ]
    assert sets(*volumes) == [([0, 1], None, False)]


def test_two_publishers_histories_are_two_wholes():
    volumes = [
        book(f"日本の歴史 {n}", "", publisher=name) for name in ("こだま社", "みなと書房") for n in (1, 2)
    ]
    assert sets(*volumes) == [([0, 1], None, False), ([2, 3], None, False)]


def test_a_subtitle_that_volumes_share_names_their_set():
    titles = [f"中学道徳 : {name}, {number}" for name in ("あすへ", "ともに") for number in (1, 2)]
    assert sets(*titles) == [([0, 1], None, False), ([2, 3], None, False)]


@pytest.mark.parametrize(
    "books",
    [
        ("Apollo 11", "Apollo 13"),
        ("新しい数学I", "新しい数学II"),
        ("税の手引 2021年版", "税の手引 2022年版"),
        ("長い河 1", book("長い河 2", "南田明")),
        (book("長い河 1", genres=["小説"]), book("長い河 2", genres=["漫画"])),
        ("長い河 1", "長い河 1 問題集"),
    ],
)
def test_no_set(books):
    assert sets(*books) == []


@pytest.mark.parametrize(
    ("titles", "whole"),
    [
        (["長い河(上巻)改版", "長い河(下巻)改版"], "長い河"),
        (["新装版 長い河3", "長い河4"], "長い河"),
        (["長い河 : ある家の百年, 1 明治", "長い河 : ある家の百年, 2 大正"], "長い河 : ある家の百年"),
        (["長い河 : 出会い. 1", "長い河 : 別れ. 2"], "長い河"),
        (["税法便覧, 令和3年版上巻", "税法便覧, 令和3年版下巻"], "税法便覧, 令和3年版"),
        (["朝凪遺跡(1)〜(4), 第1分冊", "朝凪遺跡(1)〜(4), 第2分冊"], "朝凪遺跡(1)〜(4)"),
        (["星の旅! 1", "星の旅! 2 出発"], "星の旅!"),
        (["The long river. Vol. 1, Spring", "The long river. Vol. 2, Fall"], "The long river"),
    ],
)
def test_the_title_of_a_whole(titles, whole):
    assert title_of_whole(titles) == whole
