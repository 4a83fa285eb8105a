"""The first pass of an import: every record is read, and sorted under its book. Nothing is written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation import gettext as _

from shared.database import select
from shared.errors import InputError
from shared.records.batch import read_files
from shared.records.reading import Reading
from we_system.imports.book_urls import BookUrls, how_to_link_a_stub
from we_system.imports.options import Options, Progress
from we_system.imports.spool import Spool

_PLACES_NAMED = 5
_KNOWN = """SELECT k.key, m.id, m.status FROM catalogue_manifestationkey k
    JOIN catalogue_manifestation m ON m.id = k.manifestation_id WHERE k.key IN ({})"""


@dataclass(slots=True)
class Book:
    urls: tuple[str, ...]  # canonical; the first is the one to link to
    offsets: list[int] = field(default_factory=list)  # of its records in the spool


def key_of(url: str) -> str:
    """As shared.hubs.urls.url_key, for a URL that is canonical already."""
    return url.partition("://")[2]


def read_books(paths: Sequence[Path], options: Options, spool: Spool, progress: Progress) -> list[Book]:
    """In the order in which they first appear."""
    book_urls = BookUrls(options.stub)
    by_key: dict[str, Book] = {}
    books: list[Book] = []
    homeless: list[str] = []
    progress.step("reading")
    for record in read_files(paths, progress.problem, Reading(options.encoding)):
        progress.advance(1)
        try:
            urls = book_urls.of(record)
        except InputError as error:
            progress.problem(f"{record.place}: {error}")
            continue
        if not urls:
            homeless.append(record.place if len(homeless) < _PLACES_NAMED else "")
            continue
        book = next(filter(None, (by_key.get(key_of(url)) for url in urls)), None)
        if book is None:
            books.append(book := Book(tuple(urls)))
            by_key |= dict.fromkeys(map(key_of, urls), book)
        elif not (record.url or record.manifestation_id):
            first = spool.get(book.offsets[0])
            if first.as_stored() != record.as_stored():
                message = _("%(place)s: left out, because %(other)s has the same id")
                progress.problem(message % {"place": record.place, "other": first.place})
                continue
        book.offsets.append(spool.put(record))
    if homeless:
        _report_homeless(homeless, progress, is_all=not books)
    return books


def _report_homeless(places: list[str], progress: Progress, *, is_all: bool) -> None:
    shown = "; ".join(places[:_PLACES_NAMED]) + (" …" if len(places) > _PLACES_NAMED else "")
    message = _("Records left out because they have no hub URL: %(count)d (%(places)s).")
    message = f"{message % {'count': len(places), 'places': shown}} {how_to_link_a_stub()}"
    if is_all:
        raise InputError(message)
    progress.problem(message)


def known_books(books: Sequence[Book]) -> list[tuple[int, str] | None]:
    """The id and status of our link to each, where there is one."""
    keys = [key_of(url) for book in books for url in book.urls]
    found = {key: (pk, status) for key, pk, status in select(_KNOWN, keys)}
    return [next(filter(None, (found.get(key_of(url)) for url in book.urls)), None) for book in books]
