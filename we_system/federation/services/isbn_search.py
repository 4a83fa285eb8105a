"""Asks a public hub, a book at a time, about the books that have an ISBN and no URL at any such hub."""

import hashlib
import json
import time
from datetime import timedelta

from django.utils import timezone

from shared.base.errors import NotAskedNow, RemoteError
from shared.base.outbound import BACKGROUND_DEADLINE
from shared.biblio.hubs.hub import Hub
from shared.biblio.records.record import Record
from shared.services.links.models import Link
from we_system.catalogue.models import Isbn, Manifestation
from we_system.federation.models import IsbnQuestion
from we_system.federation.services import identifying

ASK_AGAIN_AFTER = timedelta(days=90)
ROUND_SECONDS = 24 * 3600  # between two looks through the whole catalogue
MAX_BACK_OFF_SECONDS = 3600
TRIES = 5  # of one book, before the next has its turn
MAX_ISBNS = 5
_BATCH = 500
_COMPARED = ("isbns", "title", "manifestation_title", "volume", "creators", "contributors", "date", "edition")


class IsbnSearch:
    """Walks the table of ISBNs, to whose end a new or a changed book's rows are added."""

    def __init__(self, link: Link, hub: Hub) -> None:
        self.link, self.hub = link, hub
        self._position = self._failures = 0
        self._round_began = self._not_before = time.monotonic()

    def step(self) -> bool:
        """Asks about one book at most, and returns whether more may be waiting."""
        if time.monotonic() < self._not_before:
            return False
        rows = Isbn.objects.filter(pk__gt=self._position).order_by("pk")
        batch = list(rows.values_list("pk", "manifestation_id")[:_BATCH])
        if not batch and time.monotonic() > self._round_began + ROUND_SECONDS:
            self._position, self._round_began = 0, time.monotonic()
        waiting = self._waiting({pk for _position, pk in batch}) if batch else {}
        for position, pk in batch:
            if pk in waiting:
                try:
                    answered = self._ask(waiting[pk])
                except NotAskedNow:
                    return False
                if answered or self._failures % TRIES == 0:
                    self._position = position
                return answered
            self._position = position
        return bool(batch)

    def _waiting(self, ids: set[int]) -> dict[int, Manifestation]:
        recent = IsbnQuestion.objects.filter(link=self.link, asked_at__gt=timezone.now() - ASK_AGAIN_AFTER)
        asked = dict(recent.filter(manifestation__in=ids).values_list("manifestation_id", "fingerprint"))
        hubs = identifying.public_hubs()
        return {
            book.pk: book
            for book in Manifestation.objects.active().filter(pk__in=ids)
            if asked.get(book.pk) != _fingerprint(book) and not identifying.is_at_a_hub(book, hubs)
        }

    def _ask(self, book: Manifestation) -> bool:
        found: list[Record] = []
        try:
            for isbn in book.description["isbns"][:MAX_ISBNS]:
                try:
                    found += self.hub.find_isbn(isbn, max(BACKGROUND_DEADLINE, self.hub.deadline))
                finally:
                    time.sleep(self.hub.pause)
        except NotAskedNow:
            raise
        except RemoteError as error:
            self._failures += 1
            self._not_before = time.monotonic() + min(2**self._failures, MAX_BACK_OFF_SECONDS)
            self.link.record_health(error)
            return False
        self._failures = 0
        self.link.record_health()
        identifying.identify(book, self.hub, found)
        if Link.objects.filter(pk=self.link.pk).exists():
            answer = {"fingerprint": _fingerprint(book), "asked_at": timezone.now()}
            IsbnQuestion.objects.update_or_create(link=self.link, manifestation=book, defaults=answer)
        return True


def _fingerprint(book: Manifestation) -> str:
    facts = json.dumps([book.description.get(name) for name in _COMPARED], sort_keys=True)
    return hashlib.blake2b(facts.encode(), digest_size=16).hexdigest()
