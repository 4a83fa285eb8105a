import os
from pathlib import Path

import openpyxl
import pytest

from tests.support.browser import check_page, sign_in
from tests.we_system.lists.samples import BOOKS, HEADER

LIST = """おすすめ,著者,出版社,ひとこと
きつねの郵便屋さん,山川花子,,手紙を書く単元の前に読み聞かせると、子どもたちがよろこびます
灯台守の冬,エマ・リード,岬出版,
銀の森の物語,森山緑,,
雪,,,
海賊船の航海日誌,波多野渡,,
星の図鑑,天野光,港書房,
"""


@pytest.fixture(scope="module")
def server(new_servers, tmp_path_factory):
    (books := tmp_path_factory.mktemp("books") / "books.csv").write_text("\n".join([HEADER, *BOOKS]))
    with new_servers() as servers:
        server = servers.system("we")
        server.run("import", books)
        yield server.start()


def check_and_print(page, url, file, check=lambda page, name: None):
    sign_in(page, url)
    page.click("nav a[href='/check-list']")
    check(page, "check-list")
    page.set_input_files("[name=file]", file)
    page.click("main button.primary")
    page.wait_for_selector("#columns")
    check(page, "list-columns")
    page.select_option("[name=column-1]", "title")
    page.click("[value=check]")
    page.wait_for_selector("#marked")
    check(page, "list-checked")
    with page.expect_download() as download:
        page.click("a[href$='.xlsx']")
    download.value.save_as(saved := file.with_suffix(".xlsx"))
    holdings = [row[4] for row in openpyxl.load_workbook(saved).active.values]
    assert holdings == ["holding", "held", "other-edition", "held", "doubtful", "doubtful", "not-held"]
    page.get_by_role("checkbox", name="雪").check()
    page.fill("[name=value]", "小4 国語")
    page.click("[value=label]")
    page.wait_for_selector("#list")
    assert page.locator("#list a").all_inner_texts() == [
        "きつねの郵便屋さん",
        "銀の森の物語",
        "灯台守の冬",
        "雪",
    ]
    check(page, "list-printable")
    page.emulate_media(media="print")
    assert not any(page.is_visible(part) for part in (".masthead", ".colophon", ".notice", ".result-links"))
    if folder := os.environ.get("SCREENSHOTS"):
        page.pdf(path=Path(folder, "list.pdf"), format="A4")
    page.emulate_media(media="screen")
    address = page.url
    with page.expect_navigation():
        page.click(".notice button")
    page.goto(address)
    assert page.locator("#list").count() == 0


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "夏休みの本.csv").write_text(LIST, encoding="cp932")
    return path


@pytest.mark.parametrize("language", ["en", "ja"])
def test_from_a_file_to_a_printed_list(server, new_page, file, language):
    check_and_print(new_page(language), server.url, file, check_page)


def test_without_javascript(server, new_page, file):
    check_and_print(new_page(java_script_enabled=False), server.url, file)
