"""The keys by which peers' cached Works are looked up."""

from collections.abc import Iterable
from typing import Any

from shared.base import text
from shared.biblio.grouping.titles import parse_title
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import url_key
from we_system.catalogue.models import PeerBook

_LONGEST_TITLE = 100


def of_isbns(isbns: Iterable[str]) -> set[str]:
    return {f"isbn {each}" for each in isbns}


def of_titles(titles: Iterable[str]) -> set[str]:
    """Gives keys for the titles proper, which the editions and the volumes of a Work share."""
    return {f"title {text.key(parse_title(each).main)[:_LONGEST_TITLE]}" for each in set(titles) if each}


def of_book(urls: Iterable[str], isbns: Iterable[str]) -> set[str]:
    return set(map(url_key, urls)) | of_isbns(isbns)


def of_stored_book(book: dict[str, Any]) -> set[str]:
    return of_book(book["urls"], book["description"].get("isbns", ()))


def of_record(record: Record, urls: Iterable[str] = ()) -> set[str]:
    return of_book(urls, record.isbns) | of_titles([record.title, record.uniform_title])


def of_state(state: dict[str, Any]) -> set[str]:
    """The peer's own URL for each book is among them, since its feed names a corrected book and not its Work."""
    books = PeerBook.all_in(state)
    urls = [*(url for book in books for url in book.urls), *(each["url"] for each in state.get("books", ()))]
    titles = [
        state.get("title", ""),
        *(each["text"] for each in state.get("variant_titles", ())),
        *(title for book in books for title in (book.record.title, book.record.uniform_title)),
    ]
    return of_book(filter(None, urls), (isbn for book in books for isbn in book.record.isbns)) | of_titles(
        titles
    )
