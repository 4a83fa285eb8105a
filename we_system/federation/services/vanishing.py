"""A hub that has closed or moved answers 404 for every book. That is the hub's fault, and orphans nothing."""

import random
import time

from django.db.models import Max, QuerySet

from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.biblio.hubs.hub import Hub
from shared.biblio.records.record import Record
from we_system.catalogue.models import Cached, Manifestation
from we_system.catalogue.services.descriptions import pause_for

WITNESSES = 3


class Vanished(RemoteUnavailable):
    """So many of a hub's books are missing that the hub itself must be at fault."""


def describe_or_doubt(
    hub: Hub, book: Manifestation, of_hub: QuerySet[Manifestation], deadline: float
) -> Record:
    try:
        return hub.describe(book.remote_url, deadline)
    except RemoteMissing as missing:
        is_named_by_its_feed = book.due_at == Cached.AT_ONCE
        witnesses = [] if is_named_by_its_feed or book.is_gone else _witnesses(of_hub.exclude(pk=book.pk))
        if len(witnesses) == WITNESSES and not any(_is_there(hub, url, deadline) for url in witnesses):
            raise Vanished(
                f"{hub.label} says of every book that it has no such record. The service may have retired or moved"
            ) from missing
        raise


def _witnesses(others: QuerySet[Manifestation]) -> list[str]:
    """Books that it has described come first. They are drawn far apart, since a whole series can go at once."""
    last = others.aggregate(last=Max("pk"))["last"] or 0
    urls: list[str] = []
    for state in (Cached.PRESENT, Cached.UNKNOWN):
        while len(urls) < WITNESSES:
            left = others.filter(remote_state=state).exclude(remote_url__in=urls).order_by("pk")
            if not (found := left.filter(pk__gte=random.randint(0, last)).first() or left.first()):
                break
            urls.append(found.remote_url)
    return urls


def _is_there(hub: Hub, url: str, deadline: float) -> bool:
    time.sleep(pause_for(hub))
    try:
        return bool(hub.describe(url, deadline))
    except RemoteMissing:
        return False
