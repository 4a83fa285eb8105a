import pytest
from django.utils import translation

from shared.biblio.grouping import titles
from shared.biblio.grouping.rules.reasons import Reason
from shared.changes.models import Change
from shared.changes.undo import undo
from tests.we_system.imports.catalogues import command, shelves, work
from we_system.catalogue.models import Agent
from we_system.matching.queries.doubts import agent_pairs, by_books, pairs
from we_system.matching.services import reasons

ROWS = ["1,Rain,Alice Fox,eng,,", "2,Rain,,eng,,"]


@pytest.fixture
def answer(load, signed_in):
    load(*ROWS)
    pair = pairs().get()
    return lambda choice: signed_in.post(f"/review/{pair.pk}", {"answer": choice})


def test_the_queue_shows_the_reasons(answer, signed_in):
    assert "only one names a creator" in signed_in.get("/review").text


def test_yes_merges_and_later_imports_follow(answer, load):
    answer("keep-left")
    assert answer("keep-right").status_code == 409
    load("3,Rain,,fre,,")
    assert (shelves(), pairs().count()) == ([("Rain", "1", "2", "3")], 0)


def test_undoing_the_merge_brings_the_pair_back(answer):
    answer("keep-right")
    undo(Change.objects.latest("pk"), "cataloguer")
    assert pairs().count() == 1


def test_no_is_remembered_until_it_is_taken_back(answer, load):
    answer("apart")
    load(*ROWS, "3,Rain,,eng,,", "4,The rain,A. Fox,eng,,")
    assert (shelves(), pairs().count()) == ([("Rain", "1 4"), ("Rain", "2 3")], 0)
    answer("reopen")
    assert pairs().count() == 1


def test_a_visitor_or_an_unknown_answer_changes_nothing(answer, signed_in):
    assert answer("maybe").status_code == 400
    signed_in.logout()
    answer("keep-left")
    assert len(shelves()) == 2


def test_every_reason_of_the_matcher_is_translated():
    with translation.override("ja"):
        assert not any(each.isascii() for each in reasons.translated(Reason))


def save(client, *answers, path="/review", **more):
    given = {f"answer-{pair.pk}": answer for pair, answer in answers}
    return client.post(path, {"pair": [pair.pk for pair, _answer in answers], **given, **more}, follow=True)


def test_the_pair_with_most_books_comes_first_and_shows_its_editions(load, signed_in):
    rows = [
        "1,Rain,Alice Fox,,,",
        "2,Rain,,,,",
        "3,Snow,Alice Fox,Heron,1950,",
        "4,Snow,Alice Fox,Kite,1960,2nd ed.",
    ]
    load(*rows, "5,Snow,,Heron,1951,", header="id,title,creator,publisher,date,edition")
    assert [pair.left.title for pair in by_books(pairs())] == ["Snow", "Rain"]
    page = signed_in.get("/review").text
    assert "Heron, <mark>1951</mark>" in page and "2nd ed" in page


def test_many_answers_at_once_though_they_concern_one_work(load, signed_in):
    load("1,海の色,森一,jpn,,", "2,海の色 草稿,森一,jpn,,", "3,海の色,,jpn,,", *(f"1{row}" for row in ROWS))
    answers = [(pair, "apart" if pair.left.title == "Rain" else "same") for pair in pairs()]
    assert save(signed_in, *answers, join_expressions="on").status_code == 200
    assert (shelves(), pairs().count()) == ([("海の色", "1 2 3"), ("Rain", "11"), ("Rain", "12")], 0)


@pytest.mark.parametrize(
    ("given", "relation"), [("part", "part_of"), ("adaptation", "transformation_of"), ("sequel", "follows")]
)
@pytest.mark.parametrize("swapped", [False, True])
def test_a_relation_settles_a_pair_until_it_is_undone(load, signed_in, catalogue, given, relation, swapped):
    load(*ROWS)
    pair = pairs().get()
    save(signed_in, (pair, given), **({f"swap-{pair.pk}": "on"} if swapped else {}))
    first, second = (pair.right, pair.left) if swapped else (pair.left, pair.right)
    assert (catalogue.get(second.url)["relations"], pairs().count()) == (
        [{"type": relation, "work": first.url}],
        0,
    )
    undo(Change.objects.latest("pk"), "cataloguer")
    assert pairs().count() == 1


def test_regroup_proposes_and_changes_nothing(catalogue, signed_in):
    for title in ("山の踊子", "山の踊り子", "森の話 3", "森の話 1", "森の話 2"):
        catalogue.work(title, creators=["青木一郎"])
    changes = Change.objects.count()
    assert "may be one: 1\nQuestions about volumes that may belong to a whole: 1" in command(
        "regroup", "--dry-run"
    )
    assert pairs().count() == 0
    command("regroup")
    assert (pairs().count(), Change.objects.count()) == (3, changes)
    assert "may be one: 0" in command("regroup")
    save(signed_in, *((pair, "same" if pair.score > 0.9 else "volumes") for pair in pairs()))
    parts = [catalogue.get(each["work"])["title"] for each in catalogue.get(work("森の話").url)["relations"]]
    assert (parts, pairs().count()) == (["森の話 1", "森の話 2", "森の話 3"], 0)


@pytest.fixture
def stray(load, monkeypatch):
    """As rules that overlooked symbols left it."""
    with monkeypatch.context() as older:
        older.setattr(titles, "_SYMBOL_NAMES", {})
        load("1,Learn C,Alice Fox,eng,,", "2,Learn C,Alice Fox,eng,,", "3,Learn C++,Alice Fox,eng,,")
    assert "wrong Work: 1" in command("regroup")
    return pairs().get()


def test_regroup_finds_a_book_in_the_wrong_work(stray, signed_in, load):
    assert "Learn C<mark>++</mark>" in signed_in.get("/review").text
    save(signed_in, (stray, "apart"))
    assert (shelves(), pairs().count()) == ([("Learn C", "1 2"), ("Learn C++", "3")], 0)
    undo(Change.objects.latest("pk"), "cataloguer")
    assert (shelves(), pairs().count()) == ([("Learn C", "1 2 3")], 1)


def test_a_book_that_was_confirmed_is_not_asked_about_again(stray, signed_in):
    save(signed_in, (stray, "same"))
    assert "wrong Work: 0" in command("regroup")
    assert (shelves(), pairs().count()) == ([("Learn C", "1 2 3")], 0)


def test_likely_duplicates_among_agents_are_offered(catalogue, signed_in):
    for name in ("森鴎外", "森 鷗外", "Mori, Ōgai", "伊藤 整", "伊東 整", "Alice Fox", "Fox, A.", "Fox, Bea"):
        catalogue.work("W", creators=[name])
    for dates in ("1920-", "1965-"):
        catalogue.call("post", "/agents", name="鈴木一郎", dates=dates)
    assert "the names are read alike" in signed_in.get("/review/agents").text
    assert sorted((pair.left.name, pair.right.name) for pair in agent_pairs()) == [
        ("Alice Fox", "Fox, A."),
        ("森 鷗外", "Mori, Ōgai"),
        ("森鴎外", "Mori, Ōgai"),
        ("森鴎外", "森 鷗外"),
    ]
    answers = [(pair, "apart" if pair.left.name.isascii() else "same") for pair in agent_pairs()]
    save(signed_in, *answers, path="/review/agents")
    assert sorted(Agent.objects.get(name="森鴎外").variant_names) == ["Mori, Ōgai", "森 鷗外"]
    assert (agent_pairs().count(), agent_pairs(kept_apart=True).count()) == (0, 1)


def test_an_agent_that_was_split_is_not_offered_again(catalogue, signed_in):
    works = [catalogue.work(title, creators=["鈴木一郎"]) for title in "AB"]
    catalogue.call("post", f"{Agent.objects.get().url}/split", works=works[:1])
    signed_in.get("/review/agents")
    assert agent_pairs().count() == 0
