"""The parts of a book's record that a Work is found by after its titles and names."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from shared.base.labels import Label
from shared.base.sequences import distinct
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.listings_sql import Listed

_LONGEST = 2000
# What a record says of a larger anthology is about few of its Works.
_MOST_WORKS_WITH_NOTES = 10
_PLAIN_PARTS = {
    "publisher": _("Publisher"),
    "date": _("Published"),
    "edition": _("Edition"),
}
SERIES, SUBJECT, NOTE, CONTENTS = _("Series"), _("Subject"), _("Note"), _("Contents")
_ITEM_NUMBER, _RECORD_NUMBER, _CALL_NUMBER = _("Item numbers"), _("Record number"), _("Call number")


class Detail(NamedTuple):
    """One labelled part of a record."""

    label: Label
    text: str


def _call_numbers(book: sql.DescribedBook, listings: Sequence[Listed]) -> list[Detail]:
    stated = distinct(copy.call_number for listed in listings for copy in listed.copies)
    return [Detail(_CALL_NUMBER, each) for each in stated or distinct([book.description.get("call_number")])]


def texts_of(book: sql.DescribedBook, listings: Sequence[Listed]) -> Iterator[Detail]:
    """Gives the parts that are searched word by word."""
    said = book.description
    yield from (Detail(label, said[name]) for name, label in _PLAIN_PARTS.items() if name in said)
    yield from _call_numbers(book, listings)
    yield from (Detail(SERIES, each) for each in said.get("series", ()))
    if book.expression_count <= _MOST_WORKS_WITH_NOTES:
        yield from (Detail(SUBJECT, each["term"]) for each in said.get("subjects", ()))
        yield from (Detail(SUBJECT, each) for each in said.get("genres", ()))
        yield from (Detail(NOTE, each[:_LONGEST]) for each in said.get("notes", ()))
    # Where the contents have become Works, each is found by its own title.
    for each in said.get("contents", ()):
        if book.expression_count == 1 or not each.get("is_work"):
            yield Detail(CONTENTS, " / ".join([each["title"], *(one["name"] for one in each["creators"])]))


def numbers_in(book: sql.DescribedBook, listings: Sequence[Listed]) -> Iterator[Detail]:
    """Gives the parts that are searched only as a whole."""
    said = book.description
    yield from (Detail(name.upper(), value) for name, value in said.get("identifiers", {}).items())
    yield from _call_numbers(book, listings)
    for listing in listings:
        yield from (Detail(_ITEM_NUMBER, each) for each in listing.copy_ids)
        yield from (Detail(_RECORD_NUMBER, each) for each in listing.bib_ids)
