"""Keeps our copies of other systems' records fresh. Each link has a thread, so one that hangs delays no other."""

import logging
import threading
import time
from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from typing import Any

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from shared.base import request_context
from shared.base.database import exclusive
from shared.base.errors import NotAskedNow, RemoteBusy, RemoteError, RemoteMissing, RemoteUnavailable
from shared.base.outbound import BACKGROUND_DEADLINE
from shared.biblio.urls.canonical import canonical_or_empty, url_key
from shared.changes.models import Cursor
from shared.services.links import peers, sc_client
from shared.services.links.hubs import linked_hubs
from shared.services.links.models import Link
from we_system.catalogue.models import Cached, Manifestation, RemoteWork, ThemaLink
from we_system.catalogue.queries.loading import books_of, load_works
from we_system.catalogue.services import descriptions, themata
from we_system.federation.models import PeerCatalogue
from we_system.federation.services import feeds, peer_catalogues, peer_decisions, remote_works
from we_system.federation.services.isbn_search import IsbnSearch
from we_system.federation.services.vanishing import Vanished, describe_or_doubt

logger = logging.getLogger(__name__)
POLL_SECONDS = 1.5
REFRESH_SECONDS = 2.0  # of refreshing between two looks at the feed
FEED_RETRY_SECONDS = 600
BACK_OFF_SECONDS = 15
VANISHED_RETRY_SECONDS = 600
WITHOUT_FEED = timedelta(hours=1)  # how often a peer or SC system with no feed is asked again
MAX_BOOKS_TO_ASK_ABOUT = 10
_DUE_AT_A_TIME = peer_catalogues.WORKS_PER_REFRESH
_threads: dict[int, threading.Thread] = {}


class Follower:
    """Follows one linked system, and refreshes our cached records of it."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.hub = linked_hubs().get(link)
        self._feed_pages: set[str] = set()  # read since the feed's end was last reached
        self._has_feed = self.hub is None or self.hub.is_stub
        # In the hub's own thread, so that its pause holds between all the requests that it gets.
        self._isbn_search = IsbnSearch(link, self.hub) if self.hub and not self._has_feed else None
        self._has_new_decisions, self._has_its_catalogue = True, False
        self._refresher, self._decisions_not_before = peer_catalogues.Refresher(), float("-inf")
        self._feed_missing_until = self._reported_at = self._not_before = float("-inf")

    def cached(self) -> "QuerySet[Any]":
        base = self.hub.base if self.hub else self.link.url
        model: Any = {Link.HUB: Manifestation, Link.PEER: RemoteWork, Link.SC: ThemaLink}[self.link.kind]
        found = model.objects.active() if self.hub else model.objects
        if self.hub and base == self.hub.site.home:
            return found.filter(host__in=self.hub.site.hosts)
        return found.filter(Cached.under(base))

    def step(self) -> bool:
        """Returns whether more is waiting."""
        if time.monotonic() < self._not_before:
            return False
        try:
            self._read_feed()
            due = list(self.cached().filter(due_at__lte=timezone.now()).order_by("due_at")[:_DUE_AT_A_TIME])
            singly = self._catch_up_with_the_peer(due) if self.link.kind == Link.PEER else due
        except RemoteError as error:
            if isinstance(error, RemoteBusy | feeds.FeedLoops):
                self._not_before = time.monotonic() + (getattr(error, "seconds", None) or BACK_OFF_SECONDS)
            self.link.record_health(error)
            return False
        if self.hub:
            self.hub.other_hubs = [link.url for link in linked_hubs()]
        ends_at = time.monotonic() + REFRESH_SECONDS
        for item in singly:
            failure = self._refresh(item)
            if isinstance(failure, NotAskedNow):
                return False
            if isinstance(failure, Vanished):
                self._not_before = time.monotonic() + VANISHED_RETRY_SECONDS
            self.link.record_health(failure or "")
            time.sleep(descriptions.pause_for(self.hub) if self.hub else 0)
            if failure or time.monotonic() > ends_at:
                return failure is None
        if self._isbn_search:
            self._isbn_search.link = self.link
            return self._isbn_search.step()
        return False

    def _catch_up_with_the_peer(self, due: list[Any]) -> list[Any]:
        """Gives those of the due Works that need a request of their own."""
        if self._has_new_decisions and time.monotonic() >= max(
            self._feed_missing_until, self._decisions_not_before
        ):
            self._decisions_not_before = (
                time.monotonic() + BACK_OFF_SECONDS
            )  # if this fails, the rest goes on
            peer_decisions.read(self.link)
            self._has_new_decisions, self._decisions_not_before = False, float("-inf")
        catalogue = PeerCatalogue.objects.filter(link=self.link).first()
        self._has_its_catalogue = catalogue is not None
        return self._refresher.refresh(catalogue, due) if catalogue else due

    def _note_news(self, items: Sequence[feeds.Item] | None) -> None:
        if self.link.kind == Link.PEER:
            peer_catalogues.note_news(self.link, items)
            self._has_new_decisions |= items is None or any(
                each.is_in(self.link, "decisions") for each in items
            )

    def _read_feed(self) -> None:
        if not self._has_feed or time.monotonic() < self._feed_missing_until:
            return
        try:
            at_end = feeds.read_feed(self.link, self.cached(), self._feed_pages, self._note_news)
        except RemoteMissing:
            self._feed_missing_until = time.monotonic() + FEED_RETRY_SECONDS
            if self.hub is None:
                self.cached().filter(fetched_at__lt=timezone.now() - WITHOUT_FEED).update(
                    due_at=timezone.now()
                )
            return
        self.link.record_health()
        if at_end and time.monotonic() - self._reported_at > 10:
            Cursor.move(f"{self.link.kind}:{self.link.pk}", 0)
            self._reported_at = time.monotonic()

    def _refresh(self, item: Any) -> RemoteError | None:
        if self.hub:
            fetch, remember = partial(describe_or_doubt, self.hub, item, self.cached()), descriptions.remember
        elif self.link.kind == Link.SC:
            fetch, remember = partial(sc_client.fetch, self.link, item.remote_url), themata.remember  # type: ignore[arg-type,assignment]
        else:
            fetch, remember = partial(peers.fetch_work, self.link, item.remote_url), remote_works.remember  # type: ignore[arg-type,assignment]
        try:
            result: Any = fetch(max(BACKGROUND_DEADLINE, self.hub.deadline if self.hub else 0))
            details = [self._books_elsewhere(item, result)] if self.link.kind == Link.PEER else []
        except NotAskedNow as error:
            return error
        except RemoteError as error:
            remember(item, error)
            return error if isinstance(error, RemoteUnavailable) else None
        remember(item, result, *details)
        return None

    def _books_elsewhere(self, remote: RemoteWork, work: peers.PeerWork) -> dict[str, list[str]]:
        """The peer's Works for books that we have under this Work and it has not."""
        if work.manifestation_urls is None or self._has_its_catalogue:
            return {}
        ours = load_works(list(remote_works.works_watching([remote.remote_url])))
        books = books_of(pk for each in ours for pk in each.expression_ids)
        theirs = set(map(url_key, filter(canonical_or_empty, work.manifestation_urls)))
        missing = sorted(
            {book.url for each in books.values() for book in each if url_key(book.url) not in theirs}
        )
        found = {
            url: peers.find_works(self.link, "manifestation_url", url).works
            for url in missing[:MAX_BOOKS_TO_ASK_ABOUT]
        }
        return {url: [each.url for each in works] for url, works in found.items() if works}


def _follow(link: Link) -> None:
    """Follows the link until the link is changed or removed."""
    request_context.activate(request_context.RequestContext("background"))
    try:
        with exclusive(f"follow-{link.pk}", wait=False) as held:
            follower = Follower(link)
            while (
                held
                and (current := Link.objects.filter(pk=link.pk).first())
                and (current.url, current.options) == (link.url, link.options)
            ):
                follower.link = current
                request_context.current().requested_urls.clear()
                if not follower.step():
                    time.sleep(POLL_SECONDS)
    except Exception:
        logger.exception("Following %s failed and will start again", link.url)
        time.sleep(5)
    finally:
        connection.close()


def keep_following() -> None:
    for link in Link.objects.filter(kind__in=(Link.HUB, Link.PEER, Link.SC)):
        if link.pk not in _threads or not _threads[link.pk].is_alive():
            _threads[link.pk] = threading.Thread(target=_follow, args=[link], daemon=True)
            _threads[link.pk].start()
