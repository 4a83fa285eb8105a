"""Tables as other systems and lists have them: their headings, punctuation, citations and flags."""

import csv
import io
import zipfile

import pytest

from shared.base.errors import InputError, TooLarge
from tests.shared.biblio.samples import workbook


def table(*rows):
    saved = io.StringIO()
    csv.writer(saved).writerows(rows)
    return saved.getvalue()


@pytest.mark.parametrize(
    "header",
    [
        ["biblio.title", "biblio.author", "publishercode", "copyrightdate"],
        ["Title", "Primary Author", "Publisher Name", "Date Published"],
        ["publication_title", "first_author", "publisher_name", "date_monograph_published_print"],
        ["original_title", "creator", "publisher", "pub_date"],
    ],
)
def test_headings_and_the_punctuation_of_marc(read, header):
    [record], problems = read(table(header, ["Tide tables /", "Reed, Jo.", "Mill Press,", "c1990."]))
    found = (record.title, record.creators[0].name, record.publisher, record.date, problems)
    assert found == ("Tide tables", "Reed, Jo", "Mill Press", "1990", [])


def test_a_full_stop_stays_unless_the_table_is_punctuated(read):
    assert read("title,publisher\nThe end.,Mill\n")[0][0].title == "The end."
    assert read('title,publisher\nThe end.,"Mill,"\n')[0][0].title == "The end"


def test_each_secondary_author_has_a_role(read):
    header = ["Title", "Primary Author", "Secondary Author", "Secondary Author Roles"]
    [record], _ = read(table(header, ["Tides", "Reed, Jo", "Fox, Al|Lee, Ann", "Translator|Author"]))
    assert [one.name for one in record.creators] == ["Reed, Jo", "Lee, Ann"]
    assert [(one.name, one.role) for one in record.contributors] == [("Fox, Al", "translator")]


def test_original_title_keeps_its_meaning_beside_a_chosen_title(read):
    [record], _ = read("ほん,original_title\n潮,Tides\n", columns={"ほん": "title"})
    assert (record.title, record.uniform_title) == ("潮", "Tides")


@pytest.mark.parametrize(
    ("heading", "shown", "gone"),
    [
        ("状態", "除籍予定", "除籍（汚損）"),
        ("Item Status", "Available", "Discard/Weed"),
        ("withdrawn", "0", "1"),
        ("除籍区分", "", "○"),
        ("Suppress from discovery", "false", "TRUE"),
        ("OPAC表示", "する", "しない"),
        ("公開区分", "公開", "非公開"),
        ("manifestation_required_role", "Guest", "Librarian"),
    ],
)
def test_a_flag_leaves_a_row_out(read, heading, shown, gone):
    records, [problem] = read(table(["title", heading], ["A", shown], ["B", gone]))
    assert ([record.title for record in records], "line 3" in problem) == (["A"], True)


@pytest.mark.parametrize(
    ("cell", "series", "extent"),
    [
        (
            "海の色　前編　　（青葉文庫 12 海シリーズ）　山川 花子／作　青葉社　1994.11　22cm　84p",
            ["青葉文庫 ; 12", "海シリーズ"],
            "84p",
        ),
        (
            "海の色　前編 / 山川 花子著. -- 東京 : 青葉社, 1994.11. -- 84p ; 22cm. -- (青葉文庫 ; 12)",
            ["青葉文庫 ; 12"],
            "84p",
        ),
        ("海の色　前編 / 山川 花子著. 青葉社, 1994.11", [], ""),
        ("山川 花子著『海の色　前編』青葉社, 1994.11", [], ""),
    ],
)
def test_a_cell_that_holds_a_whole_citation(read, cell, series, extent):
    [record], problems = read(table(["書誌情報"], [cell]))
    assert (record.title, record.publisher, record.date, problems) == (
        "海の色　前編",
        "青葉社",
        "1994-11",
        [],
    )
    assert ([one.name for one in record.creators], record.series, record.extent) == (
        ["山川 花子"],
        series,
        extent,
    )


def test_a_title_that_ends_in_a_year_is_no_citation(read):
    assert read("書名\n青葉年鑑　資料編　1994\n")[0][0].title == "青葉年鑑　資料編　1994"


def test_an_isbn_that_lacks_its_978(read):
    [record], [problem] = read("title,isbn\nTides,0-306-40615-7\n")
    assert (record.isbns, "lacks its 978" in problem) == (["9780306406157"], True)
    records, _ = read("title,isbn\nA,0-306-40615-7\nB,0-306-40615-3\nC,0-306-40615-4\n")
    assert records[0].isbns == []


BOOKS = [["海の色, 山の音", "山川花子"], ["空き家, 窓, 庭", "川端一郎"]]
BY_POSITION = {"#1": "title", "#2": "creator"}


@pytest.mark.parametrize(
    "saved", [table(*BOOKS), "\n".join(map("\t".join, BOOKS)), workbook(*BOOKS)], ids=["csv", "tsv", "xlsx"]
)
def test_with_no_header_the_first_row_is_a_book(read, saved):
    for options in ({"columns": BY_POSITION, "no_header": True}, {"remembered_columns": BY_POSITION}):
        records, problems = read(saved, **options)
        assert ([[one.title, one.creators[0].name] for one in records], problems) == (BOOKS, [])


def test_a_header_outweighs_remembered_positions(read):
    [record], _ = read("著者,書名\n山川花子,海の色\n", remembered_columns=BY_POSITION)
    assert record.title == "海の色"


def test_a_first_book_is_never_lost_without_a_word(read):
    with pytest.raises(InputError, match="--no-header"):
        read(table(*BOOKS))
    with pytest.raises(InputError, match="by its position"):
        read(table(*BOOKS), no_header=True)
    _, [problem] = read(table(*BOOKS), columns={BOOKS[0][0]: "title"})
    assert problem.startswith("export.dat, line 1: it is taken for the header")


def with_row(cells):
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(["title"], ["Tides"]))) as source,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in source.namelist():
            copy.writestr(
                name, source.read(name).replace(b"</sheetData>", b"<row>%b</row></sheetData>" % cells)
            )
    return saved.getvalue()


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        ("title" + ",x" * 10_000 + "\nTides\n", "more than 1,000 columns"),
        (with_row(b"<c/>" * 20_000), "more than 1,000 columns"),
        (with_row(b'<c r="XFD3"><v>1</v></c>'), "more than 1,000 columns"),
        (with_row((b"<c/>" * 10_000 + b"</row><row>") * 200), "empty or repeated markup"),
    ],
    ids=["csv", "empty cells", "far cell", "many rows of empty cells"],
)
def test_a_table_that_is_too_wide_is_refused(read, saved, cause):
    with pytest.raises(TooLarge, match=cause):
        read(saved)


def test_empty_cells_after_the_last_column_do_not_count(read):
    [record], problems = read("title" + "," * 16_383 + "\nTides" + "," * 16_383)
    assert (record.title, problems) == ("Tides", [])


@pytest.mark.parametrize(
    "imprint", ["London : Mill Press, c1990.", "Mill Press (1990), Paperback, 300 pages"]
)
def test_a_cell_that_holds_a_whole_area(read, imprint):
    [record], _ = read(table(["TITLE", "IMPRINT"], ["Tides / by Jo Reed.", imprint]))
    found = (record.title, record.creators[0].name, record.publisher, record.date)
    assert found == ("Tides", "Jo Reed", "Mill Press", "1990")


@pytest.mark.parametrize("title", ["Tides / Stand by me", "海の色 / 世界の名著", "Die Flut / Band 1"])
def test_a_slash_between_titles_stays(read, title):
    assert read(table(["title"], [title]))[0][0].title == title


def test_far_empty_cells_in_many_rows_are_refused(read):
    with pytest.raises(TooLarge, match="more than 1,000 columns"):
        read(with_row(b"".join(b'<c r="XFD%d"/></row><row>' % number for number in range(3, 1200))))
