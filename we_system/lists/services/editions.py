"""Whether a book of the right Work is also the edition that a row names."""

from dataclasses import replace

from shared.base import text
from shared.biblio.grouping.comparators.creators import share
from shared.biblio.grouping.comparators.publications import are_one_name
from shared.biblio.grouping.credits import credits_of
from shared.biblio.grouping.notes import series_and_number
from shared.biblio.grouping.publications import Publication, publication_of
from shared.biblio.grouping.same_book import is_same_book
from shared.biblio.records.record import Record


def names_an_edition(row: Record) -> bool:
    """A translator or a series may rule a book out, but a book that is silent about them will do."""
    return bool(row.isbns or row.publisher or row.date[:4] or _imprint(row).edition)


def is_its_edition(row: Record, book: Record) -> bool:
    return not contradicts(row, book) and (not names_an_edition(row) or confirms(row, book))


def confirms(row: Record, book: Record) -> bool:
    """Says whether the book states what the row names. Only a year stands in for an ISBN that the book lacks."""
    if _share_an_isbn(row, book):
        return True
    ours, theirs = _imprint(row), _imprint(book)
    same_year = bool(row.date[:4]) and row.date[:4] == book.date[:4]
    if row.isbns or (ours.edition and not theirs.edition):
        return same_year
    return same_year or _is_its_publisher(ours.publisher, book) or bool(ours.edition)


def contradicts(row: Record, book: Record) -> bool:
    ours, theirs = _imprint(row), _imprint(book)
    # The Work is settled, so only what tells its editions apart is left to be compared.
    as_the_book = replace(
        row,
        title=book.title,
        manifestation_title=book.manifestation_title,
        volume=book.volume,
        creators=row.creators if len(row.creators) > 1 else [],  # a list with no roles has translators here
        edition="",
    )
    if not is_same_book(as_the_book, book) or _differ(ours.edition, theirs.edition):
        return True
    if _share_an_isbn(row, book):
        return False
    artists = credits_of(row).illustrators, credits_of(book).illustrators
    series = _series(row), _series(book)
    return (
        bool(ours.publisher and theirs.publisher and not _is_its_publisher(ours.publisher, book))
        or (all(artists) and not share(*artists))
        or (all(series) and not any(are_one_name(one, other) for one in series[0] for other in series[1]))
        or bool(row.languages and book.languages and set(row.languages).isdisjoint(book.languages))
    )


def for_any_volume(row: Record) -> Record:
    """Gives the row without what differs between the volumes of one set."""
    return replace(row, isbns=[], date="")


def _imprint(record: Record) -> Publication:
    """The matcher ignores the imprint of an anthology, which is just what is asked about here."""
    return publication_of(replace(record, manifestation_title=""))


def _share_an_isbn(row: Record, book: Record) -> bool:
    return not set(row.isbns).isdisjoint(book.isbns)


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _series(record: Record) -> list[str]:
    return list(filter(None, (series_and_number(each)[0] for each in record.series)))


def _is_its_publisher(name: str, book: Record) -> bool:
    """A list often gives a publisher's series, such as 岩波少年文庫, as the publisher."""
    stated = filter(None, [_imprint(book).publisher, *map(text.key, _series(book))])
    return bool(name) and any(are_one_name(name, each) for each in stated)
