"""What a reader chooses a book by, and where it can be had."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.conf import settings

from shared.base.covers import cover_url
from shared.biblio.grouping.call_numbers import class_number
from shared.biblio.records.dates import year_of
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.copies import opac_templates
from we_system.catalogue.queries.holders import Holder, holder_of, own_first
from we_system.catalogue.queries.listings_sql import held_listings
from we_system.catalogue.queries.loading import CreditView, book_credits
from we_system.catalogue.queries.same_books import same_books


@dataclass
class BookDetails:
    """The details of one book that a reader is shown."""

    id: int
    title: str
    edition: str
    publisher: str
    date: str
    series: str
    format: str  # its pages and size, or its discs
    call_number: str
    opac_url: str  # its page in the library's own catalogue
    hub_url: str  # or else, or as well, its page somewhere else
    credits: list[CreditView]  # of this book alone
    cover_url: str
    class_numbers: list[str]  # as the record gives them, which may be finer than any class of a scheme
    holders: list[Holder]

    @property
    def ids(self) -> set[int]:
        """Gives the Manifestations that it stands for."""
        return {self.id, *(each.manifestation_id for each in self.holders)}

    @property
    def has_shelves(self) -> bool:
        return any(each.shelves for each in self.holders)

    @property
    def names_its_holders(self) -> bool:
        return any(each.source for each in self.holders)

    @property
    def unlinked_opac_url(self) -> str:
        """Gives its page in the catalogue if no holder links to one, as where a cataloguer gave the URL."""
        return "" if any(each.opac_url for each in self.holders) else self.opac_url

    def is_held_by(self, name: str) -> bool:
        return any(each.is_or_has(name) for each in self.holders)

    @property
    def year(self) -> int:
        return year_of(self.date) or 0

    @property
    def imprint(self) -> list[str]:
        return list(filter(None, [self.edition, self.publisher, self.date, self.series, self.format]))


def _opac_addresses() -> list[tuple[str, str]]:
    """How each source's OPAC URLs begin and end."""
    return [(template.partition("{id}")[0], template.rpartition("{id}")[2]) for template in opac_templates()]


def details_of(ids: Iterable[int]) -> dict[int, BookDetails]:
    books = sql.described_books(ids)
    opacs, credits = _opac_addresses() if books else [], book_credits(books)
    listings = held_listings(books)

    def details(pk: int, book: sql.DescribedBook) -> BookDetails:
        said, urls = book.description, [book.url, *book.other_urls]
        in_opac = [
            url for url in urls if any(url.startswith(start) and url.endswith(end) for start, end in opacs)
        ]
        is_elsewhere = book.url not in in_opac and not book.url.startswith(f"{settings.BASE_URL}/")
        holders = [holder_of(pk, each) for each in listings[pk]]
        call_numbers = (shelf.call_number for each in holders for shelf in each.shelves if shelf.call_number)
        return BookDetails(
            id=pk,
            title=book.title,
            edition=said.get("edition", ""),
            publisher=said.get("publisher", ""),
            date=said.get("date", ""),
            series=", ".join(said.get("series", ())[:2]),
            format=said.get("extent", ""),
            call_number=next(call_numbers, said.get("call_number", "")),
            opac_url=next(iter(in_opac), ""),
            hub_url=book.url if is_elsewhere else "",
            credits=credits[pk],
            cover_url=cover_url(settings.COVER_URL, next(iter(said.get("isbns", ())), "")),
            class_numbers=[
                *(each["term"] for each in said.get("subjects", ())),
                class_number(said.get("call_number", "")),
            ],
            holders=holders,
        )

    return {pk: details(pk, book) for pk, book in books.items()}


def shown_once(ids: Iterable[int], own_library: str = "") -> dict[int, BookDetails]:
    """Gives the details of each. Those that are one book share theirs, with all its holders and the reader's first."""
    found = details_of(ids)
    for pk, *others in {tuple(each) for each in same_books(found).values()}:
        book, members = found[pk], sorted([pk, *others])
        holders = [
            replace(holder, hub_url="" if found[each].hub_url == book.hub_url else found[each].hub_url)
            for each in members
            for holder in found[each].holders
        ]
        found |= dict.fromkeys(members, replace(book, holders=holders))
    for book in found.values() if own_library else ():
        book.holders = own_first(book.holders, own_library)
    return found


def distinct_books(books: Iterable[BookDetails]) -> list[BookDetails]:
    return list({each.id: each for each in books}.values())
