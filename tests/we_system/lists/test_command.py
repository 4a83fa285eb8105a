import csv
import io
import zipfile

import openpyxl
import pytest

from shared.base.errors import InputError
from shared.changes.models import Change
from tests.we_system.imports.catalogues import command, work
from tests.we_system.lists.samples import BOOKS, HEADER, isbn

FOX = "きつねの郵便屋さん"


@pytest.fixture
def check(export, tmp_path):
    export(*BOOKS, header=HEADER)

    def run(content, *options):
        (tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        command("check_list", tmp_path / "list", "--output", tmp_path / "out.csv", *options)
        with (tmp_path / "out.csv").open(newline="", encoding="utf-8") as file:
            return list(csv.reader(file))

    return run


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8-sig", ","), ("cp932", ","), ("utf-16", "\t")])
def test_the_rows_come_back_marked_and_nothing_is_logged(check, encoding, delimiter):
    changes = Change.objects.count()
    text = f"順位,書名,備考\n01,{FOX}, 人気\n2,星の図鑑,1-2\n".replace(",", delimiter)
    assert check(text.encode(encoding)) == [
        ["順位", "書名", "備考", "holding", "work_url"],
        ["01", FOX, " 人気", "held", work(FOX).url],
        ["2", "星の図鑑", "1-2", "not-held", ""],
    ]
    assert Change.objects.count() == changes


def test_captions_gaps_and_faulty_rows_are_kept(check, capsys):
    text = f'夏の本\n書名,備考\n{FOX},"二行\nある"\n\n,題なし\n雪,a,b\n"閉じない,x\n'
    assert check(text.encode() + b"\xff\xfe,y\n", "--encoding", "utf-8") == [
        ["夏の本", "", "", "", ""],
        ["書名", "備考", "", "holding", "work_url"],
        [FOX, "二行\nある", "", "held", work(FOX).url],
        [],
        ["", "題なし", "", "doubtful", ""],
        ["雪", "a", "b", "doubtful", ""],
        ['"閉じない,x', "", "", "doubtful", ""],
        ["\ufffd\ufffd", "y", "", "doubtful", ""],
    ]
    assert "list, line 6: it has no title and no valid ISBN" in capsys.readouterr().err


def test_a_row_that_an_import_would_leave_out_is_checked(check):
    assert check(f"書名,状態\n{FOX},除籍")[1][2] == "held"


def test_a_formula_stays_text(check):
    assert check("書名,備考\n=1+1,@x")[1] == ["'=1+1", "'@x", "not-held", ""]


@pytest.mark.parametrize("header", ["ISBN\n", "本のコード\n", ""])
def test_bare_isbns(check, header):
    assert [row[1] for row in check(f"{header}{isbn(1)}\n{isbn(99)}\n123")[-3:]] == [
        "held",
        "not-held",
        "doubtful",
    ]


def test_titles_that_are_not_recognised_are_not_ignored_in_silence(check, capsys):
    check(f"おすすめ,ISBN\n星の図鑑,{isbn(1)}")
    assert "only the ISBNs are checked" in capsys.readouterr().err


def test_chosen_columns(check):
    assert check(f"おすすめ\n{FOX}", "--column", "おすすめ=title")[1][1] == "held"
    assert check(f"{FOX}\n雪", "--no-header", "--column", "#1=title")[0][1] == "held"


def test_every_sheet_of_a_workbook(check):
    workbook = openpyxl.Workbook()
    for sheet, rows in (
        (workbook.active, [["書名", "ISBN"], [FOX, int(isbn(1))]]),
        (workbook.create_sheet(), [["書名"], ["星の図鑑"]]),
    ):
        for row in rows:
            sheet.append(row)
    workbook.save(saved := io.BytesIO())
    assert [row[:3] for row in check(saved.getvalue())] == [
        ["書名", "ISBN", "holding"],
        [FOX, isbn(1), "held"],
        ["書名", "", "holding"],
        ["星の図鑑", "", "not-held"],
    ]


def test_a_list_that_is_checked_again_gets_new_marks(check):
    assert check(f"書名,holding,work_url\n{FOX},not-held,") == check(f"書名\n{FOX}")


def _archive():
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("list.csv", "title\nRain")
    return saved.getvalue()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", (), "the file is empty"),
        ("甲,乙\n一,二", (), "no column of titles or ISBNs"),
        ("書名\n雪", ("--column", "題=title"), "no column is headed"),
        ("書名\n雪", ("--encoding", "none"), "not a known encoding"),
        (b"%PDF-1.4", (), "has to be a table"),
        (b"\xd0\xcf\x11\xe0 old", (), "Save it as xlsx"),
        (_archive(), (), "has to be a table"),
    ],
    ids=["empty", "no title", "no such column", "no such encoding", "PDF", "xls", "zip"],
)
def test_a_refusal_leaves_the_output_as_it_was(check, tmp_path, content, options, message):
    (tmp_path / "out.csv").write_text("earlier")
    with pytest.raises(InputError, match=message):
        check(content, *options)
    assert (tmp_path / "out.csv").read_text() == "earlier"


def test_a_real_list_against_half_of_itself(db, shared_data, tmp_path):
    loans = shared_data / "catalogues" / "wakayama-loans.csv"
    header, *lines = loans.read_bytes().splitlines(keepends=True)
    (tmp_path / "half.csv").write_bytes(b"".join([header, *lines[::2]]))
    command("import", tmp_path / "half.csv")
    command("check_list", loans, "--output", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8") as file:
        assert [row["holding"] for row in csv.DictReader(file)] == ["held", "not-held"] * (len(lines) // 2)
