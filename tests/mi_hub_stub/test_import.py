import pytest

from mi_hub_stub.descriptions.models import Description
from shared.base.errors import InputError
from shared.changes.models import Change
from shared.changes.undo import undo
from tests.mi_hub_stub.conftest import CATALOGUE


def titles():
    return {book.ncid: book.title for book in Description.objects.active()}


def test_rows_that_share_a_book_become_its_contents_in_order(load):
    assert load() == "5 records in 4 books, 4 new\n"
    book = Description.objects.get(ncid="B1")
    assert book.isbd == ["ごんぎつねとてぶくろ / 新美南吉 著. -- 大日本図書, 1982"]
    assert [text.title for text in book.texts] == ["ごんぎつね", "手ぶくろを買いに"]


def test_importing_again_changes_nothing(load):
    without_ids = "title,publisher\n雪国,創元社\n雪国,岩波書店\n"
    load(), load(without_ids)
    assert (load(), load(without_ids)) == (
        "5 records in 4 books, 4 unchanged\n",
        "2 records in 2 books, 2 unchanged\n",
    )
    assert (Description.objects.count(), Change.objects.count()) == (6, 2)


def test_a_dry_run_writes_nothing(load):
    assert "4 new (dry run" in load(CATALOGUE, "--dry-run")
    assert titles() == {}


def test_a_later_import_updates_all_but_what_a_person_decided(load, api):
    load()
    api.patch("/ncid/2", {"title": "アン"})
    api.delete("/ncid/4")
    assert "2 kept as a cataloguer left them" in load(CATALOGUE.replace("の生涯", "伝"))
    assert titles() == {"B1": "ごんぎつねとてぶくろ", "2": "アン", "5": "新美南吉伝"}


def test_an_import_that_was_undone_can_be_run_again(load):
    load()
    undo(Change.objects.get(), "cataloguer")
    assert titles() == {}
    load()
    assert len(titles()) == 4


def test_faulty_rows_are_named_and_the_rest_is_loaded(load, capsys):
    load("id,title\n1,雪国\n1,古都\n2,\nx.rdf,山の音\n3,舞姫\n")
    errors = capsys.readouterr().err
    assert "line 3: left out, because catalogue.csv, line 2 has the same id" in errors
    assert "line 4: it has no title" in errors
    assert "line 5: the id 'x.rdf' cannot stand in a URL" in errors
    assert titles() == {"1": "雪国", "3": "舞姫"}


def test_an_unreadable_file_stops_the_import_before_anything_is_written(load, tmp_path):
    with pytest.raises(InputError, match=r"missing\.csv"):
        load(CATALOGUE, str(tmp_path / "missing.csv"))
    assert titles() == {}
