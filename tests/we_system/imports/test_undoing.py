import pytest

from shared.base.errors import InputError
from shared.changes.editing import editing
from shared.changes.undo import undo
from tests.we_system.imports.catalogues import ROWS, command, shelves, work
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.imports.models import Import
from we_system.imports.services.writing import batch_size


@pytest.fixture(autouse=True)
def a_change_for_each_book(monkeypatch):
    monkeypatch.setattr(batch_size, "MOST", 1)


def undo_import(position=0):
    return command("undo_import", Import.objects.order_by("pk")[position].pk)


def test_a_whole_import_goes_and_can_come_back_at_the_same_book_urls(load):
    load(*ROWS)
    imported, links = shelves(), set(Manifestation.objects.all())
    assert "removed by the undo: 3" in undo_import()
    assert [model.objects.active().count() for model in (Work, Expression, Manifestation, Agent)] == [0] * 4
    with pytest.raises(InputError, match="anything to undo"):
        undo_import()
    load(*ROWS)
    assert (shelves(), set(Manifestation.objects.active())) == (imported, links)


def test_an_edited_work_stays_with_its_books_and_is_not_imported_twice(load):
    load(*ROWS)
    with editing("cataloguer", "edit") as editor:
        editor.update(work("手袋を買いに"), {"title": "Buying mittens"})
    assert "has edited them: 1" in undo_import()
    assert shelves() == [("Buying mittens", "B1")]
    load(*ROWS)
    assert [title for title, *_ in shelves()] == ["Buying mittens", "ごん狐", "The empty house"]


@pytest.mark.parametrize(
    ("first", "left"), [(0, [("ごん狐", "B2")]), (1, [("ごん狐", "B1"), ("手袋を買いに", "B1")])]
)
def test_imports_that_share_a_work_are_undone_in_any_order(load, first, left):
    load(*ROWS[:2])
    load(ROWS[2])
    undo_import(first)
    assert shelves() == left
    undo_import(1 - first)
    assert shelves() == []


def test_one_change_undone_from_the_log_is_imported_again(load):
    load(*ROWS)
    imported = shelves()
    undo(Import.objects.get().changes.latest("pk"), "cataloguer")
    assert shelves()[-1] == ("The empty house", "4")
    load(*ROWS)
    assert shelves() == imported
