"""The Library of Congress: an SRU server whose records have LCCN permalinks."""

from urllib.parse import urlsplit

from shared.biblio.hubs.sru import Sru
from shared.biblio.records.record import Record
from shared.biblio.urls import sites

_ENDPOINT = "https://lx2.loc.gov/sru/lcdb"


class LibraryOfCongress(Sru):
    """The adapter for the Library of Congress."""

    label = "Library of Congress"
    pause = 6.0
    site = sites.LIBRARY_OF_CONGRESS
    defaults = Sru.defaults | {"schema": "mods", "id_index": "bath.lccn"}

    def _endpoint(self) -> str:
        """A link to its former address, on port 210, leads here too."""
        return _ENDPOINT if urlsplit(self.url).hostname in self.site.hosts else self.url

    def _template(self) -> str:
        return f"{self.base}/{{id}}"

    def _number_of(self, record: Record) -> str:
        return record.identifiers.get("lccn", "")
