"""Doubts about several like Works are one question."""

from itertools import pairwise

import pytest

from shared.biblio.grouping.evidence import Match
from tests.support.catalogue import book
from tests.we_system.imports.catalogues import shelves, work
from we_system.catalogue.models import Work
from we_system.matching.queries import questions
from we_system.matching.services.queueing import queue_pairs

APART = [("甲虫", name) for name in "abcde"]


@pytest.fixture
def doubted(catalogue):
    """Makes Works, each in a book, and doubts each one beside the next."""

    def make(**titles):
        ids = [int(catalogue.work(title, book(name)).rpartition("/")[2]) for name, title in titles.items()]
        queue_pairs((*pair, Match(0.7, ())) for pair in pairwise(ids))

    return make


@pytest.fixture
def beetles(doubted):
    doubted(**dict.fromkeys("abcde", "甲虫"))


def test_five_like_works_are_one_question(beetles, doubted, reviewer):
    doubted(x="雨", y="雨")
    assert reviewer.questions() == [["甲虫"] * 5, ["雨"] * 2]
    assert reviewer.page().xpath("//h1/small/text()") == ["2"]


def test_an_import_counts_questions(export):
    rows = [f"{n},雨の庭,{name},,," for n, name in enumerate(["小野冬", "", "工藤秋"], 1)]
    output = export(*rows)
    assert (len(questions.questions()), "Questions for review: 1\n" in output) == (1, True)


def test_all_one_work_is_one_change(beetles, reviewer):
    reviewer.answer("same")
    assert (shelves(), reviewer.questions()) == ([("甲虫", "a b c d e")], [])
    reviewer.undo()
    assert (shelves(), reviewer.questions()) == (APART, [["甲虫"] * 5])


def test_all_different_is_remembered_for_every_two_and_taken_back_as_one(beetles, reviewer):
    reviewer.answer("apart")
    queue_pairs([(Work.objects.earliest("pk").pk, Work.objects.latest("pk").pk, Match(0.7, ()))])
    assert (shelves(), reviewer.questions()) == (APART, [])
    assert reviewer.questions("/review/kept-apart") == [["甲虫"] * 5]
    reviewer.answer("reopen", path="/review/kept-apart")
    assert (reviewer.questions(), reviewer.questions("/review/kept-apart")) == ([["甲虫"] * 5], [])


@pytest.mark.parametrize("button", ["sorted", ""])
def test_they_can_be_sorted_in_one_step(beetles, reviewer, button):
    reviewer.answer(button, together=[(1, 3), (3, 5), (2, 4)])
    assert (shelves(), reviewer.questions()) == ([("甲虫", "a c e"), ("甲虫", "b d")], [])
    assert reviewer.questions("/review/kept-apart") == [["甲虫"] * 2]
    reviewer.undo()
    assert shelves() == APART


def test_volumes_can_be_sorted_and_gathered_at_once(doubted, reviewer, catalogue):
    doubted(a="森の話 下", b="森の話 上", c="森の話. 上")
    reviewer.answer("volumes", together=[(2, 3)])
    assert shelves() == [("森の話 下", "a"), ("森の話 上", "b c"), ("森の話",)]
    parts = [each["work"] for each in catalogue.get(work("森の話").url)["relations"]]
    assert (parts, reviewer.questions()) == ([work("森の話 上").url, work("森の話 下").url], [])


def test_the_first_can_be_the_whole_of_the_others(doubted, reviewer, catalogue):
    doubted(a="森の話", b="森の話 上", c="森の話 下")
    reviewer.answer("part")
    assert (len(catalogue.get(work("森の話").url)["relations"]), reviewer.questions()) == (2, [])


def test_a_work_that_came_after_the_page_was_opened_is_not_answered_for(
    beetles, reviewer, catalogue, signed_in
):
    (form,) = reviewer.page().xpath("//form[contains(@class, 'review')]")
    late = int(catalogue.work("甲虫", book("f")).rpartition("/")[2])
    queue_pairs([(late - 1, late, Match(0.7, ()))])
    fields = dict(form.form_values())
    signed_in.post("/review", fields | {f"answer-{fields['pair']}": "same"})
    assert (shelves(), reviewer.questions()) == ([("甲虫", "a b c d e"), ("甲虫", "f")], [["甲虫"] * 2])


def test_a_very_long_run_is_asked_in_parts(beetles, reviewer, monkeypatch):
    monkeypatch.setattr(questions, "MOST_WORKS", 3)
    for _part in range(2):
        assert reviewer.questions() == [["甲虫"] * 3]
        reviewer.answer("apart")
    assert reviewer.questions() == []


def test_nonsense_in_the_form_changes_nothing(beetles, signed_in):
    (first, *_others) = questions.questions()[0]
    posted = {
        "pair": [first, "x"],
        f"pairs-{first}": "² -1 x",
        f"with-{first}-x": "9",
        f"answer-{first}": "same",
    }
    assert (signed_in.post("/review", posted).status_code, shelves()) == (302, APART)
