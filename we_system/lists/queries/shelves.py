"""The books that Works can be had in."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from shared.base.database import values_among
from shared.biblio.records.record import Record
from we_system.catalogue.models import Expression, Isbn, Manifestation
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import books_of, load_works
from we_system.catalogue.queries.volumes import volumes_of


class Book(NamedTuple):
    """A book's description, with its Works in the order of its contents."""

    record: Record
    work_ids: list[int]


def own_book_ids(work_ids: Collection[int]) -> dict[int, list[int]]:
    """Leaves out the Works that are in no book."""
    texts = sql.active_ids(Expression, by="work_id", among=work_ids)
    books = books_of([pk for ids in texts.values() for pk in ids])
    found = {work: sorted({book.id for pk in ids for book in books[pk]}) for work, ids in texts.items()}
    return {work: ids for work, ids in found.items() if ids}


def volume_ids(work_ids: Collection[int]) -> dict[int, list[int]]:
    return volumes_of(load_works(work_ids))


def book_ids_with_volumes(work_ids: Collection[int]) -> dict[int, list[int]]:
    """Gives each Work's own books, and then those of its volumes."""
    volumes = volume_ids(work_ids)
    own = own_book_ids({*work_ids, *(pk for ids in volumes.values() for pk in ids)})
    return {
        work: list(dict.fromkeys(book for pk in (work, *volumes.get(work, ())) for book in own.get(pk, ())))
        for work in work_ids
    }


def descriptions(book_ids: Iterable[int]) -> dict[int, Record]:
    return {pk: Record.from_stored(book.description) for pk, book in sql.described_books(book_ids).items()}


def books_by_isbn(isbns: Collection[str]) -> dict[str, list[Book]]:
    rows = Isbn.objects.filter(manifestation__status=Manifestation.ACTIVE)
    pairs = sorted(values_among(rows, "isbn", isbns, "manifestation_id", "isbn"))
    books, found = books_with_works({pk for pk, _isbn in pairs}), defaultdict[str, list[Book]](list)
    for pk, isbn in pairs:
        found[isbn] += [books[pk]] if pk in books else []
    return found


def books_with_works(ids: Collection[int]) -> dict[int, Book]:
    """Leaves out a book for which no Work is recorded."""
    contents = sql.contents(ids)
    return {
        pk: Book(record, list(dict.fromkeys(work for _text, work in contents[pk])))
        for pk, record in descriptions(ids).items()
        if contents[pk]
    }
