"""The library of this folder, as the script that made it and the tests that open it talk to it."""

from pathlib import Path

import requests

from tests.support.library import Library

HERE = Path(__file__).resolve().parent
FILES = HERE / "files"
BASE_URL = "http://library.example"  # never asked: a library's parts reach each other on loopback


class Wakaba(Library):
    token = ""

    def ask(self, method, url, body=None):
        headers = {"Authorization": f"Token {self.token}"}
        return self.request(method, url.removeprefix(BASE_URL), headers, json=body, allow_redirects=False)

    def call(self, method, url, /, **body):
        response = self.ask(method, url, body or None)
        assert response.ok, response.text
        return response.json() if response.content else None

    def answer_to(self, path):
        response = self.ask("GET", path)
        body = response.json() if response.status_code == 200 else None
        return {"status": response.status_code, "location": response.headers.get("Location"), "body": body}

    def listed(self, name):
        return self.call("GET", f"/{name}?per_page=1000")["results"]

    def work_of(self, record):
        (book,) = self.call("GET", f"/manifestations?record={record}")["results"]
        return self.call("GET", book["works"][0])["work"]

    def signed_in(self, password):
        browser = requests.Session()
        browser.headers["Accept-Language"] = "en"
        self.submit(browser, "/sign-in", {"username": "admin", "password": password})
        return browser

    def submit(self, browser, path, form):
        browser.get(self.origin + path)
        (token,) = (each.value for each in browser.cookies if "csrf" in each.name)
        response = browser.post(
            self.origin + path, form | {"csrfmiddlewaretoken": token}, allow_redirects=False
        )
        assert response.status_code == 302, response.text
