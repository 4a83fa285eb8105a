import io

import openpyxl
import pytest

from sc_system.exchange.services.importing import import_files
from sc_system.exchange.services.readers.intake import Options
from shared.base.errors import InputError

TABLE = "分類記号,名辞,読み,上位\n010,図書館,トショカン,\n010.1,図書館論,,010\n020,図書,,－\n021,著作,,図書; 010\n"


def workbook(text):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for line in ["郷土資料分類表", "", *text.splitlines()]:
        book.active.append(line.split(","))
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("local.csv", TABLE),
        ("local.csv", TABLE.replace("\n", "\r\n").replace("010.1", "０１０．１").encode("cp932")),
        ("local.txt", TABLE.replace(",", "\t").encode("utf-16")),
        ("local.xlsx", workbook(TABLE)),
    ],
    ids=["utf-8", "cp932", "utf-16", "xlsx"],
)
def test_a_table_as_people_save_it(library, name, content):
    assert library.load_file(name, content).warnings == []
    assert library.thema("010.1")["nomen"] == {"term": "010.1", "scheme": "local", "label": "図書館論"}
    assert library.thema("021")["broader"] == library.urls("020", "010")
    assert library.found(query="としょかん") == ["010"] and library.thema("010")["source"] == ""


def test_with_no_parents_named_the_notations_give_the_hierarchy(library):
    report = library.load_file("a.csv", "Code,Name\n3,Society\n37,Education\n375.3,Social studies\n以上\n")
    assert report.warnings == ["a.csv, line 5: passed over as a remark, because it has no label."]
    assert library.found() == ["3", "37", "375.3"]
    assert library.thema("375.3")["ancestors"] == library.urls("37", "3")


def test_a_thesaurus_needs_no_notations_and_is_updated_by_its_next_file(library):
    library.load_file("a.csv", "term,broader,synonyms\ntrees,,\noak,trees,Quercus\nelm,trees,\n")
    report = library.load_file("a.csv", "term,broader,synonyms\ntrees,,\noak,wood,Quercus\n")
    assert report.warnings == ["a.csv, line 3: the parent “wood” was not found."]
    assert [(each["nomen"]["label"], each["withdrawn"]) for each in library.get("/themata")["results"]] == [
        ("trees", False),
        ("oak", False),
        ("elm", True),
    ]
    assert [each["value"] for each in library.get("/schemes/a/quality")["results"]] == ["wood"]
    assert b"row:" not in library.exported()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a,b\n1,2\n", "no header row"),
        ("notation,label\n", "no rows"),
        ("notation,label\n10,a\n10,b\n", "line 3: “10” is also at a.csv, line 2"),
        ("notation,label\n1,a,b\n", "line 2: it has 3 cells"),
        ("label,language\na,elvish\n", "line 2: “elvish” is not a language"),
        ("notation,label,parent\n1,a,\n2,a,\n3,b,a\n", "line 4: several rows"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(library, content, cause):
    with pytest.raises(InputError, match=cause):
        library.load_file("a.csv", content)


def test_an_exported_table_can_be_edited_and_imported_without_loss(ndc):
    ndc.edit("159", nomen={"label": "=1+1"}, notes=[{"text": "One\ntwo", "language": "ja"}])
    table = b"".join(ndc.api.get("/schemes/ndc9/export", {"format": "csv"}).streaming_content).decode()
    assert ",'=1+1," in table
    before = ndc.graph(ndc.exported())
    report = ndc.load_file("edited.csv", table.replace("375.35,道徳,375.3", "375.35,徳育,375"))
    assert [line.name for line in report.schemes[0].lines["changed"]] == ["375.35 徳育"]
    assert len(ndc.graph(ndc.exported()) ^ before) == 4


def test_a_table_of_local_additions_withdraws_nothing_of_a_skos_scheme(ndc):
    report = ndc.load_file("ours.csv", "notation,label,parent\n375.351,郷土の道徳,375.35\n", scheme="ndc9")
    assert report.schemes[0].summary().startswith("ndc9: 1 added, 0 changed, 0 withdrawn")
    assert ndc.thema("375.35")["narrower"] == ndc.urls("375.351")


def test_two_files_cannot_hold_the_same_row(library, tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "a.txt"]
    for path in paths:
        path.write_text("notation,label\n1,one\n")
    with pytest.raises(InputError, match="a/1 is in more than one"):
        import_files(paths, "", Options())
