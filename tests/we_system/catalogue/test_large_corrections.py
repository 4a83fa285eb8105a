"""A correction of thousands of records must not keep other writers waiting."""

import pytest
from django.db import connection

from shared.base import transactions
from shared.changes import editing
from shared.changes.models import Change, Revision
from shared.services.search import indexing
from we_system.catalogue.models import Agent, Work
from we_system.catalogue.services import unmerging
from we_system.matching.services import regrouping


def prolific(catalogue, name, size):
    agent = catalogue.call("post", "/agents", name=name)["url"]
    credits = [{"agent_id": Agent.objects.get(name=name).pk, "role": "author"}]
    with editing.editing("tester", "edit") as editor:
        ids = editor.insert(Work, [{"title": f"{name}の本", "credits": credits} for _ in range(size)])
    return agent, list(map(Work.url_of, ids))


@pytest.fixture
def queries_under_the_lock(monkeypatch):
    """Of an action, from the start of its writer's turn. An insert's rows are split by a limit on parameters."""

    def count(action):
        queries = []

        def note(execute, sql, *rest):
            queries.extend([] if sql.startswith("INSERT") else [sql])
            return execute(sql, *rest)

        with monkeypatch.context() as patch, connection.execute_wrapper(note):
            patch.setattr(transactions, "lock_out_other_writers", queries.clear)
            patch.setattr(indexing, "MOST_IN_A_WRITE", 0)
            action()
        return len(queries)

    return count


def test_the_queries_of_a_correction_do_not_grow_with_its_works(catalogue, queries_under_the_lock):
    def counts(name, size):
        agent, works = prolific(catalogue, name, size)
        other = catalogue.call("post", "/agents", name=f"{name}子")["url"]
        found = [queries_under_the_lock(lambda: catalogue.merge(agent, into=other))]
        merged = catalogue.change
        found.append(
            queries_under_the_lock(
                lambda: catalogue.call("post", f"{other}/split", works=works[1:], name=name * 2)
            )
        )
        found.append(queries_under_the_lock(lambda: catalogue.undo(catalogue.change)))
        found.append(queries_under_the_lock(lambda: catalogue.undo(merged)))
        assert {catalogue.get(work)["credits"][0]["agent"] for work in (works[0], works[-1])} == {agent}
        return found

    counts("一", 3)  # from here on, the log has merges and undos to be read
    assert counts("二", 3) == counts("三", 150)


def test_regroup_proposes_in_batches(catalogue, django_assert_max_num_queries):
    prolific(catalogue, "青木", 40)
    found = regrouping.proposals(lambda _count: None)
    count = sum(map(len, found.pairs.values()))
    assert count > 40
    with django_assert_max_num_queries(count // 50 + 1):
        regrouping.propose(found)


def test_a_large_change_is_indexed_after_its_commit(
    catalogue, monkeypatch, django_capture_on_commit_callbacks
):
    agent, _works = prolific(catalogue, "青木", 12)
    other = catalogue.call("post", "/agents", name="森花子")["url"]
    monkeypatch.setattr(indexing, "BATCH", 3)
    monkeypatch.setattr(indexing, "MOST_IN_A_WRITE", 9)
    with django_capture_on_commit_callbacks(execute=True):
        catalogue.merge(agent, into=other)
        catalogue.work("雪国")
        assert catalogue.titles(query="森花子") == []
    assert (len(catalogue.titles(query="森花子")), catalogue.titles(query="雪国")) == (12, ["雪国"])


def test_an_undo_that_fails_changes_nothing(catalogue, monkeypatch):
    agent, works = prolific(catalogue, "青木", 3)
    other = catalogue.call("post", "/agents", name="森花子")["url"]
    merged = catalogue.merge(agent, into=other)
    before = Revision.newest(), list(map(catalogue.get, works))
    monkeypatch.setattr(unmerging, "_revive_what_they_need", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        catalogue.undo(merged)
    assert (Revision.newest(), list(map(catalogue.get, works))) == before


def test_what_is_done_while_an_undo_is_planned_stays(catalogue):
    a, b, c = (catalogue.work(title, creators=[name]) for title, name in zip("abc", "AAB", strict=True))
    first, second = (catalogue.get(work)["credits"][0]["agent"] for work in (a, c))
    catalogue.merge(first, into=second)
    change = Change.objects.latest("pk")
    undoer = unmerging.ReplayingUndoer(change)
    catalogue.edit(b, title="b2", creators=["C"])
    catalogue.merge(c, into=a)
    undoer.undo(change, "tester")
    assert [catalogue.get(work)["creators"] for work in (a, b)] == [["A", "B"], ["C"]]
    assert catalogue.get(b)["title"] == "b2"
