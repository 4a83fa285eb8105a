"""Matching a peer's whole catalogue, across real server processes."""

import pytest

from tests.support.browser import check_page, sign_in
from tests.support.servers import eventually
from tests.we_system.federation.libraries import city_and_school, isbn, load, page, row, same_as, work_of

CITY = [
    row("c1", "海の色", "山川花子／著", code=1),
    row("c2", "空き家の夜", "川端一郎／著", "水車書房", 1990, 2),
    row("c3", "昆虫のくらし", "森田太郎／著", code=3),
    row("c4", "北の旅人 上", "雪野冬子／著", code=4),
    row("c5", "北の旅人 下", "雪野冬子／著", code=5),
    row("c6", "雨の図書館", "谷口みどり／著", code=6),
]
SCHOOL = [
    row("s1", "海の色", "山川 花子", code=1),
    row("s2", "空き家の夜", "川端一郎／著", "文庫社", 2005, 12),  # another edition
    row("s3", "宇宙のひみつ", "星野次郎／著", code=3),  # the ISBN of another book
    row("s4", "北の旅人 上", "雪野冬子／著", code=4),
    row("s5", "北の旅人 下", "雪野冬子／著", code=5),
    row("s6", "雨の図書館", "", "文庫社", 2010),
    row("s7", "風の手紙", "中村風太／著", code=7),
]


@pytest.fixture
def libraries(servers):
    return city_and_school(servers, CITY, SCHOOL)


def urls(server, *numbers):
    return [work_of(server, number)["url"] for number in numbers]


def test_sure_pairs_are_linked_and_undone_as_one_job(libraries):
    city, school = libraries
    before = city.sql("SELECT COUNT(*) FROM changes_revision")
    assert "Newly linked as the same: 5" in city.run("match_peer", school.url, "--dry-run").stdout
    assert city.sql("SELECT COUNT(*) FROM changes_revision") == before
    assert city.sql("SELECT COUNT(*) FROM catalogue_remotework") == [(0,)]

    assert "Doubtful pairs: 1" in city.run("match_peer", school.url).stdout
    assert [same_as(city, f"c{n}") for n in (1, 2, 4, 5)] == [urls(school, f"s{n}") for n in (1, 2, 4, 5)]
    assert same_as(city, "c3") == same_as(city, "c6") == []
    for query in ("海の色", "空き家の夜", "北の旅人"):
        (found,) = city.caught_up().get("/works", query=query, peer=school.url)["results"]
        assert [each["name"] for each in found["held_by"]] == ["City", "School"]
    assert "Newly linked as the same: 0" in city.run("match_peer", school.url).stdout
    related = [city.get("/related", record=number)["results"] for number in ("c1", "c2")]
    assert [[each["kind"] for each in books] for books in related] == [[], ["edition"]]

    school.kill()
    shown = page(city, work_of(city, "c2")["url"])
    assert "Other libraries that hold it" in shown and "空き家の夜 · 文庫社 · 2005" in shown
    assert city.get("/findings")["count"] == 0

    city.post(f"{work_of(city, 'c1')['url']}/merge", into=work_of(city, "c3")["url"])
    city.run("match_peer", school.url, "--undo")
    assert [same_as(city, f"c{n}") for n in range(1, 7)] == [[]] * 6
    assert "could not be reached" in city.run("match_peer", school.url, check=False).stderr
    assert "is not linked" in city.run("match_peer", city.url, check=False).stderr


def test_the_links_follow_both_libraries_and_never_a_persons_no(libraries):
    city, school = libraries
    city.run("match_peer", school.url)
    city.call("PATCH", work_of(city, "c2")["url"], {"relations": []})

    load(city, row("c7", "風の手紙", "中村風太／著", "文庫社", 2012, 17))
    eventually(lambda: same_as(city, "c7") == urls(school, "s7"))
    load(
        school,
        row("s8", "昆虫のくらし", "森田太郎／著", code=3),
        row("s9", "海の色", "山川花子／著", "文庫社", 2020, 11),
    )
    eventually(lambda: same_as(city, "c3") == urls(school, "s8"))

    survivor = school.post("/works", title="うみのいろ")["work"]["url"]
    school.post(f"{work_of(school, 's1')['url']}/merge", into=survivor)
    eventually(lambda: same_as(city, "c1") == [survivor])
    school.call("DELETE", work_of(school, "s8")["url"])
    eventually(lambda: same_as(city, "c3") == [])

    city.run("match_peer", school.url)
    assert same_as(city, "c2") == []
    eventually(lambda: city.get("/findings")["count"] == 0)
    # The machine's link is nobody's edit, so the Work goes with its import.
    ((number,),) = city.sql("SELECT MAX(id) FROM changes_job WHERE kind = 'import'")
    added = work_of(city, "c7")["url"]
    city.run("undo_import", number)
    assert city.request("GET", added).status_code == 410


@pytest.mark.parametrize("language", ["en", "ja"])
def test_from_the_status_page_to_the_review(libraries, new_page, language):
    city, school = libraries
    browser = new_page(language)
    sign_in(browser, city.url)
    browser.goto(f"{city.url}/status")
    browser.check("[name=search]")
    with browser.expect_navigation():
        browser.click("[name=match]")
    eventually(lambda: browser.reload() and browser.locator(".peer a[href='/review/peers']").count())
    check_page(browser, "peer-matched")
    browser.click(".peer a[href='/review/peers']")
    check_page(browser, "review-peers")
    browser.keyboard.press("n")
    browser.keyboard.press("Enter")
    browser.wait_for_selector(".notice.success")
    assert "Doubtful pairs: 0" in city.run("match_peer", school.url).stdout
    with browser.expect_navigation():
        browser.click(".notice button")
    browser.goto(f"{city.url}/review/peers")
    browser.keyboard.press("y")
    browser.keyboard.press("Enter")
    browser.wait_for_selector(".notice.success")
    assert same_as(city, "c6") == urls(school, "s6")
    browser.goto(work_of(city, "c2")["url"])
    check_page(browser, "held-at-a-peer")

    browser.goto(f"{city.url}/works?query=風の手紙")  # the school is searched by default
    check_page(browser, "copy-from-a-search")
    browser.uncheck("[name=peer]")
    browser.click(".search-options button")
    browser.wait_for_selector("#results .empty")
    browser.go_back()
    browser.click("#results [name=source]")
    browser.wait_for_selector(".notice.success")
    assert city.get(browser.url)["work"]["source"] == work_of(school, "s7")["url"]
    eventually(lambda: browser.reload() and browser.locator("nav a[href='/findings'] .badge").count())

    browser.goto(f"{city.url}/status")
    browser.click(".peer [name=undo]")
    eventually(lambda: same_as(city, "c1") == [])
    assert same_as(city, "c6") == urls(school, "s6")


def test_the_desk_finds_a_peers_work_by_isbn_and_copies_its_expression(servers):
    city, school = city_and_school(
        servers, CITY, [row("s7", "風の手紙", "中村風太／著 ; 森田太郎／訳", code=7)]
    )
    hub = servers.system("hub").start()
    hub.post("/ncid", id="B1", title="風の手紙", isbn=isbn(7))
    city.link(hub=hub)
    (theirs,), address = urls(school, "s7"), f"{hub.url}/ncid/B1"
    eventually(lambda: theirs in page(city, "/works", manifestation_url=address).partition('id="peers"')[2])
    copy = city.post("/works/copy", source=theirs, manifestation_url=address)["work"]
    assert city.get(copy["expressions"][0])["expression"]["contributors"] == ["森田太郎"]


def test_another_sources_record_of_a_book_is_no_other_edition(servers):
    city = servers.system("we")
    for source in ("a", "b", "c"):
        editions = (
            row(f"{source}1", "海の色", "山川花子／著", code=1),
            row(f"{source}2", "海の色", "山川花子／著", "文庫社", 2020, 2),
        )
        load(city, *editions, options=["--source", source])
    (related,) = city.start().get("/related", record="b1")["results"]
    assert related["details"]["publisher"] == "文庫社"
