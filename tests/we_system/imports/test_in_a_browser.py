import pytest

from tests.support.browser import check_page, sign_in
from tests.support.servers import eventually
from tests.we_system.imports.catalogues import HEADER, HUB, ROWS


@pytest.fixture(scope="module")
def server(new_servers):
    with new_servers() as servers:
        server = servers.system("we")
        server.run("link", "hub", HUB)
        yield server.start()


@pytest.mark.parametrize("language", ["en", "ja"])
def test_upload_review_and_undo(servers, new_page, tmp_path, language):
    # Each language needs a catalogue of its own, because an answer outlives the import that raised it.
    server = servers.system("we")
    server.run("link", "hub", HUB)
    server.start()
    file = tmp_path / "catalogue.csv"
    file.write_text(
        "\n".join([HEADER, *ROWS, "6,ごん狐 草稿,新美 南吉,jpn,,", "7,The empty house,,eng,,", "8,,,,,"])
    )
    page = new_page(language)
    sign_in(page, server.url)
    page.goto(f"{server.url}/imports")
    check_page(page, "imports")
    page.set_input_files("[name=file]", file)
    page.click("[name=check]")
    page.wait_for_selector("[value=import]")
    check_page(page, "import-checked")
    page.click("[value=import]")
    page.wait_for_selector("a[href$='/undo']")
    result = page.url
    assert server.get("/works")["count"] == 5
    page.click("main a[href='/review']")
    page.locator("[value=apart]").first.click()
    page.click("[name=save]")
    page.wait_for_selector(".notice.success")
    page.click("[value=same]")
    page.click("[name=save]")
    page.click(".notice button")
    page.goto(f"{server.url}/review/kept-apart")
    check_page(page, "kept-apart")
    page.goto(result)
    page.click("a[href$='/undo']")
    page.click("[value=undo]")
    page.wait_for_selector(".counts tr:nth-child(10)")
    assert page.locator("a[href$='/undo']").count() == 0


def test_a_killed_import_is_run_again(servers, tmp_path):
    server = servers.system("we")
    server.run("link", "hub", HUB)
    file = tmp_path / "catalogue.csv"
    file.write_text("id,title,creator\n" + "\n".join(f"{n},{n % 1200} rains,Alice Fox" for n in range(2400)))

    def count(table):
        return server.sql(f"SELECT COUNT(*) FROM {table}")[0][0]

    with server.begin("import", file) as process:
        eventually(lambda: count("catalogue_work"))
        process.kill()
    server.run("import", file)
    assert [count(f"catalogue_{name}") for name in ("work", "expression", "embodiment")] == [1200, 1200, 2400]
    assert count("changes_job") == 1


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_tick_for_a_file_with_no_header(server, new_page, tmp_path, language):
    file = tmp_path / "list.csv"
    file.write_text("海の色,山川花子／著,青葉社\n空き家,川端一郎／著,水車書房\n")
    page = new_page(language)
    sign_in(page, server.url)
    page.goto(f"{server.url}/imports")
    page.set_input_files("[name=file]", file)
    page.click("[name=preview]")
    check_page(page, "import-no-header")
    page.check("[name=no_header]")
    page.click("[value=check]")
    page.wait_for_selector("tbody >> text=海の色")
    check_page(page, "import-no-header-ticked")
    assert page.is_checked("[name=no_header]")
    page.click("[value=discard]")
