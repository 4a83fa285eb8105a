"""What CiNii Books and CiNii Research have in common."""

from typing import ClassVar

from shared.base.outbound import PAGE_DEADLINE
from shared.biblio.hubs.hub import PAGE_SIZE, Hub, SearchPage
from shared.biblio.records.record import Record


class Cinii(Hub):
    """The base of the adapters for CiNii's two services."""

    search_path: ClassVar[str]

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
