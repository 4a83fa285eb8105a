"""Reads all of a peer's Works in pages, and keeps our copy of them current with few requests."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

from django.utils import timezone

from shared.base.database import batches, exclusive
from shared.base.errors import RemoteBusy, RemoteMissing
from shared.base.transactions import write_transaction
from shared.changes.jobs import Progress
from shared.services.links import peers
from shared.services.links.models import Link
from we_system.catalogue.models import Cached, RemoteWork
from we_system.federation.models import PeerCatalogue
from we_system.federation.services import feeds, remote_works
from we_system.federation.services.remote_works import State, StateReader

WORKS_PER_PAGE = 500  # a Hikobae counts a page of 600 as costly
WORKS_PER_REFRESH = 100
_DEADLINE = 60.0
_MOST_WAITS, _USUAL_WAIT, _LONGEST_WAIT = 10, 5.0, 300.0
_SECONDS_BETWEEN_READINGS = 1800


def pages(link: Link, progress: Progress) -> Iterator[dict[str, State]]:
    """Yields the states of the peer's Works by their URLs, a page at a time. It writes nothing."""
    seen, state_of = set[str](), StateReader()
    for number in count(1):
        page = _patiently(link, {"page": number})
        if number == 1:
            progress.step("reading", page.count)
        new = {
            work.url: state_of(work) for work in page.works if work.url not in seen and link.holds(work.url)
        }
        seen.update(new)
        progress.advance(len(new))
        yield new
        if not new or not page.has_more:
            return


def _patiently(link: Link, parameters: Mapping[str, Any]) -> peers.PeerWorks:
    """Waits for as long as a busy peer asks, within reason."""
    for _ in range(_MOST_WAITS):
        try:
            return _listed(link, parameters)
        except RemoteBusy as busy:
            if (seconds := _USUAL_WAIT if busy.seconds is None else busy.seconds) > _LONGEST_WAIT:
                raise
            time.sleep(seconds)
    return _listed(link, parameters)


def _listed(link: Link, parameters: Mapping[str, Any]) -> peers.PeerWorks:
    also = {**parameters, **peers.in_full(link)}
    return peers.find_works(link, "query", "", limit=WORKS_PER_PAGE, deadline=_DEADLINE, also=also)


def read(link: Link, progress: Progress) -> Iterator[dict[str, State]]:
    """Yields the same pages, and keeps them as our copy of the peer's catalogue."""
    with exclusive(_lock_of(link)):
        yield from _read(link, progress)


def _lock_of(link: Link) -> str:
    return f"peer-catalogue-{link.pk}"


def _read(link: Link, progress: Progress) -> Iterator[dict[str, State]]:
    cached = RemoteWork.objects.filter(Cached.under(link.url))
    # First, so that the feed names whatever changes while the pages are read.
    with suppress(RemoteMissing, RemoteBusy):
        feeds.begin(link, cached)
    began = timezone.now()
    PeerCatalogue.objects.get_or_create(link=link)
    for page in pages(link, progress):
        remote_works.remember_all(page)
        yield page
    # These are gone, or have slipped between two pages. Asking for them tells which.
    cached.filter(fetched_at__lt=began, remote_state=Cached.PRESENT).update(due_at=Cached.AT_ONCE)
    PeerCatalogue.objects.filter(link=link).update(read_at=timezone.now())


def keep_a_copy(link: Link) -> None:
    """Reads the peer's catalogue without matching it."""
    for _page in read(link, Progress()):
        pass


def note_news(link: Link, items: Sequence[feeds.Item] | None) -> None:
    """Marks the Works that are new or whose books have changed. With no items, we cannot tell what we have missed."""
    catalogue = PeerCatalogue.objects.filter(link=link)
    if items is None:
        catalogue.update(read_at=None)
    elif items and catalogue.exists():
        works = (each for each in items if each.is_in(link, "works") and not each.is_gone)
        remote_works.watch({each.url for each in works})
        books = {each.url.partition("://")[2] for each in items if each.is_in(link, "manifestations")}
        for keys in batches(books):
            RemoteWork.objects.filter(books__key__in=keys).update(due_at=Cached.AT_ONCE)


class Refresher:
    """Keeps our copy of one peer's catalogue fresh, for the follower of its link."""

    def __init__(self) -> None:
        self._tried_at = float("-inf")

    def refresh(self, catalogue: PeerCatalogue, due: Sequence[RemoteWork]) -> list[RemoteWork]:
        """Fetches the due Works with one request, or else the whole catalogue again. Gives those that are left."""
        link = catalogue.link
        with exclusive(_lock_of(link), wait=False) as is_free:
            if not is_free or (catalogue.read_at is None and self._reads_again(link)) or not due:
                return []
            if (left := _by_numbers(link, due)) is not None:
                return left
            return [] if len(due) >= WORKS_PER_REFRESH and self._reads_again(link) else list(due)

    def _reads_again(self, link: Link) -> bool:
        """Reads all of it, unless that has been tried of late. A peer that fails half-way is thus left in peace."""
        if time.monotonic() < self._tried_at + _SECONDS_BETWEEN_READINGS:
            return False
        self._tried_at = time.monotonic()
        for _page in _read(link, Progress()):
            pass
        return True


def _by_numbers(link: Link, due: Sequence[RemoteWork]) -> list[RemoteWork] | None:
    """Gives the Works that the peer no longer lists and that ours refer to, or None if it cannot be asked so."""
    numbers = [each.remote_url.rpartition("/")[2] for each in due]
    if not peers.in_full(link) or not all(each.isdecimal() and len(each) < 19 for each in numbers):
        return None
    wanted, listed, state_of = (
        {each.remote_url for each in due},
        _listed(link, {"id": numbers}),
        StateReader(),
    )
    if not all(work.url in wanted for work in listed.works):  # an earlier release has passed `id` over
        return None
    remote_works.remember_all(found := {work.url: state_of(work) for work in listed.works})
    with write_transaction():
        missing = [each for each in due if each.remote_url not in found]
        unused = [each for each in missing if not remote_works.works_watching([each.remote_url])]
        RemoteWork.objects.filter(pk__in=[each.pk for each in unused]).delete()
    return [each for each in missing if each not in unused]
