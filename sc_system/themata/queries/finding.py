"""Search and type-ahead: notations that begin with the query, then labels and readings."""

from collections.abc import Sequence

from sc_system.themata.models import Scheme, Thema, notations
from sc_system.themata.queries import addresses
from shared.services.search.hits import Hits, search

# When a query is both a notation and a word, this many of the word's hits follow the notations.
MAX_HITS_AFTER_NOTATIONS = 1000


def _notations_beginning(query: str, scheme: Scheme | None) -> list[int]:
    key = notations.key(query)
    found = Thema.objects.active().filter(notation_key__gte=key, notation_key__lt=f"{key}g")
    # Filtered here, or the database would choose the scheme's index and read the whole scheme.
    rows = found.order_by("notation_key").values_list("pk", "scheme_id")
    return [pk for pk, scheme_id in rows if scheme is None or scheme_id == scheme.pk]


def find(query: str, scheme: Scheme | None = None) -> Sequence[int] | Hits:
    """Ids, best first."""
    query = query.strip()
    hits = search(Thema, query, [[f"scheme:{scheme.pk}"]] if scheme else [], typing=True)
    if not query:
        return hits
    if "://" in query and (named := addresses.ids_by_url([query])):
        return list(named.values())
    if by_notation := _notations_beginning(query, scheme):
        return list(dict.fromkeys([*by_notation, *hits[:MAX_HITS_AFTER_NOTATIONS]]))
    if len(hits):
        return hits
    # A built number, perhaps with its caption after it.
    return [thema.pk for thema in addresses.nearest_class(query.split()[0], scheme)]
