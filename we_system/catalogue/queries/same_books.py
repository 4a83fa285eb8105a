"""Which Manifestations are one book that several sources hold. Each source's record stays its own."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

from shared.base import text
from shared.biblio.records.dates import year_of
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.copies import has_several_sources
from we_system.catalogue.queries.listings_sql import held_listings


class _Book(NamedTuple):
    id: int
    sources: frozenset[str]
    works: frozenset[int]
    expressions: frozenset[int]
    isbns: frozenset[str]
    translators: frozenset[str]
    title: str
    publisher: str
    edition: str
    series: str
    year: int | None


# Books that share a key may be one. The surest keys come first, since a source may give the year of its own printing.
_KEYS: tuple[Callable[[_Book], Iterable[Hashable]], ...] = (
    lambda book: [(isbn, book.year, book.edition) for isbn in book.isbns],
    lambda book: book.isbns,
    lambda book: [(book.expressions, book.title, book.publisher, book.edition, book.year)],
)


def _book(pk: int, book: sql.DescribedBook, sources: Iterable[str], contents: list[Any]) -> _Book:
    said = book.description
    translators = (each["name"] for each in said.get("contributors", ()) if each["role"] == "translator")
    return _Book(
        pk,
        frozenset(sources),
        frozenset(work for _expression, work in contents),
        frozenset(expression for expression, _work in contents),
        frozenset(said.get("isbns", ())),
        frozenset(map(text.key, translators)),
        text.key(book.title),
        text.key(said.get("publisher", "")),
        text.key(said.get("edition", "")),
        text.key("".join(said.get("series", ())[:1]).partition(";")[0]),
        year_of(said.get("date", "")),
    )


def _may_be_one(one: _Book, other: _Book) -> bool:
    """A source knows its own books apart, and publishers use an ISBN again for a new translation or edition."""
    if not one.sources.isdisjoint(other.sources) or one.works.isdisjoint(other.works):
        return False
    if one.isbns.isdisjoint(other.isbns):
        return not (one.isbns and other.isbns) and (one.series in other.series or other.series in one.series)
    has_other_translators = (
        one.translators and other.translators and one.translators.isdisjoint(other.translators)
    )
    has_other_edition = one.edition and other.edition and one.edition != other.edition
    return one.year == other.year is not None or not (has_other_translators or has_other_edition)


def same_books(ids: Iterable[int]) -> dict[int, list[int]]:
    """Gives, for each of these that is one book with others of them, all of those. The fullest record comes first."""
    wanted = set(ids)
    if len(wanted) < 2 or not has_several_sources():
        return {}
    described, contents = sql.described_books(wanted), sql.contents(wanted)
    books = [
        _book(pk, described[pk], (each.source for each in listings), contents[pk])
        for pk, listings in held_listings(sorted(described)).items()
        if listings
    ]
    groups = {book.id: [book] for book in books}
    for keys_of in _KEYS:
        met: dict[Hashable, list[int]] = defaultdict(list)
        for book in books:
            for key in keys_of(book):
                if not any(_join(groups, pk, book.id) for pk in met[key]):
                    met[key].append(book.id)
    return {
        pk: sorted((each.id for each in group), key=lambda one: (-len(described[one].description), one))
        for pk, group in groups.items()
        if len(group) > 1
    }


def _join(groups: dict[int, list[_Book]], one: int, other: int) -> bool:
    """Makes one group of theirs if nothing speaks against it, and says whether they are in one now."""
    ours, theirs = groups[one], groups[other]
    if ours is not theirs and all(_may_be_one(a, b) for a in ours for b in theirs):
        ours += theirs
        groups |= {each.id: ours for each in theirs}
    return groups[one] is groups[other]


def book_counts(books: dict[int, list[int]]) -> dict[int, int]:
    """Counts each Work's books as a reader sees them, from the ids of its Manifestations."""
    same = same_books(pk for ids in books.values() if len(ids) > 1 for pk in ids)
    return {work: len({same.get(pk, [pk])[0] for pk in ids}) for work, ids in books.items()}
