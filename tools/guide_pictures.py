"""Follows the librarian's guide in Chromium, in both languages, and saves its pictures in docs/images.

It needs `chromium`, and `pngquant` to make the files small.
"""

import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.support.browser import sign_in
from tests.support.library import Library

ROOT = Path(__file__).resolve().parents[1]
FIXTURES, IMAGES = ROOT / "fixtures", ROOT / "docs" / "images"
NAMES = {"en": "Wakaba Library", "ja": "わかば図書館"}
WIDTH = 1120


def take(page: Page, name: str, height: int) -> None:
    language = page.evaluate("document.documentElement.lang")
    page.set_viewport_size({"width": WIDTH, "height": height})
    page.evaluate("scrollTo(0, 0)")
    page.mouse.move(0, 0)
    page.screenshot(path=IMAGES / f"guide-{name}-{language}.png")


def upload(page: Page, url: str, name: str) -> None:
    page.goto(f"{url}/imports")
    page.set_input_files("[name=file]", FIXTURES / name)
    page.click("[name=preview]")
    page.check("[name=complete]")


def follow(page: Page, library: Library) -> None:
    url = library.origin
    sign_in(page, url, "admin", library.password)
    upload(page, url, "guide-april.csv")
    page.fill("[name=opac_url]", "https://opac.example/detail?no={id}")
    take(page, "columns", 1080)
    page.click("[value=check]")
    page.wait_for_selector(".counts")
    take(page, "check", 830)
    page.click("[value=import]")
    page.wait_for_selector("a[href$='/undo']")
    page.goto(f"{url}/review")
    take(page, "review", 860)

    upload(page, url, "guide-may.csv")
    page.click("[value=check]")
    page.wait_for_selector(".counts")
    page.set_viewport_size({"width": WIDTH, "height": 2000})
    first, last = (page.locator("section[id]").nth(at).bounding_box() for at in (0, -1))
    assert first and last
    lists = {
        "x": 0,
        "y": first["y"] - 10,
        "width": WIDTH,
        "height": last["y"] + last["height"] - first["y"] + 20,
    }
    page.screenshot(
        path=IMAGES / f"guide-month-{page.evaluate('document.documentElement.lang')}.png", clip=lists
    )
    page.click("[value=import]")
    page.wait_for_selector("a[href$='/undo']")

    page.context.clear_cookies()
    page.goto(f"{url}/works?query=みやざわけんじ")
    take(page, "search", 560)
    page.goto(f"{url}/works?query=akage no an")
    page.click("#results .title")
    take(page, "work", 700)


def main() -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for language, name in NAMES.items():
            library = Library(Path(folder) / language)
            try:
                library.begin(
                    "--name", name, "--scheme", FIXTURES / "ndc9-excerpt.ttl", "--port", library.port
                )
                page = browser.new_context(locale=language).new_page()
                page.set_default_timeout(120_000)
                follow(page, library)
            finally:
                library.stop(signal.SIGTERM)
    subprocess.run(["pngquant", "--force", "--ext=.png", "--nofs", "64", *IMAGES.glob("guide-*")], check=True)


if __name__ == "__main__":
    main()
