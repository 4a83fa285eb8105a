"""The Library of Congress: an SRU server whose records have LCCN permalinks."""

from urllib.parse import urlsplit

from shared.biblio.hubs.sru import Sru
from shared.biblio.records.record import Record
from shared.biblio.urls import sites

_ENDPOINT = "http://lx2.loc.gov:210/LCDB"


class LibraryOfCongress(Sru):
    label = "Library of Congress"
    pause = 6.0
    site = sites.LIBRARY_OF_CONGRESS
    defaults = Sru.defaults | {"schema": "mods", "id_index": "bath.lccn"}

    def _endpoint(self) -> str:
        return _ENDPOINT if urlsplit(self.url).hostname == "lccn.loc.gov" else self.url

    def _template(self) -> str:
        return f"{self.base}/{{id}}"

    def _number_of(self, record: Record) -> str:
        return record.identifiers.get("lccn", "")
