"""The tour's part on sharing, between the demo's two libraries."""

from shared.base.bundled_files import bundled
from tests.support.browser import check_page, sign_in
from tests.support.servers import eventually


def test_the_tour(demo, new_page):
    page = new_page("ja")
    sign_in(page, demo.a, "demo", demo.password)
    page.goto(f"{demo.a}/works?query=星を数える少年")
    page.click("#results a.title")
    assert "北分館" in page.inner_text("#books") and "913/あ" in page.inner_text("#at-peers")
    check_page(page, "demo-holders")
    demo.http.get(
        f"{demo.b}/works", params={"query": "川"}
    )  # a first search may take longer than a page waits
    page.goto(f"{demo.a}/works?query=川をのぼる風&peer={demo.b}")
    assert [each.locator(".held-by .badge").count() for each in page.locator("#results > li").all()] == [2]

    page.goto(f"{demo.a}/check-list")
    page.set_input_files("[type=file]", bundled("fixtures") / "reading-list.csv")
    page.click("main button.primary")
    assert (
        page.wait_for_selector(".list-counts")
        and page.locator(".list-counts dd").all_inner_texts() == ["1"] * 5
    )
    check_page(page, "demo-checked-list")

    eventually(lambda: page.goto(f"{demo.a}/review") and page.locator(".peers-answers").count())
    check_page(page, "demo-answered-by-a-peer")
    page.keyboard.press("t")
    page.wait_for_selector(".notice.success")
    assert demo.http.get(f"{demo.a}/works", params={"query": "ねこの郵便局"}).json()["count"] == 1
