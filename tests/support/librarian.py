"""What a librarian does in the browser, as plain requests, so that it also runs against Wine."""

import re

import requests

from tests.support.processes import eventually

PASSWORD = "a long shelf of books"


def export(numbers, header="id,title,creator,ndc"):
    rows = [f"{n},雨の話 第{n}夜,青木 春,913.6" for n in numbers]
    return "\r\n".join([header, *rows]).encode("cp932")


class Librarian:
    """A browser's session with the library whose data is in `folder`."""

    def __init__(self, folder):
        self.folder, self.session = folder, requests.Session()
        self.session.trust_env = False
        self.session.headers.update({"Accept-Language": "en", "Accept": "text/html", "Connection": "close"})
        self.wait_until_ready()

    def wait_until_ready(self):
        eventually((self.folder / "library.json").exists, 240)
        self.start_url = (self.folder / "start-url.txt").read_text()
        self.url = self.start_url.partition("/setup")[0]

    def wait_for_the_restart(self):
        eventually(lambda: not (self.folder / "library.json").exists(), 60)
        self.wait_until_ready()

    def get(self, path, **options):
        return self.session.get(path if "://" in path else self.url + path, timeout=120, **options)

    def send(self, page, action=None, files=None, **fields):
        """Fills in a form of that page."""
        shown = self.get(page)
        fields["csrfmiddlewaretoken"] = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', shown.text)[1]
        return self.session.post(self.url + action if action else shown.url, fields, files=files, timeout=120)

    def choose(self, what, **fields):
        shown = self.get("/library")
        token = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', shown.text)[1]
        fields |= {"csrfmiddlewaretoken": token, "action": what}
        return self.session.post(f"{self.url}/library/settings", fields, timeout=120)

    def first_page(self, what, files=None, **fields):
        token = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', self.get(self.start_url).text)[1]
        fields |= {"csrfmiddlewaretoken": token, "action": what}
        return self.session.post(self.start_url, fields, files=files, timeout=120)

    def set_up(self, name):
        assert self.first_page("setup", name=name, password=PASSWORD, again=PASSWORD).status_code == 200
        self.wait_for_the_restart()

    def sign_in(self, password=PASSWORD):
        return "Sign out" in self.send("/sign-in", username="admin", password=password).text

    def upload(self, name, content):
        page = self.send("/imports", files={"file": (name, content)}, **{"import": ""}).url
        eventually(lambda: "Finished" in self.get(page).text, 120)

    def count(self, path, **params):
        return self.get(path, params=params, headers={"Accept": "application/json"}).json()["count"]

    def download_backup(self):
        self.choose("backup")
        eventually(lambda: "A backup is being made" not in self.get("/library").text, 180)
        page = self.get("/library").text
        assert "The latest backup failed" not in page, page
        return self.get(re.search(r'href="(/library/backups/[^"]+)"', page)[1]).content

    def reset_password(self, password):
        form = (self.folder / "reset-password.html").read_text(encoding="utf-8")
        url, key = re.search(r'action="(.+?)".*value="(\w+)"', form, re.DOTALL).groups()
        return self.session.post(url, {"key": key, "user": "admin", "password": password, "again": password})
