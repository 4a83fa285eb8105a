import datetime
import zipfile

import pytest

from shared.base.errors import InputError, TooLarge
from shared.biblio.files.opening import read_records
from shared.biblio.records.record import Credit, Subject
from shared.biblio.tables import workbooks
from tests.shared.biblio.samples import workbook

CLEAN = "id,title,creator,date,isbn\n007,髙原の風,山田 花子,1967-05,9784003107638\n008,海の色,林 一,1989,\n"


def described(records):
    return [record.as_stored() for record in records]


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("cp932"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("id,title,creator,date,isbn", "ＩＤ,書名,著者名,出版年（西暦）,ISBN"),
        "蔵書一覧,,,,\nTitle\n\n" + CLEAN.replace("\n", "\n,,,,\n"),
        CLEAN.replace("007", "００７").replace("9784003107638", "４－００－３１０７６３－２"),
        CLEAN.replace("1967-05", "昭和42年5月").replace("1989", "平成元年"),
        CLEAN.replace("007", '"=""007"""'),
        workbook(
            ["蔵書一覧"],
            ["id", "title", "creator", "date", "isbn"],
            [7, "髙原の風", "山田 花子", datetime.date(1967, 5, 1), 9784003107638, "a note beside the table"],
            [],
            ["008", "海の色", "林 一", 1989],
            formats={"A3": "000", "D3": "yyyy/m"},
        ),
    ],
    ids=range(14),
)
def test_a_file_as_people_save_it_reads_as_the_clean_one(read, saved):
    records, problems = read(saved)
    assert (described(records), problems) == (described(read(CLEAN)[0]), [])
    assert (records[0].id, records[0].title, records[0].date) == ("007", "髙原の風", "1967-05")


def test_columns_become_fields(read):
    [record], _ = read(
        "title,creator,contributor,language,content_type,subject,ncid\n"
        "Anne,A. Writer; B. Writer,村岡花子 訳,jpneng,朗読,NDC9:933.7; Orphans,BA12345678"
    )
    assert record.creators == [Credit("A. Writer"), Credit("B. Writer")]
    assert record.contributors == [Credit("村岡花子", "translator")]
    assert (record.languages, record.content_type) == (["jpn", "eng"], "spoken word")
    assert record.subjects == [Subject("933.7", "ndc9"), Subject("Orphans")]
    assert record.url == "https://ci.nii.ac.jp/ncid/BA12345678"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (b'2,"Unclosed,', "a quotation mark is not closed"),
        (b"2,Comma, unquoted,x", "it has 4 cells and the header has 3"),
        (b"2,,", "it has no title"),
        (b"2,Title,javascript:x", "'javascript:x' is not an http or https URL"),
        ("2,ありがとう".encode() + b"\xff,", "it holds bytes that are not utf-8"),
        (b"2," + b"x" * 3_000_000 + b",", "it is longer than"),
    ],
    ids=range(6),
)
def test_a_bad_row_is_named_and_the_rest_are_read(read, row, cause):
    records, [problem] = read(b"id,title,url\n1,Before,\n" + row + b"\n3,After,\n")
    assert [record.title for record in records] == ["Before", "After"]
    assert problem.startswith(f"export.dat, line 3: {cause}")


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("isbn", "9.78400E+12", "a spreadsheet has rounded the ISBN"),
        ("isbn", "9784003107639", "not a valid ISBN"),
        ("language", "Elvish?", "not a known language"),
        ("date", "01/02/2024", "day and month cannot be told apart"),
    ],
)
def test_a_doubtful_value_is_reported_and_its_record_kept(read, column, value, cause):
    [record], [problem] = read(f"title,{column}\nKept,{value}\n")
    assert (record.title, record.isbns, record.languages) == ("Kept", [], [])
    assert cause in problem


def test_a_western_code_page_is_not_guessed(read):
    saved = "title\nPlain\nMårbacka\nLes Misérables\n".encode("cp1252")
    with pytest.raises(InputError, match=r"line 3: .*--encoding"):
        read(saved)
    assert read(saved, "cp1252")[0][1].title == "Mårbacka"


def test_a_tab_separated_title_may_begin_with_a_quotation_mark(read):
    assert read('id\ttitle\n1\t"K" and others\n')[0][0].title == '"K" and others'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"name,age\n", "needs a column headed title"),
        (b"title,TITLE\n", "two columns are headed"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx or CSV"),
        (b"PK\x03\x04", "not an xlsx workbook"),
    ],
)
def test_an_unreadable_file_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"export.dat.*{cause}"):
        read(content)


def test_a_workbook_that_unzips_to_too_much_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_WHOLE_PART_BYTES", 1000)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 1001)
    with pytest.raises(TooLarge, match="unzips to more than"):
        list(read_records(tmp_path / "big.xlsx", print))
