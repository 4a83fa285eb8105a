import io
from importlib import import_module

import openpyxl
import pytest
from django.core.management import call_command

from shared.base.errors import InputError

TREE = "Food(Bread) Nature(Hills Rivers(Banks Canals))"
WAYS = {
    "filled down": (
        "level 1,level 2,level 3\nNature,Rivers,Canals\nNature,Rivers,Banks\nNature,Hills,\nFood,Bread,\n",
        "columns of levels",
    ),
    "left blank": (
        "大分類,中分類,小分類\nNature,,\n,Rivers,\n,,Canals\n〃,〃,Banks\n,Hills,\nFood,Bread,\n",
        "columns of levels",
    ),
    "levels out of order": (
        "第3階層,第1階層,第2階層\nCanals,Nature,Rivers\nBanks,Nature,Rivers\n,Nature,Hills\n,Food,Bread\n",
        "columns of levels",
    ),
    "levels and a label": (
        "category,subcategory,term\nNature,Rivers,Canals\n,,Banks\n,Hills,\nFood,,Bread\n",
        "columns of levels",
    ),
    "stepped": (
        "term,,\nNature,,\n,Rivers,\n,,Canals\n,,Banks\n,Hills,\nFood,,\n,Bread,\n",
        "columns of levels",
    ),
    "depth": (
        "階層,件名\n1,Nature\n２,Rivers\n3,Canals\n3,Banks\n2,Hills\n1,Food\n2,Bread\n",
        "column of depths",
    ),
    "spaces": ("term\nNature\n  Rivers\n    Canals\n    Banks\n  Hills\nFood\n  Bread\n", "indenting"),
    "one space": (
        "note,term\n,Nature\n, Rivers\n,  Canals\n,  Banks\n, Hills\n,Food\n, Bread\n",
        "indenting",
    ),
    "tabs": ("term\nNature\n\tRivers\n\t\tCanals\n\t\tBanks\n\tHills\nFood\n\tBread\n", "hierarchy is"),
    "wide spaces": ("件名\nNature\n　Rivers\n　　Canals\n　　Banks\n　Hills\nFood\n　Bread\n", "indenting"),
    "drawn": ("件名\nNature\n├Rivers\n│├Canals\n│└Banks\n└Hills\nFood\n└Bread\n", "indenting"),
    "narrower": (
        "term,NT\nNature,Rivers;Hills\nRivers,Canals;Banks\nHills,\nCanals,\nBanks,\nFood,Bread\nBread,\n",
        "name",
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_writing_a_hierarchy_is_read_and_named(library, way):
    table, said = WAYS[way]
    report = library.load_file("a.csv", table)
    assert library.outline("a") == TREE
    assert said in report.notes[-1] and report.warnings == []
    assert library.load_file("a.csv", table).change is None


def test_a_cell_s_indent_in_a_workbook(library):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for indent, label in enumerate(["件名", "自然", "川", "用水"], -1):
        book.active.append([label])
        book.active.cell(indent + 2, 1).alignment = openpyxl.styles.Alignment(indent=max(indent, 0))
    book.save(file)
    library.load_file("a.xlsx", file.getvalue())
    assert library.outline("a") == "自然(川(用水))"


@pytest.mark.parametrize(
    "table",
    [
        "大分類,中分類\nA,その他\nB,その他\nB,その他\n",
        "level,label\n0,A\n1,その他\n0,B\n1,その他\n",
        "件名\nA\n　その他\nB\n　その他\n",
    ],
)
def test_namesakes_under_two_parents_are_two_themata(library, table):
    library.load_file("a.csv", table)
    assert (library.outline("a"), library.get("/themata")["count"]) == ("A(その他) B(その他)", 4)


def test_a_level_takes_its_own_row_s_cells_wherever_that_row_is(library):
    library.load_file("a.csv", "大分類,中分類,ヨミ\n自然,川,カワ\n自然,,シゼン\n")
    assert [library.labelled(name)["nomens"][0]["reading"] for name in ("自然", "川")] == ["シゼン", "カワ"]
    assert library.outline("a") == "自然(川)"


@pytest.mark.parametrize(
    ("codes", "notations"), [("11 21", ["1", "11", "2", "21"]), ("1 1", ["1", "1.1", "2", "2.1"])]
)
def test_levels_have_codes_of_their_own_which_may_start_again(library, codes, notations):
    first, second = codes.split()
    library.load_file(
        "a.csv", f"大分類コード,大分類名,中分類コード,中分類名\n1,A,{first},a\n2,B,{second},b\n"
    )
    assert (library.found(), library.outline("a")) == (notations, "A(a) B(b)")


def test_depths_that_are_listed_level_by_level_go_by_the_notations(library):
    library.load_file("a.csv", "depth,notation,label\n1,3,A\n1,4,B\n2,37,a\n2,41,b\n")
    assert library.outline("a") == "A(a) B(b)"


def numbered(heading, numbers):
    return f"{heading},件名\n" + "".join(f"{number},t{number}\n" for number in numbers.split())


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [
        ("ID", "1 10 2"),
        ("No.", "1 2 11"),
        ("番号", "1 2 10 11 21"),
        ("code", "S1 S2 S12"),
        ("分類番号", "1 10 11 2 3 4 5 6 7 8 9"),
    ],
)
def test_running_numbers_make_no_hierarchy_and_are_in_natural_order(library, heading, numbers):
    report = library.load_file("a.csv", numbered(heading, numbers))
    assert "only count the rows" in report.notes[-1]
    assert library.found(scheme="a", top="1") == sorted(numbers.split(), key=lambda each: (len(each), each))


@pytest.mark.parametrize(
    ("heading", "numbers", "option", "outline"),
    [
        ("分類記号", "1 2 11 21", "auto", "t1(t11) t2(t21)"),
        ("code", "1 11 2 21", "auto", "t1(t11) t2(t21)"),
        ("ID", "1 1.1 2", "auto", "t1(t1.1) t2"),
        ("ID", "1 2 11", "notations", "t1(t11) t2"),
        ("分類記号", "1 2 11", "flat", "t1 t2 t11"),
    ],
)
def test_a_hierarchy_from_notations_is_said_and_can_be_overruled(library, heading, numbers, option, outline):
    report = library.load_file("a.csv", numbered(heading, numbers), hierarchy=option)
    assert library.outline("a") == outline
    assert ("guessed from the notations" in report.notes[-1]) == ("(" in outline)


@pytest.mark.parametrize("table", ["term\na\n b\nc\nd\n", "id, term\n1, a\n2, b\n3, c\n4, d\n"])
def test_stray_spaces_are_no_outline(library, table):
    library.load_file("a.csv", table)
    assert library.outline("a") == "a b c d"


def test_a_parent_may_be_named_by_a_running_number_beside_the_notation(library):
    library.load_file("a.csv", "ID,親ID,記号,件名,関連語\n7,0,N,自然,\n8,7,R,川,山\n9,7,S,山,\n")
    assert (library.outline("a"), library.thema("S")["related"]) == ("自然(川 山)", library.urls("R"))


def test_the_command_reports_every_column_and_takes_a_choice(library, tmp_path):
    (tmp_path / "a.csv").write_text("ことば,よみ,担当,上\n川,カワ,A,自然\n自然,シゼン,B,\n")
    command, out = import_module("sc_system.exchange.management.commands.import").Command(), io.StringIO()
    call_command(
        command, str(tmp_path / "a.csv"), "--column", "ことば=label", "--column", "上=parent", stdout=out
    )
    assert out.getvalue().startswith(
        "a.csv: ことば → label, よみ → reading, 上 → parent; passed over: 担当\n"
    )
    assert library.outline("a") == "自然(川)"


@pytest.mark.parametrize(
    ("table", "columns", "cause"),
    [
        ("label\na\n", {"name": "note"}, "no column is headed 'name'"),
        ("label\na\n", {"label": "title"}, "The fields are: label"),
        ("level,label\neasy,a\n", {}, "line 2: the depth “easy” is not a number"),
        ("label,label\na,b\n", {}, "would both be “label”"),
        ("書名,著者,件名\n川の話,山川花子,河川\n", {}, "catalogue of books"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(library, table, columns, cause):
    with pytest.raises(InputError, match=cause):
        library.load_file("a.csv", table, columns=columns)


def test_an_unrelated_list_of_the_same_name_is_another_scheme_and_each_finds_its_own_again(library):
    places, foods = "ID,件名\n1,川\n2,山\n3,海\n", "ID,件名\n1,米\n2,麦\n"
    library.load_file("list.csv", places)
    assert "new scheme “list-2”" in library.load_file("list.csv", foods).warnings[0]
    assert (
        library.load_file("list.csv", foods + "3,豆\n")
        .schemes[0]
        .summary()
        .startswith("list-2: 1 added, 0 ch")
    )
    assert (
        "list: 0 added, 0 changed, 1 withdrawn"
        in library.load_file("list.csv", places[:-4]).schemes[0].summary()
    )
    assert (library.outline("list"), library.outline("list-2")) == ("川 山", "米 麦 豆")


def test_a_list_that_is_named_as_a_part_or_by_its_scheme_goes_into_it(library):
    library.load_file("list.csv", "件名\n川\n")
    library.load_file("list.csv", "件名\nrice\n", partial=True)
    assert library.outline("list") == "rice 川"
    library.load_file("list.csv", "件名\n麦\n", scheme="list")
    assert library.outline("list") == "麦"


@pytest.mark.parametrize(
    ("name", "outline"),
    [
        ("running-ids.csv", "郷土料理 祭り 鉄道 河川 方言"),
        ("level-columns.csv", "くらし(住まい(その他) 食べもの(その他)) 自然(川(堤防 用水) 山)"),
        ("depth-column.csv", "Daily life Nature(Hills Rivers(Canals))"),
        ("indented.csv", "くらし 自然(川(用水) 山)"),
        ("neighbours.ttl", "Rivers(River banks)"),
        ("authority.xml", "Rivers(Estuaries)"),
    ],
)
def test_the_reference_cases(library, shared_data, name, outline):
    report = library.load_file(name, (shared_data / "cases/subjects" / name).read_bytes())
    assert [library.outline(each.code) for each in report.schemes] == [outline]


def test_running_numbers_that_were_saved_as_decimals(library):
    library.load_file("list.csv", "ID,label,parent\n1,trees,\n2.0,oak,1.0\n10.0,herbs,\n")
    assert (library.found(), library.outline("list")) == (["1", "2", "10"], "trees(oak) herbs")
