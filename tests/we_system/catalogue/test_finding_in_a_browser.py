import pytest
from playwright.sync_api import expect

from tests.support.browser import check_page
from tests.we_system.catalogue.test_finding import HEADER, POTTER, ROWS
from tests.we_system.imports.catalogues import OPAC


@pytest.fixture(scope="module")
def library(new_servers, tmp_path_factory):
    file = tmp_path_factory.mktemp("export") / "export.csv"
    file.write_text("\n".join([HEADER, *ROWS]))
    with new_servers() as servers:
        ours, peer = servers.system("we"), servers.system("we")
        ours.run("import", file, "--opac-url", OPAC)
        volumes = [f"9{n:02},徳川家康 {n},山岡荘八,講談社" for n in range(1, 27)]
        file.write_text("\n".join(["bib_id,title,creator,publisher", *volumes]))
        ours.run("import", file, "--source", "branch")
        ours.run("link", "peer", peer.url, "--name", "Midori Library")
        servers.start(ours, peer)
        peer.post("/works", title="銀河鉄道の父", creators=["門井 慶喜"])
        for server in (ours, peer):
            server.caught_up()
        yield ours


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_reader_types_corrects_and_asks_another_library(library, new_page, language):
    page = new_page(language)
    page.goto(library.url)
    box = page.locator(".site-search [name=query]")
    box.press_sequentially("hoshi no o")
    page.get_by_role("option", name="星の王子さま").click()
    expect(page.locator("#books h4")).to_have_count(2)
    check_page(page, "reader work")

    box.fill("Hary Potter")
    box.press("Enter")
    expect(page.locator("#corrected")).to_contain_text("Harry Potter")
    expect(page.locator("#results .title")).to_have_text([POTTER])
    check_page(page, "reader corrected")

    page.goto(f"{library.url}/works?query=ginga tetsudo")
    page.get_by_label("Midori Library").check()
    page.click(".search-options button")
    expect(page.locator("#results .title")).to_have_text(["銀河鉄道の夜", "銀河鉄道の父", "銀河鉄道の夜の謎"])
    check_page(page, "reader peers")


def test_the_widget_finds_a_book_by_its_record_number(library, new_page, stand_in):
    opac, page = stand_in(), new_page()
    tag = f'<script async src="{library.url}/widget.js" data-record="3"></script>'
    html = f'<html lang="ja"><title>OPAC</title><h1>OPAC</h1>{tag}'
    opac.reply("/book", html, Content_Type="text/html; charset=utf-8")
    page.goto(f"{opac.url}/book")
    expect(page.get_by_role("link", name="銀河鉄道の夜")).to_have_attribute("href", OPAC.format(id=2))
    expect(page.get_by_text("岩波書店 · 1951 · 岩波文庫 · 請求記号 B913/ミ")).to_be_visible()
    check_page(page, "reader widget")


def test_the_widget_opens_a_long_set_at_the_next_volume(library, new_page, stand_in):
    opac, page = stand_in(), new_page()
    tag = f'<script async src="{library.url}/widget.js" data-record="912"></script>'
    opac.reply("/book", f'<html lang="en"><h1>OPAC</h1>{tag}', Content_Type="text/html; charset=utf-8")
    page.goto(f"{opac.url}/book")
    expect(page.get_by_role("listitem").filter(has_text="Next:")).to_contain_text("徳川家康 13")
    expect(page.get_by_role("link", name="徳川家康 26")).to_be_hidden()
    page.get_by_text("10 more").click()
    expect(page.get_by_role("link", name="徳川家康 26")).to_be_visible()
    page.get_by_role("link", name="See this book with its related works").click()
    expect(page.locator("#volumes [rel=next]")).to_contain_text("徳川家康 13")
    check_page(page, "reader volume")
