from urllib.parse import unquote

import pytest

from mi_hub_stub.descriptions.models.identifiers import book_id
from shared.base.errors import InputError
from shared.biblio.hubs.registry import hub_for
from shared.biblio.hubs.stub import stub_url
from shared.biblio.records.record import Credit, Record
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.services.links.linking import link
from tests.shared.biblio.hubs import replies
from tests.shared.biblio.samples import binary_marc
from tests.we_system.imports.catalogues import HUB, ROWS, command, shelves, work
from we_system.catalogue.models import Agent, Expression, Manifestation
from we_system.catalogue.services import descriptions, merging, works
from we_system.catalogue.services.expressions import save_expression
from we_system.imports.models import Import
from we_system.imports.services.planning import grouping
from we_system.imports.services.reading import spool
from we_system.imports.services.writing import batch_size, writer

SHELVES = [("ごん狐", "B1 B2"), ("手袋を買いに", "B1"), ("The empty house", "4", "5")]


def test_rows_become_works_expressions_and_books(load):
    printed = load(*ROWS)
    assert shelves() == SHELVES
    assert (
        "New Manifestations: 4\nNew Works: 3\nExisting Works that gain a book: 0\nNew Expressions: 4"
        in printed
    )
    book = Manifestation.objects.get(remote_url=f"{HUB}/ncid/B1")
    assert (book.title, [content.title for content in book.record.contents]) == (
        "童話集",
        ["ごん狐", "手袋を買いに"],
    )
    assert Expression.objects.get(language="fre").title == "Empty house : a novel"
    assert [agent.name for agent in Agent.objects.order_by("pk")] == ["新美 南吉", "Alice Fox"]


def test_a_dry_run_reports_the_same_and_writes_nothing(load):
    load(*ROWS[:1])
    changes = Change.objects.count()
    dry = load(*ROWS, options=["--dry-run"])
    assert (Change.objects.count(), Import.objects.count()) == (changes, 1)
    counted = [line for line in dry.splitlines() if "\t" not in line]
    assert counted[:-1] == load(*ROWS).splitlines()[:-1]


@pytest.mark.parametrize("header", ["id,title,creator,a,b,c", "a,title,creator,language,b,c"])
def test_importing_again_adds_nothing(load, header):
    load(*ROWS, header=header)
    before, changes = shelves(), Change.objects.count()
    assert "nothing new" in load(*reversed(ROWS), header=header)
    assert (shelves(), Change.objects.count()) == (before, changes)


@pytest.mark.parametrize("works_per_search", [0, 400], ids=["by the index", "by loading all"])
def test_a_later_file_joins_the_works_of_the_catalogue(load, monkeypatch, works_per_search):
    monkeypatch.setattr(grouping, "_WORKS_PER_SEARCH", works_per_search)
    load(*ROWS)
    load("6,手袋を買ひに,新美南吉,jpn,,", '7,"The emptty house; or, Winter","Fox, A.",eng,,')
    assert shelves() == [SHELVES[0], ("手袋を買いに", "B1 6"), ("The empty house", "4 7", "5")]


def test_an_import_that_was_cut_short_carries_on_as_one(load, monkeypatch):
    monkeypatch.setattr(batch_size, "MOST", 1)
    write = writer.Writer.write

    def stop_at_the_third(*arguments):
        write(*arguments)
        if Manifestation.objects.count() == 3:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(writer.Writer, "write", stop_at_the_third)
        load(*ROWS)
    assert shelves() == SHELVES[:2]
    load(*ROWS)
    assert (shelves(), Import.objects.get().changes.count()) == (SHELVES, 4)


def test_a_cataloguers_work_outlives_later_imports(load):
    load(*ROWS, "6,Rain,Bo Dunn,eng,,")
    with editing("cataloguer", "edit") as editor:
        editor.update(work("ごん狐"), {"title": "Gon, the little fox"})
        works.delete_work(editor, work("手袋を買いに"))
    with editing("cataloguer", merging.ACTION) as editor:
        merging.merge(editor, work("Rain"), work("The empty house"))
    load(*ROWS, "6,Rain,Bo Dunn,eng,,", "7,ごん狐,新美 南吉,jpn,,", "8,The rain : a tale,B. Dunn,ger,,")
    assert shelves() == [("Gon, the little fox", "B1 B2 7"), ("The empty house", "4", "5", "6", "8")]


def test_a_work_merged_while_the_import_runs_is_followed(load, monkeypatch):
    load(*ROWS)
    group = grouping.group

    def group_then_merge(plan):
        group(plan)
        with editing("cataloguer", merging.ACTION) as editor:
            merging.merge(editor, work("手袋を買いに"), work("ごん狐"))

    monkeypatch.setattr(grouping, "group", group_then_merge)
    load("6,手袋を買いに,新美 南吉,eng,,")
    assert shelves()[0] == ("ごん狐", "B1 B2", "B1", "6")


def test_a_book_that_was_catalogued_by_hand_is_left_alone(load):
    with editing("cataloguer", "create") as editor:
        made = works.save_work(editor, None, {"title": "La maison vide"})
        save_expression(editor, None, {"work": made.url, "books": [descriptions.Book(f"{HUB}/ncid/4")]})
    load(ROWS[3])
    assert shelves() == [("La maison vide", "4")]


def test_what_is_left_out_is_named(load, capsys):
    load(ROWS[3], "4,Another book,,,,", "x.rdf,Odd id,,,,", "9,,,,,")
    load("4,Another book,Bo Dunn,eng,,")
    errors = capsys.readouterr().err
    for message in (
        "line 3: left out, because catalogue.csv, line 2 has the same id",
        "line 4: its id cannot stand in a URL",
        "line 5: it has no title",
        "line 2: the id 4 names a different book, “The empty house”",
    ):
        assert message in errors
    assert shelves() == [("The empty house", "4")]


def test_an_unreadable_second_file_stops_everything(load, tmp_path):
    with pytest.raises(InputError, match="No such file"):
        load(*ROWS, options=[tmp_path / "missing.csv"])
    assert shelves() == []


def test_a_translated_anthology_in_marc(load, tmp_path):
    (tmp_path / "export.mrc").write_bytes(
        binary_marc(
            *(
                "001 7",
                "010   $a85000002",
                "041 1 $aeng$hfre",
                "100 1 $aFox, Alice.",
                "240 10$aTrois saisons",
            ),
            *("245 10$aSeasons", "700 1 $aReed, Jo,$etranslator.", "700 12$aFox, Alice.$tRain."),
        )
    )
    command("import", tmp_path / "export.mrc")
    assert shelves() == [("Trois saisons", "7"), ("Rain", "7")]
    translation = work("Trois saisons").expressions.get()
    assert (translation.title, translation.credits.get().role) == ("Seasons", "translator")


@pytest.mark.parametrize(
    "record", [Record("Rain", id="a/本 1"), Record("Rain", creators=[Credit("Fox")], date="1999")]
)
def test_the_stub_serves_a_book_where_the_import_links_to(record):
    assert unquote(stub_url(hub_for(HUB, {}), record)) == f"{HUB}/ncid/{book_id(record)}"


def test_class_numbers_become_subjects_when_the_sc_system_is_back(load, stand_in, capsys):
    sc = stand_in()
    link("sc", sc.url)
    header = "id,title,call_number,subject"
    rows = ["1,修身書,K120.8||51||1,NDC9:375.35", "2,修身教本,K120.8||51a||1,", "3,地理,,NDC8:375.35; 999"]
    sc.reply("/themata.json", status=503)
    load(*rows, header=header, options=["--call-numbers"])
    assert "Import the file again to add them" in capsys.readouterr().err
    known = [("K120.8", "NIER"), ("375.35", "NDC9")]
    results = [
        {"url": f"{sc.url}/themata/{term}", "nomen": {"term": term, "scheme": of}} for term, of in known
    ]
    sc.reply("/themata.json", {"results": results})
    assert "Subjects given to Works: 2" in load(*rows, header=header, options=["--call-numbers"])
    assert shelves() == [("修身書", "1 2"), ("地理", "3")]
    assert [row.thema.term for row in work("修身書").subjects.all()] == ["375.35", "K120.8"]
    assert not work("地理").subjects.exists()
    command("undo_import", Import.objects.first().pk)
    assert not work("修身書").subjects.exists()


def test_two_hubs_records_of_one_book_are_one_link(load, tmp_path):
    books, research = tmp_path / "books.xml", tmp_path / "research.xml"
    books.write_text(replies.CINII_BOOK)
    research.write_text(replies.CINII_RESEARCH_BOOK)
    command("import", books, research)
    assert "nothing new" in command("import", research)
    assert shelves() == [("川の話", "BB00000011")]


def test_rows_that_share_a_url_are_expressions_in_one_book(load):
    rows = [f"Anne,{kind},{HUB}/ncid/B" for kind in ("jpn,text", "eng,text", "eng,audio", "eng,audio")]
    load(*rows, header="title,language,content_type,url")
    assert shelves() == [("Anne", "B", "B", "B")]


def test_a_plan_that_waits_on_disk_is_carried_out_whole(load, monkeypatch):
    monkeypatch.setattr(spool, "ITEMS_IN_MEMORY", 2)
    titles = ["Alps", "Birds", "Clouds", "Alps", "Deserts"]
    load(*(f"{number},{title},Ann Lee" for number, title in enumerate(titles)), header="id,title,creator")
    assert shelves() == [("Alps", "0 3"), ("Birds", "1"), ("Clouds", "2"), ("Deserts", "4")]


def test_class_numbers_are_asked_for_together_and_one_by_one_of_an_earlier_release(load, stand_in):
    sc = stand_in()
    link("sc", sc.url)
    rows = [f"{number},Book {number:x}q,{number}.1" for number in range(100, 130)]
    sc.reply("/themata.json", {"results": []})
    load(*rows, header="id,title,call_number")
    assert len(sc.requests) == 1
    # It passes the parameter over, and so has further pages.
    thema = {"url": f"{sc.url}/themata/100.1", "nomen": {"term": "100.1", "scheme": "NDC9"}}
    sc.reply("/themata.json", {"results": [thema], "next": f"{sc.url}/themata.json?page=2"})
    assert "Subjects given to Works: 1" in load(*rows, header="id,title,call_number")
    assert len(sc.requests) == 2 + len(rows)
