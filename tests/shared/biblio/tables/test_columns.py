import io

import openpyxl
import pytest

from shared.base.errors import InputError
from shared.biblio.files.batch import read_files, read_options_of
from shared.biblio.files.preview import described, table_columns
from shared.biblio.records.read_options import Column, ReadOptions
from shared.biblio.records.record import Credit, Subject

LOANS = "資料番号,本,書いた方,借りた人\n001,こころ,夏目漱石／著,青木花子\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="shelf.csv"):
        (tmp_path / name).write_text(content)
        return tmp_path / name

    return save


def merged_workbook(rows, *ranges):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_columns_are_shown_even_with_no_title_column(saved):
    assert table_columns(saved("蔵書一覧\n" + LOANS), ReadOptions()) == [
        (
            "shelf.csv",
            [
                Column("資料番号", "copy_id", "001"),
                Column("本", "", "こころ"),
                Column("書いた方", "", "夏目漱石／著"),
                Column("借りた人", "", "青木花子"),
            ],
        )
    ]


def test_choices_outrank_remembered_ones_and_a_passed_over_cell_goes_nowhere(saved):
    heard, problems = [], []
    reading = ReadOptions(
        columns={"本": "title", "資料番号": ""},
        remembered_columns={
            "借りた人": "title",
            "書いた方": "creator",
            "ない列": "isbn",
            "資料番号": "copy_id",
        },
        on_columns=lambda *table: heard.append(described(*table)),
    )
    [record] = read_files(
        [saved(LOANS + "002,,,青木花子\n003,a,b,青木花子,青木花子\n")], problems.append, reading
    )
    assert (record.title, record.creators, record.id) == ("こころ", [Credit("夏目漱石", "author")], "")
    assert heard == ["shelf.csv: 本 → title, 書いた方 → creator; passed over: 資料番号, 借りた人"]
    assert len(problems) == 2
    assert "青木" not in repr([record, problems])


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ("本=name", "The fields are title, subtitle"),
        ("題=title", "no column is headed '題'"),
        ("本", "HEADER=FIELD"),
    ],
)
def test_a_wrong_choice_is_refused_before_any_record(saved, choice, cause):
    with pytest.raises(InputError, match=cause):
        next(read_files([saved(LOANS)], print, read_options_of({"encoding": None, "column": [choice]})))


def test_a_chosen_header_need_only_be_in_one_of_the_files(saved):
    files = [saved("title\nAnne\n", "a.csv"), saved(LOANS)]
    assert [one.title for one in read_files(files, print, ReadOptions(columns={"本": "title"}))] == [
        "Anne",
        "こころ",
    ]


def test_a_repeated_heading_is_told_apart_by_its_number(read):
    assert read("書名,書名\n甲,乙\n", columns={"書名": ""})[0][0].title == "乙"
    assert read("書名,書名\n甲,乙\n", columns={"書名#2": ""})[0][0].title == "甲"


@pytest.mark.parametrize(
    ("header", "numbers"),
    [
        ("資料番号,書誌番号", ("2", "2", ["1"])),
        (
            "資料番号,タイトルコード",
            ("1", "2", ["1"]),
        ),  # as in the first release, which did not know タイトルコード
        ("バーコード,タイトルコード", ("2", "2", ["1"])),
        ("バーコード,資料コード", ("1", "", ["1", "2"])),
        ("登録番号,資料番号", ("2", "", ["1", "2"])),
        ("id,bib_id", ("1", "2", [])),
        ("管理番号,利用者ID", ("1", "", [])),
    ],
)
def test_a_librarys_own_numbers(read, header, numbers):
    [record], _ = read(f"{header},書名\n1,2,本\n")
    assert (record.id, record.bib_id, record.copy_ids) == numbers


def test_sending_back_what_the_preview_showed_changes_nothing(saved):
    path = saved(
        "管理番号,資料番号,タイトルコード,書名,著者1,著者2,分類(NDC9)\n1,2,3,本,青木一郎,石川花子,913.6\n"
    )
    [(_, columns)] = table_columns(path, ReadOptions())
    echoed = ReadOptions(columns={column.header: column.field for column in columns})
    assert list(read_files([path], print, echoed)) == list(read_files([path]))


def test_the_usual_headings_of_a_library_system(read):
    [record], problems = read(
        "書名1,書名ヨミ,巻次,著者名1,著者名2,著者名1ヨミ,著者名2(カナ),著者記号,ISBN番号,分類1,分類2,NDC分類（第９版）,叢書名\n"
        "本,ホン,上,青木一郎,石川花子,アオキ,イシカワ,ア,4-00-310763-2,910,911,913||914,新書 ; 12\n"
    )
    assert record.creators == [Credit("青木一郎", reading="アオキ"), Credit("石川花子", reading="イシカワ")]
    assert record.subjects == [Subject("910"), Subject("911"), Subject("913", "ndc9"), Subject("914", "ndc9")]
    assert (record.full_title, record.title_reading, record.isbns) == ("本. 上", "ホン", ["9784003107638"])
    assert (record.series, problems) == (["新書 ; 12"], [])


TIERED = [
    ["資料番号", "書名", "", "著者", "", "出版", "", "利用者", ""],
    ["", "漢字", "ヨミ", "氏名", "ヨミ", "者", "年", "ID", "氏名"],
    ["1", "こころ", "ココロ", "夏目漱石", "ナツメ", "桜書房", "1989", "77", "青木花子"],
]
GROUPED = [
    ["所蔵", "書誌", "", "", "", "", "", "利用者", ""],
    ["資料番号", "書名", "ヨミ", "著者", "ヨミ", "出版者", "出版年", "ID", "氏名"],
    TIERED[2],
]
TRANSLATED = [
    ["barcode", "title", "title_reading", "creator", "creator_reading", "publisher", "date", "x", "y"],
    ["資料番号", "書名", "ヨミ", "著者", "ヨミ", "出版者", "出版年", "番号", "氏名"],
    TIERED[2],
]


@pytest.mark.parametrize(
    "content",
    [
        *("蔵書一覧\n" + "\n".join(map(",".join, rows)) for rows in (TIERED, GROUPED, TRANSLATED)),
        merged_workbook(TIERED, "A1:A2", "B1:C1", "D1:E1", "F1:G1", "H1:I1"),
    ],
    ids=["tiered", "grouped", "translated", "xlsx"],
)
def test_a_header_of_two_rows(read, content):
    [record], problems = read(content)
    assert (record.id, record.title, record.title_reading, problems) == ("1", "こころ", "ココロ", [])
    assert (record.creators, record.publisher, record.date) == (
        [Credit("夏目漱石", reading="ナツメ")],
        "桜書房",
        "1989",
    )


@pytest.mark.parametrize("first", ["タイトル,青木一郎,", "1,,", "こころ,,メモ", "絵,,"])
def test_a_first_row_of_data_is_not_taken_for_a_header(read, first):
    assert len(read(f"書名,著者,\n{first}\n本,,\n")[0]) == 2


def test_a_cell_merged_downwards_is_in_each_of_its_rows(read):
    rows = [
        ["書名", "著者", "資料番号"],
        ["こころ", "夏目漱石", 1],
        [None, None, 2],
        ["門", None, 3],
        ["雪", None, 4],
    ]
    records, _ = read(merged_workbook(rows, "A2:A3", "B2:B4"))
    assert [(one.title, len(one.creators)) for one in records] == [
        ("こころ", 1),
        ("こころ", 1),
        ("門", 1),
        ("雪", 0),
    ]


def test_ndl_searchs_download(read):
    [record], _ = read(
        "NDLサーチ書誌詳細画面URL\tISBN\tセットISBN\tタイトル\t巻次・部編番号\t部編名\t著者\t言語\n"
        "https://opac.example.org/1\t\t9784003107638\t理科\t2\t植物\t青木一郎 著 ; 石川花子 訳\tjpn\n"
    )
    assert (record.url, record.full_title, record.isbns) == (
        "https://opac.example.org/1",
        "理科. 2, 植物",
        [],
    )
    assert record.contributors == [Credit("石川花子", "translator")]


def test_aozora_bunkos_list_has_a_row_for_each_person_of_a_text(read):
    records, problems = read(
        "作品ID,作品名,分類番号,人物ID,姓,名,姓読み,名読み,役割フラグ,底本名1\n"
        "001,森の話,NDC 933 934,1,石川,花子,いしかわ,はなこ,翻訳者,全集\n"
        "002,海の話,NDC K913,1,石川,花子,いしかわ,はなこ,著者,全集\n"
        "001,森の話,NDC 933 934,2,フォックス,アル,,,著者,全集\n"
    )
    assert [(one.id, one.creators, one.contributors) for one in records] == [
        (
            "001",
            [Credit("フォックス アル", "author")],
            [Credit("石川 花子", "translator", "いしかわ はなこ")],
        ),
        ("002", [Credit("石川 花子", "author", "いしかわ はなこ")], []),
    ]
    assert (records[0].subjects, problems) == ([Subject("933", "ndc"), Subject("934", "ndc")], [])


def test_enju_leafs_file(read):
    [record], [problem] = read(
        "manifestation_identifier\toriginal_title\tcreator\titem_identifier\tsubject:ndlsh\tdummy\n"
        "資料ID\tタイトル\t著者\t個別資料ID\t件名(NDLSH)\tインポート省略\n"
        "101\t森の話\t青木||author//石川||illustrator\t9\t森//海\t\n"
        "102\t見本\t\t\t\tx\n"
    )
    assert (record.title, record.uniform_title, record.bib_id, record.copy_ids) == (
        "森の話",
        "",
        "101",
        ["9"],
    )
    assert (record.creators, record.contributors) == (
        [Credit("青木", "author")],
        [Credit("石川", "illustrator")],
    )
    assert record.subjects == [Subject("森", "ndlsh"), Subject("海", "ndlsh")]
    assert "line 4: column インポート省略: the row is left out" in problem


@pytest.mark.parametrize(
    ("statement", "contributors"),
    [
        ("夏目漱石著 ; 石川花子訳", ["石川花子"]),
        ("夏目漱石著", []),
        ("なつめそうせき作 ; 石川花子絵", ["石川花子"]),
    ],
)
def test_a_statement_beside_the_author_adds_who_contributed(read, statement, contributors):
    [record], _ = read(f"書名,著者名,責任表示\n本,夏目 漱石,{statement}\n")
    assert [[one.name for one in credits] for credits in (record.creators, record.contributors)] == [
        ["夏目 漱石"],
        contributors,
    ]


def test_a_weeded_copy_is_yielded_only_on_request(read):
    shelf = "資料番号,書名,状態,除籍日\n1,甲,除籍,\n2,乙,除籍予定,0\n"
    shelf += "3,丙,貸出中 青木,9999/12/31\n4,丁,,2020/3/31\n5,戊,除籍,\n"
    records, problems = read(shelf)
    assert [record.id for record in records] == ["2", "3"]
    assert len(problems) == 2
    assert "(the first of 2 like it)" in problems[0]
    assert [one.is_deleted for one in read(shelf, with_deleted=True)[0]] == [True, False, False, True, True]


@pytest.mark.parametrize(
    ("header", "cells", "series", "volume"),
    [
        ("シリーズ名,シリーズ番号", "青葉の図鑑,11", ["青葉の図鑑 ; 11"], ""),
        ("叢書名", "青葉の図鑑 11", ["青葉の図鑑 ; 11"], ""),
        ("series", "Mill books #3", ["Mill books ; 3"], ""),
        ("series", "Area 51", ["Area 51"], ""),
        ("巻,号", "12,1", [], "12(1)"),
        ("巻次,各巻書名", "5,宝さがし", [], "5, 宝さがし"),
    ],
)
def test_numbers_of_series_and_volumes(read, header, cells, series, volume):
    [record], _ = read(f"書名,{header}\n本,{cells}\n")
    assert (record.series, record.volume) == (series, volume)
