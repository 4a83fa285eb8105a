"""CiNii Books, and the hub stub, which serves the same shapes."""

import time
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import RemoteUnavailable
from shared.base.outbound import PAGE_DEADLINE
from shared.base.sequences import distinct
from shared.biblio.hubs.cinii import Cinii
from shared.biblio.hubs.cinii_formats import read_cinii
from shared.biblio.hubs.cinii_research import CiniiResearch
from shared.biblio.hubs.hub import Retirement, SearchPage
from shared.biblio.records.record import Record
from shared.biblio.urls import sites

ASSURED_UNTIL = date(2027, 3, 31)


class CiniiBooks(Cinii):
    """The adapter for CiNii Books and for the hub stub."""

    label = "CiNii Books"
    site = sites.CINII_BOOKS
    search_path = "/books/opensearch/search"

    @property
    def is_stub(self) -> bool:
        return self.base != self.site.home

    def retirement(self) -> Retirement | None:
        if self.is_stub:
            return None
        advice = _("CiNii Books is assured only until March 2027. Link CiNii Research, and run move_hub.")
        return Retirement(date.today() > ASSURED_UNTIL, advice)

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        # After a redirect to CiNii Research, the reply is that service's.
        return read_cinii(document, "/ncid/") or read_cinii(document, "/crid/")

    def describe(self, url: str, deadline: float = PAGE_DEADLINE) -> Record:
        url, ends_at = self._own_url(url), time.monotonic() + deadline
        reply = self._fetch(f"{url}.rdf", self._application(), deadline, any_status_from="/crid/")
        base, is_moved, _rest = reply.url.partition("/crid/")
        if not is_moved:
            return self._only(self._page(self._parsed(reply)), url)
        successor = CiniiResearch(base, self.options)
        try:
            record = successor.described_by(reply)
        except RemoteUnavailable:
            record = successor.describe(reply.url, ends_at - time.monotonic(), ncid=url.rpartition("/")[2])
        record.url, record.other_urls = (
            url,
            [each for each in distinct([record.url, *record.other_urls]) if each != url],
        )
        return record
