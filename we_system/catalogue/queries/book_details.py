"""What a reader chooses a book by, and where it can be had."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.conf import settings

from shared.base.covers import cover_url
from shared.biblio.grouping.call_numbers import class_number
from shared.biblio.records.dates import year_of
from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import Source
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import CreditView, book_credits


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

    @property
    def year(self) -> int:
        return year_of(self.date) or 0

    @property
    def imprint(self) -> list[str]:
        return list(filter(None, [self.edition, self.publisher, self.date, self.series, self.format]))


@cached_until_a_change
def _opac_addresses() -> list[tuple[str, str]]:
    """How each source's OPAC URLs begin and end."""
    templates = Source.objects.exclude(opac_url="").values_list("opac_url", flat=True)
    return [(template.partition("{id}")[0], template.rpartition("{id}")[2]) for template in templates]


def details_of(ids: Iterable[int]) -> dict[int, BookDetails]:
    books = sql.described_books(ids)
    opacs, credits = _opac_addresses() if books else [], book_credits(books)

    def details(pk: int, book: sql.DescribedBook) -> BookDetails:
        said, urls = book.description, [book.url, *book.other_urls]
        in_opac = [
            url for url in urls if any(url.startswith(start) and url.endswith(end) for start, end in opacs)
        ]
        is_elsewhere = book.url not in in_opac and not book.url.startswith(f"{settings.BASE_URL}/")
        return BookDetails(
            id=pk,
            title=book.title,
            edition=said.get("edition", ""),
            publisher=said.get("publisher", ""),
            date=said.get("date", ""),
            series=", ".join(said.get("series", ())[:2]),
            format=said.get("extent", ""),
            call_number=said.get("call_number", ""),
            opac_url=next(iter(in_opac), ""),
            hub_url=book.url if is_elsewhere else "",
            credits=credits[pk],
            cover_url=cover_url(settings.COVER_URL, next(iter(said.get("isbns", ())), "")),
            class_numbers=[
                *(each["term"] for each in said.get("subjects", ())),
                class_number(said.get("call_number", "")),
            ],
        )

    return {pk: details(pk, book) for pk, book in books.items()}
