import pytest

from shared.biblio.names.responsibility import assign_credits, named_credit
from shared.biblio.readers.notes import listed_contents, original_title
from shared.biblio.records.dates import imprint_date, iso_date
from shared.biblio.records.record import Credit, Record
from shared.biblio.records.values import cleaned, isbns, languages


@pytest.mark.parametrize(
    ("written", "date"),
    [
        ("２００８．４", "2008-04"),
        ("H3.5.1", "1991-05-01"),
        ("明治三十四年", "1901"),
        ("令和元年5月", "2019-05"),
        ("1994（平成6）年6月5日13刷", "1994-06-05"),
        ("July 16, 2019", "2019-07-16"),
        ("25/10/2006", "2006-10-25"),
        ("39504", "2008-02-26"),
        ("20080226", "2008-02-26"),
        ("[c1988]", "1988"),
        ("1972-1994", "1972-1994"),
        ("2008-13", "2008-13"),
    ],
)
def test_dates(written, date):
    assert iso_date(written) == date


def test_an_imprint_gives_its_first_year():
    assert [imprint_date(date) for date in ("Shōwa 46-47 [1971-1972]", "1854-57.", "1999 [i.e. 2000]")] == [
        "1971",
        "1854",
        "2000",
    ]


def test_text_is_composed_but_variant_kanji_are_kept():
    assert cleaned("\x1b[32m か\u3099\n\ufa19 \x1b[0m") == "が \ufa19"


def test_isbns_and_languages():
    assert isbns("ISBN 4-00-310763-2 (上), 9784003107638; 4003107633") == ["9784003107638"]
    assert isbns("9 784 496 046 827") == ["9784496046827"]
    assert languages("ja; English", "jpnfre", "und", "ger.") == ["jpn", "eng", "fre", "ger"]


@pytest.mark.parametrize(
    ("statement", "headings", "creators", "contributors"),
    [
        ("A・ライター著 ; [森花子訳]", ["Writer, A.", "森, 花子"], ["author"], ["translator"]),
        ("森花子訳 ; 林一原作", ["林, 一", "森, 花子"], ["author"], ["translator"]),
        ("by Al Fox ; pictures by Bo Fox", ["Fox, Bo", "Fox, Al"], ["author"], ["illustrator"]),
        ("edited by Al Fox and Cy Dunn", [], ["compiler", "compiler"], []),
        ("林一, 森花子 [ほか] 著 = Hajime Hayashi", [], ["author", "author"], []),
        ("with an appendix of maps", [], [], []),
        ("", ["Fox, Al", "Dunn, Cy"], ["", ""], []),
    ],
)
def test_roles_come_from_the_statement(statement, headings, creators, contributors):
    record = Record("Title", responsibility=statement)
    assign_credits(record, map(Credit, headings))
    assert [credit.role for credit in record.creators] == creators
    assert [credit.role for credit in record.contributors] == contributors


def test_a_given_name_is_not_taken_for_a_role():
    assert [
        named_credit(name) for name in ("幸田 文", "Lewis, C. S. (Clive Staples)", "Al Fox (Narrator)")
    ] == [
        Credit("幸田 文"),
        Credit("Lewis, C. S. (Clive Staples)"),
        Credit("Al Fox", "narrator"),
    ]


def test_notes():
    assert original_title(["索引あり", "原タイトル: The empty house. 原著第2版の翻訳"]) == "The empty house"
    contents = listed_contents("Preface -- Rain / Al Fox.")
    assert [(content.title, content.is_work) for content in contents] == [("Preface", False), ("Rain", True)]
