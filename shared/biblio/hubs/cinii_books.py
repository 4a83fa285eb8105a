"""CiNii Books, and the hub stub, which serves the same shapes."""

from typing import Any

from shared.base.outbound import PAGE_DEADLINE
from shared.biblio.hubs.cinii_formats import read_cinii
from shared.biblio.hubs.hub import PAGE_SIZE, Hub, SearchPage
from shared.biblio.records.record import Record
from shared.biblio.urls import sites


class CiniiBooks(Hub):
    label = "CiNii Books"
    site = sites.CINII_BOOKS
    search_path = "/books/opensearch/search"

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        return read_cinii(document, "/ncid/")

    def describe(self, url: str, deadline: float = PAGE_DEADLINE) -> Record:
        url = self._own_url(url)
        return self._only(self._ask(f"{url}.rdf", self._application(), deadline), url)

    def search(self, query: str, page: int = 1, deadline: float = PAGE_DEADLINE) -> SearchPage:
        if not query.strip():  # the service answers 400
            return SearchPage(0, [])
        return self._opensearch({"q": query, "count": PAGE_SIZE, **self._paging(page)}, deadline)

    def find_isbn(self, isbn: str, deadline: float = PAGE_DEADLINE) -> list[Record]:
        return self._opensearch({"isbn": isbn}, deadline).records

    def _opensearch(self, params: dict[str, str | int], deadline: float) -> SearchPage:
        params = {**params, "format": "rss", **self._application()}
        return self._ask(self.base + self.search_path, params, deadline)

    def _paging(self, page: int) -> dict[str, int]:
        return {"p": page}

    def _application(self) -> dict[str, str]:
        return {"appid": self.options["appid"]} if "appid" in self.options else {}
