import pytest

from tests.support.browser import check_page, sign_in

ROWS = [
    "id,title,責任表示,publisher,date,edition",
    "1,生の短さについて,セネカ著 ; 青木一郎訳,青葉書房,2010,",
    "2,人生の短さについて,セネカ著 ; 森花子訳,若葉社,1980,改版",
    "3,人生の短さについて,セネカ著 ; 森花子訳,若葉社,1991,",
    "4,科学の歴史,森鴎外著,青葉書房,1950,",
    "5,化学の歴史,森 鷗外著,青葉書房,1952,",
    "6,海の色,森鴎外著,青葉書房,1960,",
    "7,海の色 草稿,森鴎外著,若葉社,1961,",
]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_queues_are_worked_from_the_keyboard(servers, new_page, tmp_path, language):
    (tmp_path / "books.csv").write_text("\n".join(ROWS))
    server = servers.system("we")
    server.run("import", tmp_path / "books.csv")
    server.start()
    page = new_page(language)
    sign_in(page, server.url)
    page.goto(f"{server.url}/review")
    page.wait_for_selector(".pair.current")
    for key in ("y", "p", "k", "u", "Shift+N"):
        page.keyboard.press(key)
    assert [each.get_attribute("value") for each in page.locator("[type=radio]:checked").all()] == [
        "same",
        "apart",
        "apart",
    ]
    check_page(page, "review")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert (page.locator(".pair").count(), server.get("/works")["count"]) == (0, 5)
    for path in (
        "review/kept-apart",
        "review/agents",
        "agents/1/split",
        "expressions/1/merge",
        "manifestations/2/merge",
    ):
        page.goto(f"{server.url}/{path}")
        check_page(page, path)
    (agent,) = (each for each in server.get("/agents")["results"] if each["name"] == "森鴎外")
    page.goto(f"{agent['url']}/split")
    page.locator("[name=works]").first.check()
    page.fill("[name=dates]", "1950-")
    page.click("main button.primary")
    page.wait_for_selector("h1:has-text('1950-')")


LIKE_BOOKS = """
from shared.biblio.grouping.evidence import Match
from we_system.matching.services.queueing import queue_pairs
queue_pairs((1, other, Match(0.7, ())) for other in range(2, 6))
"""


@pytest.mark.parametrize(("language", "has_script"), [("en", True), ("ja", True), ("ja", False)])
def test_like_works_are_sorted_in_one_step(servers, new_page, language, has_script):
    server = servers.system("we").start()
    works = [server.post("/works", title="甲虫", creators=[name])["work"]["url"] for name in "青赤白黒緑"]
    server.run("shell", "-c", LIKE_BOOKS)
    page = new_page(language, java_script_enabled=has_script)
    sign_in(page, server.url)
    page.goto(f"{server.url}/review")
    if has_script:
        page.wait_for_selector(".pair.current")
        for key in "15u314,25":
            page.keyboard.press(key)
        check_page(page, "review-several")
    else:
        for number, earlier in ((3, 1), (4, 1), (5, 2)):
            page.locator(".members select").nth(number - 2).select_option(index=earlier)
    with page.expect_navigation():
        page.keyboard.press("Enter") if has_script else page.click("button[name=save]")
    found = {each["url"]: "".join(each["creators"]) for each in server.get("/works")["results"]}
    assert (found, page.locator(".pair").count()) == ({works[0]: "青白黒", works[1]: "赤緑"}, 0)
