import pytest
from playwright.sync_api import expect

from tests.support.browser import check_page, sign_in
from tests.we_system.catalogue.test_holders import AOBA, CITY, FILES, HEADER, OPACS, WAKABA


@pytest.fixture(scope="module")
def city(new_servers, tmp_path_factory):
    file = tmp_path_factory.mktemp("export") / "export.csv"
    with new_servers() as servers:
        server = servers.system("we")
        for name, rows in FILES.items():
            file.write_text("\n".join([HEADER, *rows]))
            server.run("import", file, "--source", name, "--opac-url", OPACS[name])
        servers.start(server)
        server.caught_up()
        yield server


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_reader_finds_who_holds_a_book_and_keeps_to_their_school(city, new_page, language):
    page = new_page(language)
    page.goto(f"{city.url}/works")
    check_page(page, "holders facet")
    page.click(".search-options a[href*=my-library]")
    check_page(page, "holders choice")
    page.get_by_role("button", name=WAKABA).click()
    expect(page.locator("#results .title")).to_have_count(2)
    check_page(page, "holders kept")
    page.get_by_role("link", name="銀河鉄道の夜").click()
    expect(page.locator("#books .holder-name")).to_contain_text([WAKABA, CITY, AOBA, CITY])
    check_page(page, "holders work")
    page.locator("#books .book-title").first.click()
    expect(page.locator("#copies .holder")).to_have_count(3)
    check_page(page, "holders book")
    with page.expect_request("**/works.json?*held_by=*"):
        page.locator(".site-search [name=query]").press_sequentially("gon")


def test_the_choice_is_made_and_dropped_without_javascript(city, new_page):
    page = new_page(java_script_enabled=False)
    page.goto(f"{city.url}/my-library")
    page.get_by_role("button", name="東分館").click()
    expect(page.locator("#results .title")).to_have_text(["銀河鉄道の夜"])
    page.get_by_role("button", name="Forget my library").click()
    expect(page.locator("#results .title")).to_have_count(3)


def test_an_administrator_confines_a_cataloguer(city, new_page):
    page = new_page("ja")
    sign_in(page, city.url)
    page.goto(f"{city.url}/users")
    for name, value in {"name": "wakaba", "password": "a-school-password", "source": WAKABA}.items():
        page.fill(f"main [name={name}]", value)
    page.click("main button.primary")
    expect(page.locator(".badge.warn")).to_contain_text(WAKABA)
    check_page(page, "holders users")
    page = new_page("ja")
    sign_in(page, city.url, "wakaba", "a-school-password")
    page.goto(f"{city.url}/imports")
    expect(page.locator("[name=source]")).to_have_value(WAKABA)
    expect(page.locator("[name=source]")).not_to_be_editable()
    check_page(page, "holders upload")
