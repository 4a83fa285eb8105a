"""Which other libraries hold a Work, as far as our copies of their Works say."""

from collections import defaultdict
from typing import NamedTuple

from shared.base.sequences import distinct
from shared.services.links.models import Link
from we_system.catalogue.models import PeerBook, RemoteWork
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.catalogue.queries.loading import WorkView

_EDITIONS_SHOWN = 5


class PeerHolding(NamedTuple):
    """A library that has the same Work in some edition."""

    library: str
    url: str  # of its Work
    editions: list[tuple[str, list[str]]]  # each with its shelves
    more_editions: int
    volume_count: int


def holdings_at_peers(work: WorkView) -> list[PeerHolding]:
    urls = [each.target_url for each in work.relations if each.type == SAME_AS and each.target_url]
    holdings = []
    for remote in RemoteWork.objects.filter(remote_url__in=urls) if urls else ():
        books, parts = remote.held_books, remote.state.get("parts", ())
        if (books or parts) and not remote.is_gone and (link := Link.holding(Link.PEER, remote.remote_url)):
            shelves = defaultdict[str, list[str]](list)
            for book in books:
                shelves[_edition(book)] += book.shelves
            editions = [(edition, distinct(its)) for edition, its in shelves.items() if edition]
            shown = editions[:_EDITIONS_SHOWN]
            holdings.append(
                PeerHolding(str(link), remote.remote_url, shown, len(editions) - len(shown), len(parts))
            )
    return sorted(holdings)


def _edition(book: PeerBook) -> str:
    record = book.record
    return " · ".join(
        filter(
            None,
            [record.manifestation_title or record.full_title, record.edition, record.publisher, record.date],
        )
    )
