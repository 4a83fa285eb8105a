"""What one library's people decide, as another library meets it."""

import json

import pytest

from tests.support.browser import check_page, sign_in
from tests.support.servers import USER, eventually
from tests.we_system.federation.libraries import city_and_school, load, row, same_as, work_of

FOLLOW = ("--option", "decisions=follow")


def books(prefix):
    """Two doubtful pairs, of which the second has no ISBNs, and two books that the machine merges."""
    return [
        row(f"{prefix}1", "雨の図書館", "谷口みどり／著", code=1),
        row(f"{prefix}2", "雨の図書館", "", "文庫社", 2010, 2),
        row(f"{prefix}3", "星のかけら集め", "星野次郎／著"),
        row(f"{prefix}4", "星のかけら集め", "", "文庫社", 2010),
        row(f"{prefix}5", "空き家の夜", "川端一郎／著", "水車書房", 1990, 5),
        row(f"{prefix}6", "空き家の夜", "川端一郎／著", "文庫社", 2005, 6),
    ]


def are_one(server, *numbers):
    return len({work_of(server, number)["url"] for number in numbers}) == 1


def decide(server, *numbers, same):
    return server.post("/decisions", works=[work_of(server, each)["url"] for each in numbers], same=same)[
        "change"
    ]


def split_off(server, number):
    (book,) = server.get("/manifestations", record=number)["results"]
    return server.post(f"{book['works'][0]}/split", manifestations=[book["url"]])["change"]


def has_read(city, count):
    return eventually(lambda: city.sql("SELECT COUNT(*) FROM matching_peerdecision") == [(count,)])


def test_a_follower_takes_answers_and_splits_and_is_told_of_an_undo(servers):
    city, school = city_and_school(servers, books("c"), books("s"), *FOLLOW)
    assert are_one(city, "c5", "c6") and not are_one(city, "c1", "c2")
    merge = decide(school, "s1", "s2", same=True)
    decide(school, "s3", "s4", same=False)
    split_off(school, "s6")
    eventually(lambda: are_one(city, "c1", "c2") and not are_one(city, "c5", "c6"))
    assert USER not in json.dumps(school.get("/decisions"))
    assert city.sql("SELECT COUNT(*) FROM matching_decision WHERE status = 'active'") == [(3,)]
    assert city.get("/decisions")["count"] == 0

    school.post(f"{merge}/undo")
    (finding,) = eventually(lambda: city.get("/findings", kind="answer-withdrawn")["results"])
    assert "School" in finding["message"] and are_one(city, "c1", "c2")
    city.post(finding["remedy_url"])
    assert not are_one(city, "c1", "c2") and city.get("/findings")["count"] == 0

    # The peer changes its mind, and what only followed its earlier answer gives way.
    decide(school, "s3", "s4", same=True)
    eventually(lambda: are_one(city, "c3", "c4"))
    eventually(lambda: city.get("/findings")["count"] == 0)


def test_links_go_with_the_books_when_a_followed_split_is_made_and_undone(servers):
    city, school = city_and_school(servers, books("c")[4:], books("s")[4:], *FOLLOW)
    city.run("match_peer", school.url)

    def are_linked_book_by_book():
        return all(same_as(city, f"c{n}") == [work_of(school, f"s{n}")["url"]] for n in (5, 6))

    split = split_off(school, "s5")
    eventually(lambda: not are_one(city, "c5", "c6") and are_linked_book_by_book())
    eventually(lambda: city.get("/findings")["count"] == 0)
    school.post(f"{split}/undo")
    (finding,) = eventually(lambda: city.get("/findings", kind="answer-withdrawn")["results"])
    city.post(finding["remedy_url"])
    eventually(lambda: are_one(city, "c5", "c6") and are_linked_book_by_book())
    eventually(lambda: city.get("/findings")["count"] == 0)


def test_our_own_answer_wins_before_and_after(servers):
    city, school = city_and_school(servers, books("c")[:4], books("s"), *FOLLOW)
    decide(city, "c1", "c2", same=False)
    decide(school, "s1", "s2", same=True)
    split_off(school, "s6")
    has_read(city, 2)
    load(city, *books("c")[4:])  # the books come after the decision
    eventually(lambda: not are_one(city, "c5", "c6"))
    decide(city, "c5", "c6", same=True)
    decide(school, "s3", "s4", same=True)
    eventually(lambda: are_one(city, "c3", "c4"))
    assert not are_one(city, "c1", "c2") and are_one(city, "c5", "c6")
    assert [each["same"] for each in city.get("/decisions")["results"]] == [False, True]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_queue_shows_a_peers_answers_and_takes_them_with_one_key(servers, new_page, language):
    city, school = city_and_school(servers, books("c"), books("s"))
    decide(school, "s1", "s2", same=True)
    decide(school, "s3", "s4", same=False)
    split_off(school, "s6")
    has_read(city, 3)
    browser = new_page(language)
    sign_in(browser, city.url)
    browser.goto(f"{city.url}/review")
    assert browser.locator(".peers-answers").count() == 2
    check_page(browser, "review-with-peers-answers")
    browser.keyboard.press("t")
    browser.wait_for_selector(".card.empty")
    assert are_one(city, "c1", "c2") and not are_one(city, "c3", "c4")
    assert are_one(city, "c5", "c6")  # only a link that follows takes Works apart
    assert city.get("/decisions")["count"] == 0
