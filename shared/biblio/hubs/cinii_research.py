"""CiNii Research, which takes over from CiNii Books and knows its records by NCID."""

import re
import time
from typing import Any

from shared.base.errors import RemoteUnavailable
from shared.base.outbound import PAGE_DEADLINE, Reply
from shared.biblio.hubs.cinii import Cinii
from shared.biblio.hubs.cinii_formats import read_cinii
from shared.biblio.hubs.hub import PAGE_SIZE, SearchPage
from shared.biblio.records.record import Record
from shared.biblio.urls import sites
from shared.biblio.urls.canonical import canonical_or_empty


class CiniiResearch(Cinii):
    """The adapter for CiNii Research."""

    label = "CiNii Research"
    site = sites.CINII_RESEARCH
    search_path = "/opensearch/v2/books"

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        return read_cinii(document, "/crid/")

    def describe(self, url: str, deadline: float = PAGE_DEADLINE, ncid: str = "") -> Record:
        """Describes a book. CiNii's firewall may answer for a record with a challenge, while its search still answers."""
        url, ends_at = self._own_url(url), time.monotonic() + deadline
        reply = self._fetch(f"{url}.rdf", self._application(), deadline, any_status_from="/crid/")
        try:
            return self.described_by(reply)
        except RemoteUnavailable:
            criterion: dict[str, str | int] = {"ncid": ncid} if ncid else {"q": url.rpartition("/")[2]}
            for record in self._opensearch(criterion, ends_at - time.monotonic()).records:
                if self.record_url(record.url) == url:
                    return record
            raise

    def described_by(self, reply: Reply) -> Record:
        return self._only(self._page(self._parsed(reply.checked())), self.record_url(reply.url) or reply.url)

    def find_equivalent(self, url: str, deadline: float = PAGE_DEADLINE) -> Record | None:
        match = re.search(r"/ncid/(\w+)$", canonical_or_empty(url))
        if match is None:
            return None
        found = self._opensearch({"ncid": match[1]}, deadline).records
        return next((record for record in found if record.identifiers.get("ncid") == match[1]), None)

    def _paging(self, page: int) -> dict[str, int]:
        return {"start": (page - 1) * PAGE_SIZE + 1}
