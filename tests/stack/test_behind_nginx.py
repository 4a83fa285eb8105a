"""deploy/nginx/hikobae.conf: TLS, and a path prefix."""

import subprocess
from urllib.parse import urljoin, urlsplit

import lxml.html
import pytest
import requests

from shared.base.bundled_files import bundled
from tests.stack.installing import ROOT, nginx
from tests.support.browser import sign_in
from tests.support.library import Library, table
from tests.support.processes import Process
from tests.support.servers import PASSWORD, TOKEN, USER


class Proxy(Process):
    def __init__(self, folder):
        super().__init__(folder)
        self.url = f"https://127.0.0.1:{self.port}/catalogue"
        folder.mkdir()
        request = (
            "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out certificate.pem -subj /CN=test"
        )
        subprocess.run([*request.split(), "-addext", "subjectAltName=IP:127.0.0.1"], cwd=folder, check=True)

    def pass_to(self, server, suffix):
        site = (ROOT / "deploy/nginx/hikobae.conf").read_text()
        site = site.replace("listen 443", f"listen 127.0.0.1:{self.port}").replace(
            "/etc/ssl/hikobae", str(self.folder)
        )
        site = site.replace("http://127.0.0.1:8001", server.url + suffix)
        spools = "".join(
            f"{name}_temp_path .;" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        main = "daemon off; master_process off; pid pid; events {}"
        (self.folder / "nginx.conf").write_text(f"{main} http {{ access_log off; {spools}\n{site} }}")

    def command(self):
        return [nginx(), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]

    def request(self, method, path, **options):
        url = path if path.startswith("http") else self.url + path
        return requests.request(method, url, verify=self.folder / "certificate.pem", timeout=60, **options)

    def answers(self):
        return self.request("GET", "/health").ok


def behind_proxy(servers, kind, suffix=""):
    proxy = servers.add(Proxy(servers.folder / "nginx"))
    server = servers.system(kind, base_url=proxy.url)
    server.env["HIKOBAE_PROXIES"] = "1"
    proxy.pass_to(server, suffix)
    return server.start(), proxy.start()


def crawl(proxy, cookies):
    """Follows the links of one page of each shape, and returns the addresses that it fetched."""
    waiting, seen = [f"{proxy.url}/"], {}
    while waiting:
        url = waiting.pop()
        shape = "".join(
            character for character in url.partition("?")[0] if not character.isupper() and character > "9"
        )
        if seen.setdefault(shape, url) is not url:
            continue
        reply = proxy.request("GET", url, cookies=cookies, headers={"Accept": "text/html,*/*;q=0.1"})
        assert (reply.status_code, reply.url.startswith(proxy.url)) == (200, True), url
        if "html" in reply.headers["Content-Type"]:
            for element, _attribute, link, _position in lxml.html.fromstring(reply.text).iterlinks():
                target = urljoin(reply.url, link).partition("#")[0]
                if urlsplit(target).netloc == urlsplit(proxy.url).netloc:
                    assert target.startswith(proxy.url), f"{url} links to {target}"
                    waiting += [] if element.tag == "form" else [target]
    return list(seen.values())


# With "/" after its address, nginx strips the prefix.
@pytest.mark.parametrize(("kind", "suffix"), [("we", ""), ("sc", "/"), ("hub", "")])
def test_a_signed_in_user_never_leaves_the_prefix(servers, stand_in, new_page, kind, suffix):
    server, proxy = behind_proxy(servers, kind, suffix)
    if kind == "we":
        server.run("link", "hub", stand_in().url)
    server.run("import", bundled("fixtures") / ("ndc9-excerpt.ttl" if kind == "sc" else "catalogue.csv"))
    page = new_page(ignore_https_errors=True)
    page.goto(f"{proxy.url}/account")
    sign_in(page)
    assert page.url == f"{proxy.url}/account"
    assert all(cookie["secure"] for cookie in page.context.cookies())

    fetched = crawl(proxy, {cookie["name"]: cookie["value"] for cookie in page.context.cookies()})
    assert {f"{proxy.url}/static/web/site.css", f"{proxy.url}/users", f"{proxy.url}/dump.ttl"} < set(fetched)
    for button in ("[name=language]", "form[action$=sign-out] button"):
        with page.expect_navigation():
            page.click(button)
        assert page.url.startswith(proxy.url)
    assert page.locator("a[href*=sign-in]").count() == 1


def test_a_whole_library_is_behind_it_with_one_sign_in(servers, new_page):
    proxy, library = (
        servers.add(Proxy(servers.folder / "nginx")),
        servers.add(Library(servers.folder / "library")),
    )
    proxy.pass_to(library, "")
    files = [table(servers.folder / "books.csv"), "--scheme", bundled("fixtures") / "ndc9-excerpt.ttl"]
    library.begin(*files, "--base-url", proxy.url, "--port", library.port)
    proxy.start()
    page = new_page(ignore_https_errors=True)
    page.goto(f"{proxy.url}/subjects/import")
    sign_in(page, user="admin", password=library.password)
    assert page.url == f"{proxy.url}/subjects/import"

    fetched = crawl(proxy, {cookie["name"]: cookie["value"] for cookie in page.context.cookies()})
    assert {f"{proxy.url}/imports", f"{proxy.url}/subjects/static/sc/sc.css"} < set(fetched)
    with page.expect_navigation():
        page.click("form[action$=sign-out] button")
    assert page.locator("a[href*=sign-in]").count() == 1


def test_the_api_gives_out_public_urls_and_sign_in_is_throttled_by_the_true_address(servers):
    server, proxy = behind_proxy(servers, "we")
    reply = proxy.request(
        "POST", "/works", json={"title": "Rain"}, headers={"Authorization": f"Token {TOKEN}"}
    )
    assert reply.headers["Location"] == reply.json()["work"]["url"] == f"{proxy.url}/works/1"
    assert "max-age" in reply.headers["Strict-Transport-Security"]
    assert proxy.request("GET", "/openapi.json").json()["servers"][0]["url"] == proxy.url
    assert server.request("GET", "/works/1", allow_redirects=False).headers["Location"].startswith("https://")

    form = proxy.request("GET", "/sign-in")
    fields = dict(lxml.html.fromstring(form.text).xpath("//main//form")[0].form_values())

    def attempt(password, claimed_address):
        headers = {"X-Forwarded-For": claimed_address, "Origin": proxy.url.removesuffix("/catalogue")}
        given = fields | {"username": USER, "password": password}
        return proxy.request(
            "POST", "/sign-in", data=given, cookies=form.cookies, headers=headers
        ).status_code

    assert [attempt("wrong", f"client-{n}") for n in range(5)] == [200, 200, 200, 200, 429]
    assert attempt(PASSWORD, "client-5") == 429
