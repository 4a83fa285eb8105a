"""What a search in the browser asks for: its address, and what the library and the reader have chosen beforehand."""

from typing import NamedTuple

from django.http import HttpRequest, QueryDict

from shared.services.links.models import Link
from we_system.catalogue.pages.own_library import own_library
from we_system.catalogue.queries.facets import HELD_BY

_KNOWN_TO_PEERS = {"query", "peer", "exact"}  # they do not know our facets
_OF_A_PLAIN_SEARCH = {"query", "exact", "page", "per_page"}


class SearchParameters(NamedTuple):
    """The parameters for `find_works`, with the reader's own library and whether they keep to it."""

    parameters: QueryDict
    own_library: str
    is_kept: bool


def search_parameters(request: HttpRequest) -> SearchParameters:
    parameters, library = request.GET.copy(), own_library(request)
    has_words = bool(parameters.get("query", "").strip())
    if has_words and not library and parameters.keys() <= _OF_A_PLAIN_SEARCH:
        parameters.setlist(
            "peer", [each.url for each in Link.of_kind(Link.PEER) if each.is_searched_by_default]
        )
    if asks_peers := has_words and parameters.get("peer"):
        for name in parameters.keys() - _KNOWN_TO_PEERS:
            del parameters[name]
    # Peers and authority URIs take no filter, and `held_by` outranks the reader's own library even if it is empty.
    takes_no_filter = asks_peers or parameters.get("authority_uri") or HELD_BY.parameter in parameters
    if is_kept := bool(library) and not takes_no_filter:
        parameters[HELD_BY.parameter] = library
    if not request.user.is_authenticated:
        parameters["for_readers"] = "1"
    return SearchParameters(parameters, library, is_kept)
