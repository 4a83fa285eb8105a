"""Finds the rows of a list in our copies of peers' catalogues."""

from collections import defaultdict
from collections.abc import Sequence

from shared.biblio.grouping.profiles import profile_of
from shared.biblio.records.record import Record
from shared.services.links.models import Link
from we_system.federation.models import PeerCatalogue
from we_system.federation.queries import lookup_keys, their_works
from we_system.federation.queries.their_works import TheirWork
from we_system.lists.services import editions
from we_system.lists.services.finding import has_its_title
from we_system.lists.services.likeness import best_fit
from we_system.matching.queries.work_profiles import profiles_of


def unread_peers() -> list[Link]:
    """Gives the peers of whose catalogue we have no copy."""
    read = set(PeerCatalogue.objects.exclude(read_at=None).values_list("link_id", flat=True))
    return [link for link in Link.of_kind(Link.PEER) if link.pk not in read]


def held_at_peers(rows: Sequence[Record]) -> dict[int, str]:
    """Gives a Work's URL by the index of each row that a peer surely holds, in any edition."""
    if not (peers := Link.of_kind(Link.PEER)):
        return {}
    keys, having = list(map(lookup_keys.of_record, rows)), defaultdict(set)
    for key, url in their_works.having_keys(peers, set[str]().union(*keys)):
        having[key].add(url)
    cached = their_works.cached(set[str]().union(*having.values()))
    works = {url: work for url, work in cached.items() if work.books or work.parts}
    found = {}
    for at, row in enumerate(rows):
        urls = sorted({url for key in keys[at] for url in having[key] if url in works})
        # Peer by peer, since two libraries' Works for one row are no rivals.
        each_peers = (_among(row, {url: works[url] for url in urls if peer.holds(url)}) for peer in peers)
        if url := next(filter(None, each_peers), ""):
            found[at] = url
    return found


def _among(row: Record, works: dict[str, TheirWork]) -> str:
    for url, work in works.items():
        with_isbn = (book.record for book in work.books if not set(row.isbns).isdisjoint(book.record.isbns))
        if any(not row.title or has_its_title(row, book) for book in with_isbn):
            return url
    urls = list(works) if row.title else []

    def is_confirmed(at: int) -> bool:
        books = works[urls[at]].books
        return editions.names_an_edition(row) and any(
            editions.is_its_edition(row, each.record) for each in books
        )

    candidates = [(at, profile) for at, url in enumerate(urls) for profile in profiles_of(works[url].facts)]
    fit = best_fit(profile_of(row), candidates, is_confirmed) if candidates else None
    return urls[fit.work_id] if fit and fit.is_sure else ""
