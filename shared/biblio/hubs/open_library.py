"""Open Library. Its editions are Manifestations."""

import re
import time
from contextlib import suppress
from typing import Any

from django.conf import settings

from shared.base.errors import RemoteMissing
from shared.base.outbound import MAX_REDIRECTS, PAGE_DEADLINE
from shared.biblio.hubs.hub import PAGE_SIZE, Hub, SearchPage
from shared.biblio.hubs.open_library_formats import HOME, objects, read_open_library, strings
from shared.biblio.records.record import Record
from shared.biblio.urls import sites

_MAX_AUTHORS = 5  # each costs a request
_SEARCH_FIELDS = "key,title,subtitle,author_name,editions,edition_key,publisher,publish_date,isbn,language"


class OpenLibrary(Hub):
    """The adapter for Open Library."""

    label = "Open Library"
    site = sites.OPEN_LIBRARY
    patience = 20.0  # a description takes several requests
    daily_budget = 100  # its terms ask for no hundreds of requests for single books

    @property
    def gap(self) -> float:
        """Its terms allow a request a second, or three to a client that gives an e-mail address."""
        return 1 / 3 if "@" in settings.CONTACT else 1

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        return read_open_library(document)

    def describe(self, url: str, deadline: float = patience) -> Record:
        ends_at = time.monotonic() + deadline
        url = self._own_url(url)
        edition = self._thing(url.removeprefix(self.base), ends_at)
        with suppress(RemoteMissing):  # many editions leave their authors to their work
            if not edition.get("authors"):
                work = self._thing(_key(edition, "works"), ends_at)
                edition["authors"] = [{"key": _key(each, "author")} for each in objects(work, "authors")]
        for author in objects(edition, "authors")[:_MAX_AUTHORS]:
            with suppress(RemoteMissing):
                key = _key(author, "key")
                author.update(name=self._thing(key, ends_at).get("name"), url=HOME + key)
        return self._only(self._page(edition), url)

    def search(self, query: str, page: int = 1, deadline: float = PAGE_DEADLINE) -> SearchPage:
        if not query.strip():
            return SearchPage(0, [])
        params: dict[str, str | int] = {
            "q": query,
            "page": page,
            "limit": PAGE_SIZE,
            "fields": _SEARCH_FIELDS,
        }
        found = self._ask(f"{self.base}/search.json", params, deadline)
        return SearchPage(found.total, [record for record in found.records if self.record_url(record.url)])

    def find_isbn(self, isbn: str, deadline: float = PAGE_DEADLINE) -> list[Record]:
        params = {"bibkeys": f"ISBN:{isbn}", "jscmd": "data", "format": "json"}
        return self._ask(f"{self.base}/api/books.json", params, deadline).records

    def _thing(self, key: str, ends_at: float) -> dict[str, Any]:
        """An edition, a work or an author. One that was merged answers 200, with the key of its successor."""
        for _ in range(MAX_REDIRECTS):
            if not re.fullmatch(r"/(books|works|authors)/OL\d+[MWA]", key):
                break
            thing = self._get(f"{self.base}{key}.json", {}, ends_at - time.monotonic())
            if not isinstance(thing, dict):
                raise self._not_understood()
            if strings(thing, "type") != ["/type/redirect"]:
                return thing
            key = _key(thing, "location")
        raise RemoteMissing(f"{self.label} has no record {key}")


def _key(thing: dict[str, Any], name: str) -> str:
    return "".join(strings(thing, name)[:1])
