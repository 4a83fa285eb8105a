"""The table of hub adapters. A new hub is one module and one line here."""

from collections.abc import Mapping, Sequence

from shared.base.errors import InputError
from shared.base.outbound import origin
from shared.biblio.hubs.cinii_books import CiniiBooks
from shared.biblio.hubs.cinii_research import CiniiResearch
from shared.biblio.hubs.hub import Hub
from shared.biblio.hubs.library_of_congress import LibraryOfCongress
from shared.biblio.hubs.ndl_search import NdlSearch
from shared.biblio.hubs.open_library import OpenLibrary
from shared.biblio.hubs.sru import Sru

ADAPTERS: dict[str, type[Hub]] = {
    "cinii-books": CiniiBooks,
    "cinii-research": CiniiResearch,
    "ndl-search": NdlSearch,
    "open-library": OpenLibrary,
    "sru": Sru,
    "loc": LibraryOfCongress,
}
_BY_HOST = {host: adapter for adapter in ADAPTERS.values() for host in adapter.site.hosts}


def hub_for(url: str, options: Mapping[str, str], other_hubs: Sequence[str] = ()) -> Hub:
    """The adapter named by the `adapter` option, else the one for the host, else CiNii's, whose shapes a stub serves."""
    found = origin(url)
    if found is None:
        raise InputError(f"{url!r} is not an http or https URL", field="url")
    name = options.get("adapter")
    if name and name not in ADAPTERS:
        raise InputError(f"there is no adapter {name!r}; choose from {', '.join(ADAPTERS)}", field="adapter")
    adapter = ADAPTERS[name] if name else _BY_HOST.get(found[1], CiniiBooks)
    return adapter(url, options, other_hubs)
