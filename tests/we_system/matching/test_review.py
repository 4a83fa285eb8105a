import ast
from pathlib import Path

import pytest

import shared.biblio.grouping
from shared.changes.models import Change
from shared.changes.undo import undo
from tests.we_system.imports.catalogues import shelves
from we_system.matching.services import reasons, review

ROWS = ["1,Rain,Alice Fox,eng,,", "2,Rain,,eng,,"]


@pytest.fixture
def answer(load, signed_in):
    load(*ROWS)
    pair = review.pairs().get()
    return lambda choice: signed_in.post(f"/review/{pair.pk}", {"answer": choice})


def test_the_queue_shows_the_reasons(answer, signed_in):
    assert "only one names a creator" in signed_in.get("/review").text


def test_yes_merges_and_later_imports_follow(answer, load):
    answer("keep-left")
    assert answer("keep-right").status_code == 409
    load("3,Rain,,fre,,")
    assert (shelves(), review.pairs().count()) == ([("Rain", "1", "2", "3")], 0)


def test_undoing_the_merge_brings_the_pair_back(answer):
    answer("keep-right")
    undo(Change.objects.latest("pk"), "cataloguer")
    assert review.pairs().count() == 1


def test_no_is_remembered_until_it_is_taken_back(answer, load):
    answer("apart")
    load(*ROWS, "3,Rain,,eng,,", "4,The rain,A. Fox,eng,,")
    assert (shelves(), review.pairs().count()) == ([("Rain", "1 4"), ("Rain", "2 3")], 0)
    answer("reopen")
    assert review.pairs().count() == 1


def test_a_visitor_or_an_unknown_answer_changes_nothing(answer, signed_in):
    assert answer("maybe").status_code == 400
    signed_in.logout()
    answer("keep-left")
    assert len(shelves()) == 2


def test_every_reason_of_the_matcher_is_marked_for_translation():
    folder = Path(shared.biblio.grouping.__file__).parent
    paths = [*folder.glob("*comparison.py"), folder / "subtitles.py", folder / "objections.py"]
    trees = [ast.parse(path.read_text()) for path in paths]
    pairs = [node.elts for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Tuple)]
    given = {pair[1].value for pair in pairs if len(pair) == 2 and isinstance(pair[1], ast.Constant)}
    assert len(given) > 15
    assert {reason for reason in given if isinstance(reason, str) and " " in reason} <= set(
        reasons.OF_THE_MATCHER
    )
