"""A cataloguer takes a book out, replaces a reused number and undoes an import, by clicking."""

import pytest

from tests.support.browser import check_page, sign_in
from tests.support.processes import eventually

HEADER = "資料番号,書名,著者名,出版者,出版年"
KEPT = ["2,坊っちゃん,夏目 漱石,新潮社,2003", "3,坊っちゃん,夏目 漱石,ポプラ社,2005"]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_corrections_take_a_few_clicks(servers, new_page, tmp_path, language):
    def titles():
        return sorted(each["title"] for each in server.get("/works")["results"])

    export = tmp_path / "export.csv"
    export.write_text("\n".join([HEADER, "1,日本の歴史,井上 光,小学館,1975", *KEPT]))
    server = servers.system("we")
    server.run("import", export)
    server.start().caught_up()
    page = new_page(language)
    sign_in(page, server.url)

    page.goto(server.get("/works?query=坊っちゃん")["results"][0]["url"])
    page.click("a[href$='/split']")
    page.locator("[name=manifestations]").last.check()
    page.fill("[name=title]", "坊っちゃん (再話)")
    check_page(page, "take-a-book-out")
    page.click("main button.primary")
    page.wait_for_selector("h1:has-text('再話')")

    export.write_text("\n".join([HEADER, "1,日本の昆虫,山田 花,学研,2017", *KEPT]))
    page.goto(f"{server.url}/imports")
    page.set_input_files("[type=file]", export)
    page.click("main button.primary")
    page.click("main button[value=import]")
    offer = page.wait_for_selector(".notice.warning a.button")
    check_page(page, "reused-number")
    offer.click()
    page.wait_for_selector("main button[value=import]")
    check_page(page, "replacing-a-book")
    page.click("main button[value=import]")
    page.wait_for_selector("a[href$='/undo']")
    assert titles() == ["坊っちゃん", "坊っちゃん (再話)", "日本の昆虫"]

    page.click("a[href$='/undo']")
    check_page(page, "undo-import")
    page.click("main button.danger")
    page.goto(f"{server.url}/status")
    check_page(page, "jobs")
    eventually(lambda: titles() == ["坊っちゃん", "坊っちゃん (再話)", "日本の歴史"])
