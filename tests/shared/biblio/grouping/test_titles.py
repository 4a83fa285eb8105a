import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.record_titles import parallel_titles
from shared.biblio.grouping.titles import parse_title, title_of_work


@pytest.mark.parametrize(
    ("title", "of_the_work"),
    [
        ("長い河(上巻)改版", "長い河(上巻)"),
        ("新装版　長い河", "長い河"),
        ("長い河 / 北野修著", "長い河"),
        ("長い河（こだま文庫 き 1-2）", "長い河"),
        ("【特典】もぐらのバス（シール付き）", "もぐらのバス"),
        (
            "水理学 : 流れを読む/Hydraulics : reading the flow, 上, 改訂第3版 / 南田明補訂",
            "水理学 : 流れを読む, 上",
        ),
        ("ｶﾞｲﾄﾞ ㈱こだま㌠, 第2版", "ｶﾞｲﾄﾞ ㈱こだま㌠"),
        ("The Salt Road (Harbour tales, #3) [large print]", "The Salt Road"),
        ("Maison vide = The empty house", "Maison vide"),
    ],
)
def test_a_work_is_named_without_what_speaks_of_one_book(title, of_the_work):
    assert title_of_work(title) == of_the_work


@pytest.mark.parametrize(
    "title",
    [
        "電子書籍 入門",
        "入門 TCP/IP",
        "会計基準 : 注釈付き",
        "道の駅案内, 東日本版",
        "税の手引 2021年版",
        "Input / Output",
        "長い河 / 短い橋",
        "The library of lost editions",
        "改版",
    ],
)
def test_a_title_keeps_every_word_that_is_its_own(title):
    assert title_of_work(title) == title


def test_a_parallel_title_is_given_as_written():
    assert parallel_titles("水理学/Hydraulics : Reading the Flow, 第2版") == ["Hydraulics : Reading the Flow"]


@pytest.mark.parametrize(
    ("title", "place"),
    [
        ("長い河 第2部 下巻", (2, 3)),
        ("長い河 1.5", (1, 5)),
        ("長い河 第十二巻", (12,)),
        ("Essays. Second series", (2,)),
        ("税の手引, 令和3年版", ()),
        ("朝凪地図, '85", ()),
        ("朝凪市史, 資料編第2巻", (2,)),
        ("朝凪調査報告, 3 (平成29年度)", (3,)),
        ("数学II", ()),
        ("朝凪(2)遺跡", ()),
        ("1984", ()),
    ],
)
def test_the_place_of_a_volume(title, place):
    assert place_in_whole(parse_title(title).numbering) == place


@given(
    st.lists(
        st.sampled_from([*"本aZ1(）【】:,/= ~-.", "第2版", "上", "文庫", "vol. ", "ｶﾞ"]),
        min_size=1,
        max_size=12,
    )
)
def test_a_work_s_title_is_never_empty_and_adds_nothing(pieces):
    title = "".join(pieces)
    remaining = iter(title)
    assert title_of_work(title)
    assert all(character in remaining for character in title_of_work(title))
