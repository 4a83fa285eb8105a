"""`hikobae desktop`, looked after in the browser alone."""

import io
import signal
import socket
import subprocess
import sys
import zipfile

import psutil
import pytest
import requests

from tests.support.browser import check_page
from tests.support.librarian import PASSWORD, Librarian, export
from tests.support.library import Library, alive
from tests.support.processes import clean_environment, eventually

pytestmark = pytest.mark.servers


class Desktop(Library):
    def command(self):
        return [sys.executable, "-m", "hikobae", "desktop", self.folder, *map(str, self.arguments)]

    def answers(self):
        return "Leave this window open" in self.output


@pytest.fixture
def new_desktop(tmp_path):
    browser, made = tmp_path / "browser", []
    browser.write_text(f'#!/bin/sh\necho "$1" >> {tmp_path}/opened\n')
    browser.chmod(0o700)

    def start(name):
        made.append(desktop := Desktop(tmp_path / name))
        desktop.env = {"BROWSER": str(browser)}
        return desktop.begin("--port", desktop.port)

    yield start
    for desktop in made:
        desktop.kill()


def test_from_the_first_page_to_a_restore_on_another_pc(new_desktop, new_page, tmp_path):
    desktop = new_desktop("図書 室")
    (opened,) = eventually((tmp_path / "opened").read_text).split()
    assert "Password" not in desktop.output
    for wrong in ("", "?key=", "?key=0"):
        assert requests.get(f"{desktop.origin}/setup{wrong}", timeout=60).status_code == 403
    page = new_page("ja")
    page.goto(opened)
    check_page(page, "setup")
    page.fill("[name=name]", "わかば <図書室>")
    page.fill("[name=password]", PASSWORD)
    page.fill("[name=again]", PASSWORD)
    page.click("[value=setup]")
    page.wait_for_url("**/library/welcome", timeout=120_000)
    assert "わかば <図書室>" in page.title()
    check_page(page, "welcome")

    librarian = Librarian(desktop.folder)
    assert librarian.get(opened).url == f"{desktop.origin}/"
    assert "The last good backup was made" in librarian.get("/status").text
    assert librarian.sign_in()
    assert librarian.get("/subjects/import").ok
    librarian.upload("4月.csv", export(range(1, 11)))
    assert librarian.choose("folders", watch=tmp_path / "in", backup_to=tmp_path / "usb").ok
    (tmp_path / "in" / "5月.csv").write_bytes(export(range(1, 13)))
    (tmp_path / "in" / "6月.csv").write_bytes(export(range(1, 14), "id,title,creator,note"))
    eventually(lambda: "6月.csv" in librarian.get("/library").text, 120)
    assert librarian.count("/manifestations") == 12
    backup = librarian.download_backup()
    for shown in (page, new_page("en", storage_state=page.context.storage_state())):
        shown.goto(f"{desktop.origin}/library")
        check_page(shown, "upkeep")

    # A second start only opens the browser.
    desktop.arguments = ["--reset-password"]
    subprocess.run(desktop.command(), env=clean_environment(**desktop.env), check=True, timeout=60)
    page = new_page("en", java_script_enabled=False)
    page.goto((tmp_path / "opened").read_text().split()[-1])
    page.click("button")
    page.fill("[name=password]", "another long one")
    page.fill("[name=again]", "another long one")
    page.click("main button")
    assert "Your password has been changed" in page.content()
    assert (librarian.sign_in(), librarian.sign_in("another long one")) == (False, True)
    status, parts = desktop.stop(signal.SIGTERM)
    assert (status, alive(parts), (desktop.folder / "reset-password.html").exists()) == (0, [], False)

    other = new_desktop("other")
    librarian = Librarian(other.folder)
    assert librarian.first_page("restore", files={"file": ("a", export([1]))}).status_code == 400
    assert librarian.first_page("restore", files={"file": ("a", without_its_subjects(backup))}).ok
    librarian.wait_for_the_restart()
    assert "That could not be done" in librarian.get(librarian.start_url).text
    assert librarian.first_page("restore", files={"file": ("a", backup)}).ok
    librarian.wait_for_the_restart()
    assert (librarian.url, librarian.sign_in()) == (other.origin, True)
    assert librarian.count("/manifestations", query="雨の話") == 12
    assert str(tmp_path / "in") not in librarian.get("/library").text


def without_its_subjects(backup):
    with zipfile.ZipFile(io.BytesIO(backup)) as whole, zipfile.ZipFile(rest := io.BytesIO(), "w") as archive:
        for name in ("manifest.json", "we.backup"):
            archive.writestr(name, whole.read(name))
    return rest.getvalue()


def test_it_is_opened_to_the_network_and_closed_again(new_desktop):
    cards = [
        each for card in psutil.net_if_addrs().values() for each in card if each.family == socket.AF_INET
    ]
    if not (own := next((each.address for each in cards if not each.address.startswith("127.")), None)):
        pytest.skip("needs an address of this machine's other than loopback")
    desktop = new_desktop("library")
    librarian = Librarian(desktop.folder)
    librarian.set_up("Wakaba")
    librarian.upload("books.csv", export([1]))
    assert librarian.choose("open", host=own).ok
    librarian.wait_for_the_restart()
    assert desktop.places["we"] == librarian.url == f"http://{own}:{desktop.port}"
    assert librarian.get(f"{desktop.origin}/works/1").url == f"{librarian.url}/works/1"
    assert librarian.get("/subjects/").ok
    assert librarian.sign_in()
    assert librarian.choose("close").ok
    librarian.wait_for_the_restart()
    assert (librarian.url, librarian.count("/works")) == (desktop.origin, 1)
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((own, desktop.port))
