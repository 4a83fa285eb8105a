"""A WE system in this process, driven through its API."""

from xml.sax.saxutils import escape

import pytest

HUB = "https://hub.example"


def book(number):
    return f"{HUB}/ncid/{number}"


def hub_record(url, title, creator="", extra=""):
    """A description in CiNii Books' shape, for a stand-in hub."""
    return f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/"
      xmlns:dcterms="http://purl.org/dc/terms/" xmlns:cinii="http://ci.nii.ac.jp/ns/1.0/">
      <rdf:Description rdf:about="{url}#entity"><rdf:type rdf:resource="http://purl.org/ontology/bibo/Book"/>
      <dc:title>{escape(title)}</dc:title><dc:creator>{escape(creator)}</dc:creator><dc:language>jpn</dc:language>
      <cinii:ncid>{url.rpartition("/")[2]}</cinii:ncid>{extra}</rdf:Description></rdf:RDF>"""


def serve_thema(server, notation, label, scheme="ndc9", **fields):
    url = f"{server.url}/themata/{notation}"
    thema = {"url": url, "nomen": {"term": notation, "scheme": scheme, "label": label}, **fields}
    server.reply(f"/themata/{notation}.json", {"thema": thema})
    return url


class Catalogue:
    def __init__(self, api):
        self.api = api

    def call(self, method, url, /, expect=(200, 201, 204), **body):
        response = getattr(self.api, method)(url, body)
        assert response.status_code in expect, response.content.decode()
        self.change = response.headers.get("Link", "<>").partition(">")[0][1:]
        data = response.json() if response.content else {}
        self.change = data["change"] if isinstance(data.get("change"), str) else self.change
        return next(iter(data.values())) if len(data) == 1 and "change" not in data else data

    def refused(self, method, url, status, **body):
        response = getattr(self.api, method)(url, body)
        assert response.status_code == status, response.content.decode()
        return response.json()["detail"]

    def get(self, url, /, **query):
        response = self.api.get(url, query)
        assert response.status_code == 200, response.content.decode()
        data = response.json()
        return next(iter(data.values())) if len(data) == 1 else data

    def work(self, title, *books, **fields):
        expressions = [{"language": "jpn", "content_type": "text", "manifestation_url": url} for url in books]
        return self.call("post", "/works", title=title, **{"expressions": expressions, **fields})["url"]

    def expression(self, work, **fields):
        return self.call("post", "/expressions", work=work, **fields)["url"]

    def edit(self, url, **fields):
        self.call("patch", url, **fields)
        return self.change

    def delete(self, url):
        self.call("delete", url)
        return self.change

    def merge(self, url, into):
        return self.call("post", f"{url}/merge", into=into)["change"]

    def undo(self, change):
        return self.call("post", f"{change}/undo")["change"]

    def status(self, url):
        return self.api.get(url).status_code

    def titles(self, **query):
        return [work["title"] for work in self.get("/works", **query)["results"]]


@pytest.fixture
def catalogue(api):
    return Catalogue(api)


@pytest.fixture
def linked(db, stand_in):
    """Starts a stand-in and links it as the given kind."""
    from shared.services.links.linking import link

    def start(kind, name="", **options):
        server = stand_in()
        server.link = link(kind, server.url, name, options)
        return server

    return start
