"""Which URLs a Manifestation has after an import. It gains better ones, and keeps those that still hold."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import known_record_url, url_key
from shared.changes.models import Entity
from we_system.catalogue.queries.sql import holders_of
from we_system.catalogue.services.descriptions import known_id
from we_system.imports.services.reading.book_urls import BookUrls, served_urls
from we_system.imports.services.reading.books import Book, Numbers


class StoredUrls(NamedTuple):
    """The URLs, numbers and description that a Manifestation has before an import."""

    ids: list[int]  # of the Manifestation, and of those that are merged into it now
    urls: list[str]  # its own first
    description: Record  # as the source last gave it
    numbers: Numbers
    keeps_its_url: bool  # a cataloguer or another source chose it


class Addresses:
    """Chooses the URLs for one batch of books."""

    def __init__(self, source: str, book_urls: BookUrls, books: Sequence[tuple[Book, Numbers]]) -> None:
        self._source, self._book_urls = source, book_urls
        self._keys: dict[str, str] = {}
        urls = (
            url
            for book, numbers in books
            for url in self._wanted(book, numbers) or [next(served_urls(source, book.identity))]
        )
        self._holders = {
            key: pk
            for key, (pk, status) in holders_of(map(self._key, urls)).items()
            if status == Entity.ACTIVE
        }

    def holder_of(self, book: Book) -> int:
        return next(filter(None, (self._holders.get(self._key(url)) for url in book.urls)), 0)

    def of_new(self, book: Book, numbers: Numbers) -> list[str]:
        """Gives a new book's own URL, and then its others."""
        urls = self._free(self._wanted(book, numbers), ()) or [self._free_served_url(book)]
        return self._claimed(book, urls)

    def of_known(self, book: Book, numbers: Numbers, present: StoredUrls) -> list[str]:
        in_opac = self._book_urls.in_opac
        before = present.description
        stated_before = [before.url, *before.other_urls] if before.url else []
        wanted = self._wanted(book, numbers)
        obsolete = set(
            map(self._key, in_opac(present.numbers.copy_ids) + (stated_before if book.urls else []))
        )
        obsolete -= set(map(self._key, wanted))
        first = present.urls[0]
        if not present.keeps_its_url:
            is_known = any(self._holders.get(self._key(url)) in present.ids for url in book.urls)
            is_made = not (
                first in stated_before or self._book_urls.is_at_a_hub(first) or known_record_url(first)
            )
            if book.urls and (self._key(first) in obsolete or not is_known):
                first = next(iter(self._free(book.urls, present.ids)), first)
            elif is_made and not book.urls and not self._book_urls.fits_the_opac(first):
                first = next(iter(self._free(in_opac(numbers.for_the_opac()), present.ids)), first)
        kept = [url for url in present.urls if self._key(url) not in obsolete]
        return self._claimed(book, [first, *self._free(wanted, present.ids)], kept)

    def _claimed(self, book: Book, urls: list[str], kept: Sequence[str] = ()) -> list[str]:
        """The description's URLs find the book without being listed."""
        described = (book.description.url, *book.description.other_urls)
        by_key: dict[str, str] = {}
        for url in (urls[0], *kept, *(url for url in urls[1:] if url not in described)):
            by_key.setdefault(self._key(url), url)
        for key in by_key:
            self._holders.setdefault(key, 0)
        return list(by_key.values())

    def _wanted(self, book: Book, numbers: Numbers) -> list[str]:
        return book.urls + book.stub_urls + self._book_urls.in_opac(numbers.for_the_opac())

    def _free(self, urls: Iterable[str], own_ids: Collection[int]) -> list[str]:
        return [
            url
            for url in urls
            if (key := self._key(url)) not in self._holders or self._holders[key] in own_ids
        ]

    def _free_served_url(self, book: Book) -> str:
        for url in served_urls(self._source, book.identity):
            was_asked = url in self._keys
            key = self._key(url)
            if key not in self._holders and (was_asked or not known_id([url])):
                break
        return url

    def _key(self, url: str) -> str:
        if url not in self._keys:
            self._keys[url] = url_key(url)
        return self._keys[url]
