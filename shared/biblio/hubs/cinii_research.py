"""CiNii Research, which takes over from CiNii Books and knows its records by NCID."""

import re
from typing import Any

from shared.base.outbound import PAGE_DEADLINE
from shared.biblio.hubs.cinii_books import CiniiBooks
from shared.biblio.hubs.cinii_formats import read_cinii
from shared.biblio.hubs.hub import PAGE_SIZE, SearchPage
from shared.biblio.records.record import Record
from shared.biblio.urls import sites
from shared.biblio.urls.canonical import canonical_or_empty


class CiniiResearch(CiniiBooks):
    label = "CiNii Research"
    site = sites.CINII_RESEARCH
    search_path = "/opensearch/v2/books"

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        return read_cinii(document, "/crid/")

    def find_equivalent(self, url: str, deadline: float = PAGE_DEADLINE) -> Record | None:
        match = re.search(r"/ncid/(\w+)$", canonical_or_empty(url))
        if match is None:
            return None
        found = self._opensearch({"ncid": match[1]}, deadline).records
        return next((record for record in found if record.identifiers.get("ncid") == match[1]), None)

    def _paging(self, page: int) -> dict[str, int]:
        return {"start": (page - 1) * PAGE_SIZE + 1}
