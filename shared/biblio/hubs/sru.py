"""Any SRU server that answers in MARCXML or MODS. It is linked by the URL of its database."""

import re
from typing import Any, ClassVar
from urllib.parse import quote, unquote, urlencode

from shared.base.errors import InputError
from shared.base.outbound import PAGE_DEADLINE
from shared.base.sequences import distinct
from shared.biblio.hubs.hub import PAGE_SIZE, Hub, SearchPage
from shared.biblio.hubs.sru_replies import cql_term, read_sru
from shared.biblio.readers.xml_files import element_record
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty

_ID = "{id}"
_PLACEHOLDER = "0ID0"  # stands for the id while a template is canonicalised


class Sru(Hub):
    """The adapter for any SRU server."""

    label = "SRU"
    defaults: ClassVar[dict[str, str]] = {
        "schema": "marcxml",
        "version": "1.1",
        "id_index": "rec.id",
        "isbn_index": "bath.isbn",
    }

    @classmethod
    def read(cls, document: Any) -> SearchPage | None:
        return read_sru(document, element_record)

    def record_url(self, url: str) -> str | None:
        number = self._number_in(url)
        return self._url_of(number) if number else None

    def describe(self, url: str, deadline: float = PAGE_DEADLINE) -> Record:
        url = self._own_url(url)
        page = self._retrieve(f"{self._option('id_index')}={cql_term(self._number_in(url))}", 1, deadline)
        # An index may match more loosely than by the whole number.
        return self._only(SearchPage(1, [record for record in page.records if record.url == url]), url)

    def search(self, query: str, page: int = 1, deadline: float = PAGE_DEADLINE) -> SearchPage:
        words = " and ".join(map(cql_term, query.split()))
        return self._retrieve(words, page, deadline) if words else SearchPage(0, [])

    def find_isbn(self, isbn: str, deadline: float = PAGE_DEADLINE) -> list[Record]:
        return self._retrieve(f"{self._option('isbn_index')}={cql_term(isbn)}", 1, deadline).records

    def _option(self, name: str) -> str:
        return self.options.get(name) or self.defaults[name]

    def _parameters(self, query: str) -> dict[str, str | int]:
        return {
            "operation": "searchRetrieve",
            "version": self._option("version"),
            "recordSchema": self._option("schema"),
            "query": query,
        }

    def _endpoint(self) -> str:
        return self.url

    def _retrieve(self, query: str, page: int, deadline: float) -> SearchPage:
        paging = {"startRecord": (page - 1) * PAGE_SIZE + 1, "maximumRecords": PAGE_SIZE}
        return self._ask(self._endpoint(), {**self._parameters(query), **paging}, deadline)

    def _template(self) -> str:
        """The `record_url` option, such as an OPAC's permalink; else the request that fetches the record."""
        request = f"{self.url}?{urlencode(self._parameters(self._option('id_index') + '='))}{_ID}"
        template = self.options.get("record_url") or request
        if _ID not in template:
            raise InputError(f"the record_url of {self.url} must hold {_ID}", field="record_url")
        return template

    def _number_of(self, record: Record) -> str:
        return record.id

    def _url_of(self, number: str) -> str:
        return canonical_or_empty(self._template().replace(_ID, quote(number, safe="")))

    def _number_in(self, url: str) -> str:
        before, _, after = self._url_of(_PLACEHOLDER).partition("://")[2].partition(_PLACEHOLDER)
        match = re.fullmatch(
            rf"https?://{re.escape(before)}([^/?&]+){re.escape(after)}", canonical_or_empty(url)
        )
        return unquote(match[1]) if match else ""

    def _rebased(self, record: Record) -> Record:
        if number := self._number_of(record):
            record.url, *record.other_urls = distinct(
                [self._url_of(number), record.url, *record.other_urls]
            ) or [""]
        return record
