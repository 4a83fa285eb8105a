"""Works as a printed list or a spreadsheet shows them."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import QuerySet

from shared.base.sequences import distinct
from we_system.catalogue.models import OwnAttribute, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.queries.book_details import details_of
from we_system.catalogue.queries.loading import load_works
from we_system.catalogue.queries.titles import display_titles
from we_system.lists.queries import shelves


class ListedBook(NamedTuple):
    """What a reader needs to fetch one book."""

    publisher: str
    date: str
    call_number: str
    isbns: list[str]


class ListedWork(NamedTuple):
    """A Work with its books, and those of its volumes."""

    id: int
    title: str
    creators: list[str]
    books: list[ListedBook]

    @property
    def shelved(self) -> list[tuple[str, list[str]]]:
        """Gives each publisher once, with the call numbers of its books."""
        return [
            (
                name,
                distinct(
                    book.call_number for book in self.books if book.publisher == name and book.call_number
                ),
            )
            for name in distinct(book.publisher for book in self.books)
        ]


def listed_works(ids: Collection[int]) -> list[ListedWork]:
    """Keeps the order of `ids`."""
    works = load_works(ids)
    titles, book_ids = display_titles(works), shelves.book_ids_with_volumes([work.id for work in works])
    wanted = {pk for each in book_ids.values() for pk in each}
    records = shelves.descriptions(wanted)
    books = {
        pk: ListedBook(each.publisher, each.date, each.call_number, records[pk].isbns)
        for pk, each in details_of(wanted).items()
        if pk in records
    }
    return [
        ListedWork(
            work.id,
            titles[work.id].text,
            distinct(credit.name for credit in work.credits),
            [books[pk] for pk in book_ids[work.id] if pk in books],
        )
        for work in works
    ]


def ids_with_value(attribute: OwnAttribute, value: str) -> "QuerySet[Work, int]":
    rows = Work.declared.links[FIELD].table.filter(target=attribute, value=value, owner__status=Work.ACTIVE)
    return rows.order_by("owner_id").values_list("owner_id", flat=True)
