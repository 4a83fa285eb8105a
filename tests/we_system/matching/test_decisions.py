"""An answer is logged, undone like any change, and obeyed by every later import."""

import pytest

from shared.changes.models import Change
from tests.we_system.imports.catalogues import book, holdings, undo_last
from we_system.catalogue.models import Work
from we_system.matching.models import DoubtfulPair

SHINCHO, POPLAR = "8,坊っちゃん,夏目 漱石 著,新潮社,2003,", "9,坊っちゃん,,ポプラ社,2005,"
NAMED = "9,坊っちゃん,夏目 漱石 著,ポプラ社,2005,"
APART, TOGETHER = [("坊っちゃん", "8"), ("坊っちゃん", "9")], [("坊っちゃん", "8", "9")]


def work_of(number):
    return book(number).embodiments.get().expression.work


def decide(api, same, numbers="89"):
    return api.post("/decisions", {"works": [work_of(each).url for each in numbers], "same": same})


def listed(client):
    results = client.get("/decisions.json").json()["results"]
    return [(each["same"], [len(side["books"]) for side in each["sides"]]) for each in results]


@pytest.mark.parametrize("answer", ["apart", "part", "adaptation", "sequel"])
def test_a_corrected_record_does_not_override_an_answer(export, reviewer, answer):
    export(SHINCHO, POPLAR)
    reviewer.answer(answer)
    export(SHINCHO, NAMED)
    assert holdings() == APART and reviewer.questions() == []
    assert [str(each.agent) for each in work_of("9").credits.all()] == ["夏目 漱石"]


def test_a_relation_that_was_entered_by_hand_holds_too(export, catalogue):
    export(SHINCHO, POPLAR)
    catalogue.edit(work_of("8").url, relations=[{"type": "has_part", "work": work_of("9").url}])
    export(SHINCHO, NAMED)
    assert holdings() == APART


def test_an_answer_is_in_the_history_and_its_undo_puts_the_question_back(export, reviewer, signed_in):
    export(SHINCHO, POPLAR)
    reviewer.answer("apart")
    assert (
        "Different: 坊っちゃん / 坊っちゃん"
        in signed_in.get("/changes", headers={"Accept": "text/html"}).text
    )
    reviewer.undo()
    assert (len(reviewer.questions()), listed(signed_in)) == (1, [])
    reviewer.undo()
    assert (reviewer.questions(), listed(signed_in)) == ([], [(False, [1, 1])])
    reviewer.answer("reopen", path="/review/kept-apart")
    export(SHINCHO, NAMED)
    assert holdings() == TOGETHER


def test_it_holds_through_a_withdrawal_and_through_rows_that_become_equal(export, api):
    export(SHINCHO, POPLAR)
    decide(api, False)
    export(SHINCHO, "--complete", "--force")
    export(SHINCHO, NAMED)
    assert holdings() == APART
    export(SHINCHO, "9" + SHINCHO[1:], "--complete")
    assert holdings() == APART


def test_undoing_the_import_keeps_the_books_that_were_decided_about(export, api):
    export(SHINCHO, POPLAR, "7,雪国,川端 康成,新潮社,1990,")
    decide(api, False)
    undo_last()
    assert holdings() == APART


def test_the_list_is_public_names_the_books_and_no_person(export, api, client):
    export(SHINCHO + "9784101010038", POPLAR)
    assert client.post("/decisions", {}, content_type="application/json").status_code == 401
    change = decide(api, False).json()["change"]
    answer = client.get("/decisions.json")
    (decision,) = answer.json()["results"]
    assert decision["sides"][0]["books"][0].pop("description")["publisher"] == "新潮社"
    assert decision["sides"][0]["books"] == [
        {"urls": [book("8").remote_url], "isbns": ["9784101010038"], "title": "坊っちゃん"}
    ]
    assert "cataloguer" not in answer.text
    api.post(f"{change}/undo")
    assert client.get(decision["url"] + ".json").status_code == 410


def test_a_merge_overrules_an_answer_until_it_is_undone(export, api, client):
    export(SHINCHO, POPLAR)
    decide(api, False)
    merge = decide(api, True).json()["change"]
    assert (holdings(), listed(client)) == (TOGETHER, [(True, [1, 1])])
    assert decide(api, False).status_code == 409
    undone = api.post(f"{merge}/undo").json()["change"]
    assert (holdings(), listed(client)) == (APART, [(False, [1, 1])])
    assert DoubtfulPair.objects.get().kept_apart_at
    api.post(f"{undone}/undo")
    assert (holdings(), listed(client)) == (TOGETHER, [(True, [1, 1])])


@pytest.mark.parametrize(("first", "late"), [("apart", "same"), ("same", "apart"), ("part", "same")])
def test_a_page_that_was_left_open_changes_nothing(export, reviewer, signed_in, first, late):
    export(SHINCHO, POPLAR)
    pk = DoubtfulPair.objects.get().pk
    reviewer.answer(first)
    before = holdings(), Change.objects.count()
    page = signed_in.post("/review", {"pair": pk, f"answer-{pk}": late}, follow=True).text
    assert (holdings(), Change.objects.count()) == before
    assert "will stay apart" not in page and ("was not saved" in page or "are one already" in page)


def test_one_book_is_taken_out_of_a_shared_expression_and_stays_out(export, api, client):
    export(SHINCHO, NAMED)
    given = {"manifestations": [book("9").url], "title": "坊っちゃん (再話)"}
    change = api.post(f"{work_of('8').url}/split", given).json()["change"]
    parted = [("坊っちゃん", "8"), ("坊っちゃん (再話)", "9")]
    assert (holdings(), listed(client)) == (parted, [(False, [1, 1])])
    export(SHINCHO, NAMED.replace("2005", "2006"))
    assert (holdings(), book("9").record.date) == (parted, "2006")
    export(SHINCHO, "--complete", "--force")
    assert holdings() == [("坊っちゃん", "8")]
    export(SHINCHO, NAMED)
    assert holdings() == parted
    undo_last()
    undo_last()
    assert api.post(f"{change}/undo").status_code == 200
    assert (holdings(), listed(client)) == (TOGETHER, [])


def test_a_book_is_sent_to_another_work_and_an_emptied_one_is_merged(export, api):
    export(SHINCHO, NAMED, "7,ぼっちゃん物語,山田 一郎,講談社,1990,")
    target = work_of("7")
    for number in "98":
        answer = api.post(
            f"{work_of(number).url}/split", {"manifestations": [book(number).remote_url], "into": target.url}
        )
        assert answer.json()["url"] == target.url
    assert holdings() == [("ぼっちゃん物語", "8", "9", "7")]
    assert (Work.objects.active().count(), target.expressions.filter(status="active").count()) == (1, 1)


@pytest.mark.parametrize(
    ("books", "more", "status"), [("89", {}, 400), ("", {}, 400), ("7", {}, 409), ("9", {"into": "8"}, 400)]
)
def test_a_split_that_makes_no_sense_is_refused(export, api, books, more, status):
    export(SHINCHO, NAMED, "7,雪国,川端 康成,新潮社,1990,")
    given = {"manifestations": [book(each).url for each in books]} | {
        k: work_of(v).url for k, v in more.items()
    }
    assert api.post(f"{work_of('8').url}/split", given).status_code == status


def test_the_page_keeps_what_was_ticked_while_another_work_is_looked_for(export, signed_in):
    export(SHINCHO, NAMED, "7,雪国,川端 康成,新潮社,1990,")
    path, ticked = f"{work_of('8').path}/split", {"manifestations": book("9").url}
    page = signed_in.post(path, ticked | {"query": "雪国", "find": ""}, headers={"Accept": "text/html"}).text
    assert f'value="{book("9").url}" checked' in page and f'value="{work_of("7").url}"' in page
    signed_in.post(path, ticked | {"into": work_of("7").url}, headers={"Accept": "text/html"})
    assert work_of("9") == work_of("7") != work_of("8")
