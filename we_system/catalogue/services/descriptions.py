"""Asking hubs about Manifestations, and keeping what they say."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.errors import InputError, NotLinked, RemoteError
from shared.base.outbound import PAGE_DEADLINE
from shared.biblio.hubs.hub import Hub
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty, canonical_url, url_key
from shared.changes.editing import editing
from shared.changes.models import Change, Entity
from shared.services.links.asking import answer_from
from shared.services.links.hubs import ask_hubs, linked_hubs
from shared.services.links.models import Link
from we_system.catalogue.models import Cached, Manifestation, Work
from we_system.catalogue.queries.loading import work_ids_in
from we_system.catalogue.queries.sql import holders_of
from we_system.catalogue.services.lookup_tables import write_manifestation_keys


@dataclass
class Book:
    """A hub URL, with what its hub said just now, if it was asked."""

    url: str
    record: Record | None = None
    error: RemoteError | None = None

    @property
    def urls(self) -> list[str]:
        """The hub's own choice first, which differs from `url` after a redirect."""
        heard = [self.record.url, self.url, *self.record.other_urls] if self.record else [self.url]
        return list(dict.fromkeys(filter(None, map(canonical_or_empty, heard))))


def hub_holding(url: str, hubs: dict[Link, Hub]) -> Link | None:
    return next((link for link, hub in hubs.items() if hub.record_url(url)), None)


def checked_url(url: str, hubs: dict[Link, Hub], field: str = "manifestation_url") -> str:
    try:
        canonical = canonical_url(url)
    except InputError as error:
        raise InputError(error, field=field) from error
    return next(filter(None, (hub.record_url(canonical) for hub in hubs.values())), canonical)


def look_up(
    urls: Iterable[str], deadline: float = PAGE_DEADLINE, *, even_if_known: bool = False
) -> list[Book]:
    """Asks the hubs at once. A book that cannot be described now can be linked all the same."""
    hubs = linked_hubs()
    books = [Book(checked_url(url, hubs)) for url in urls]
    wanted = {
        book.url: hub_holding(book.url, hubs) for book in books if even_if_known or not known_id([book.url])
    }
    results = ask_hubs(
        {url: (hubs[link], "describe", (url,)) for url, link in wanted.items() if link}, deadline
    )
    for book in books:
        if link := wanted.get(book.url):
            answer = answer_from(link, results[book.url])
            book.record, book.error = answer.value, answer.error
        elif book.url in wanted:
            book.error = NotLinked(_("No linked hub has records at this URL."))
    return books


def known_id(urls: Iterable[str], *, deleted_too: bool = False) -> int | None:
    """The Manifestation at the first of the URLs that we know."""
    keys = [url_key(url) for url in urls]
    found = {
        key: pk for key, (pk, status) in holders_of(keys).items() if deleted_too or status == Entity.ACTIVE
    }
    return next((found[key] for key in keys if key in found), None)


def known_link(urls: Iterable[str]) -> Manifestation | None:
    return Manifestation.objects.get(pk=pk) if (pk := known_id(urls)) else None


def served_url(name: str) -> str:
    return f"{settings.BASE_URL}/books/{name}"


def served_book(name: str) -> Manifestation:
    return Manifestation.find(pk=known_id([served_url(name)], deleted_too=True) or 0)


def find_id(url: str) -> int | None:
    """Finds the id as known_id does, and also under the URL that another hub has for it, if this URL's hub can say."""
    if found := known_id([checked_url(url, {})]):
        return found
    hubs = {
        link: hub
        for link, hub in linked_hubs().items()
        if type(hub).find_equivalent is not Hub.find_equivalent
    }
    return known_id(look_up([url])[0].urls) if hub_holding(url, hubs) else None


def cache_columns(record: Record) -> dict[str, Any]:
    return {"title": record.manifestation_title or record.full_title, "description": record.as_stored()}


def _is_another_record(asked_url: str, answer: Record) -> bool:
    """A URL by another kind of number, such as an ISBN, leads to the record without having been merged."""
    keys = [url_key(url) for url in map(canonical_or_empty, [answer.url, *answer.other_urls]) if url]
    asked = url_key(asked_url)
    return bool(keys) and asked not in keys and asked.rpartition("/")[0] == keys[0].rpartition("/")[0]


def remember(manifestation: Manifestation, result: Record | RemoteError) -> None:
    """Stores a hub's answer, and tells the followers if it is news."""
    if isinstance(result, RemoteError):
        columns = manifestation.after_error(result)
    else:
        moved_to = result.url if _is_another_record(manifestation.remote_url, result) else ""
        columns = cache_columns(result) | Manifestation.after_answer(moved_to)
    is_or_was_gone = manifestation.is_gone or columns.get("remote_state") in (Cached.MISSING, Cached.MOVED)
    with editing("", Change.REFRESH) as editor:
        Manifestation.objects.filter(pk=manifestation.pk, remote_url=manifestation.remote_url).update(
            **columns
        )
        if manifestation.differs_from(columns):
            write_manifestation_keys([manifestation.pk])
            editor.touch(Manifestation, [manifestation.pk])
            editor.touch(Work, work_ids_in(manifestation.pk) if is_or_was_gone else [])


def pause_for(hub: Hub) -> float:
    """Between requests made in a row."""
    return 0.05 if hub.is_stub else hub.pause
