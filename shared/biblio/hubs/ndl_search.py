"""NDL Search, of the National Diet Library."""

import re
from typing import Any

from django.utils.translation import gettext as _

from shared.base.outbound import PAGE_DEADLINE
from shared.biblio.hubs.hub import PAGE_SIZE, Hub, SearchPage
from shared.biblio.hubs.ndl_formats import feed_record, rdf_record
from shared.biblio.hubs.sru_replies import read_sru
from shared.biblio.readers import markup
from shared.biblio.records.record import Record
from shared.biblio.urls import sites

_OWN_HOLDINGS = "iss-ndl-opac"
_LAST_RESULT = 500  # the service gives none after it


class NdlSearch(Hub):
    """The adapter for NDL Search."""

    label = "NDL Search"
    site = sites.NDL_SEARCH
    patience = 30.0

    def credit(self) -> str:
        provider = self.options.get("provider", _OWN_HOLDINGS)
        name = _("the holdings of the National Diet Library") if provider == _OWN_HOLDINGS else provider
        return _("This site uses the API of NDL Search (National Diet Library). Data: %(provider)s.") % {
            "provider": name
        }

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        if not isinstance(document, markup.Element):
            return None
        if markup.name_of(document) == "rss" and markup.first(document, "channel/totalResults"):
            records = [feed_record(item) for item in markup.children(document, "channel/item")]
            return SearchPage(markup.number(document, "channel/totalResults"), records)
        record = rdf_record(document)
        return SearchPage(1, [record]) if record else read_sru(document, rdf_record)

    def describe(self, url: str, deadline: float = PAGE_DEADLINE) -> Record:
        url = self._own_url(url)
        _start, kind, number = url.rsplit("/", 2)
        query = f"jpno={number}" if kind == "jpno" else f"itemno={number}"
        return self._only(self._sru(query, deadline), url)

    def search(self, query: str, page: int = 1, deadline: float = PAGE_DEADLINE) -> SearchPage:
        start = (page - 1) * PAGE_SIZE + 1
        if not query.strip() or start > _LAST_RESULT:
            return SearchPage(0, [])
        provider = self.options.get("provider", _OWN_HOLDINGS)
        params: dict[str, str | int] = {"any": query, "dpid": provider, "cnt": PAGE_SIZE, "idx": start}
        found = self._ask(f"{self.base}/api/opensearch", params, deadline)
        return SearchPage(min(found.total, _LAST_RESULT), found.records)

    def find_isbn(self, isbn: str, deadline: float = PAGE_DEADLINE) -> list[Record]:
        digits = re.sub("[^0-9X]", "", isbn)
        return self._sru(f"isbn={digits}", deadline).records if digits else []

    def _sru(self, query: str, deadline: float) -> SearchPage:
        params: dict[str, str | int] = {
            "operation": "searchRetrieve",
            "version": "1.2",
            "recordSchema": "dcndl",
            "onlyBib": "true",
            "maximumRecords": PAGE_SIZE,
            "query": query,
        }
        return self._ask(f"{self.base}/api/sru", params, deadline)
