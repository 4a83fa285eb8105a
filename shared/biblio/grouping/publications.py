"""What a record says of the book that carries a text: its publisher, year, edition, series and numbers."""

import re
import sys
from functools import cache
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping import notes
from shared.biblio.grouping.call_numbers import shelf_mark, shelved_series
from shared.biblio.grouping.rules.active import cached_for_the_words, pattern, words
from shared.biblio.grouping.rules.rulebook import IGNORED_IDENTIFIERS
from shared.biblio.grouping.segments import Kind
from shared.biblio.grouping.titles import words_of_kind
from shared.biblio.records import values
from shared.biblio.records.record import Record

_NOT_THE_NAME = pattern("<not_a_publishers_name>")
_BETWEEN_PUBLISHERS = re.compile(r"[,;/]")
_MOST_ISBNS = 12
LAST_EARLY_YEAR = "1868"
_LAST_YEAR_OF_OLD_SPELLING = "1955"


class Publication(NamedTuple):
    """The facts of a book's publication, as keys. Each is empty where the record is silent."""

    publisher: str = ""
    year: int = 0
    edition: str = ""  # with the format, from the title and from the edition statement
    edition_number: int = 0
    series: str = ""
    number_in_series: int = 0
    isbns: tuple[int, ...] = ()
    issn: str = ""
    shelf_mark: str = ""  # the class and the author mark
    shelved_as: str = ""  # what follows them in the call number
    language: str = ""
    is_early: bool = False
    is_undated: bool = False  # set only where it might be early
    has_old_spelling: bool = False


UNPUBLISHED = Publication()


def publication_of(record: Record) -> Publication:
    title, date = record.full_title, record.date[:4]
    is_japanese = not record.title.isascii()
    age = _of_age(
        is_japanese and "0" < date < LAST_EARLY_YEAR,
        is_japanese and not date,
        is_japanese and ("0" < date < _LAST_YEAR_OF_OLD_SPELLING or "旧" in record.version),
    )
    # The imprint of an anthology says nothing of which Work one of its texts is.
    if record.manifestation_title:
        return age
    stated = record.series or words_of_kind(title, Kind.SERIES)
    series, number = notes.series_and_number(stated[0]) if stated else (shelved_series(record.call_number), 0)
    publisher, ignored = _publisher_key(record.publisher), _ignored_identifiers()
    isbns = tuple(sorted(int(isbn) for isbn in record.isbns[:_MOST_ISBNS] if isbn not in ignored))
    issn = text.key(record.identifiers.get("issn", ""))
    edition = " ".join(
        [*words_of_kind(title, Kind.EDITION), text.plain(record.edition), _joined(title)]
    ).strip()
    return Publication(
        publisher,
        int(date) if date.isdecimal() and date >= LAST_EARLY_YEAR else 0,
        sys.intern(text.key(edition)),
        notes.number_of_edition(edition) if edition else 0,
        sys.intern(series),
        number,
        isbns,
        "" if issn in ignored else issn,
        *shelf_mark(record.call_number),
        sys.intern("+".join(record.languages)) if isbns else "",
        age.is_early,
        age.is_undated,
        age.has_old_spelling,
    )


@cache
def _of_age(is_early: bool, is_undated: bool, has_old_spelling: bool) -> Publication:
    return Publication(is_early=is_early, is_undated=is_undated, has_old_spelling=has_old_spelling)


def _joined(title: str) -> str:
    if title.isascii():
        return ""
    proper = " ".join(words_of_kind(title, Kind.TITLE))
    return proper.replace(notes.without_joined_edition(proper), "")


@cached_for_the_words(1 << 12)
def _publisher_key(publisher: str) -> str:
    """Takes the first that is named, since a distributor follows it."""
    first = _BETWEEN_PUBLISHERS.split(text.plain(publisher[:200]), 1)[0]
    return sys.intern(text.key(_NOT_THE_NAME().sub("", first)) or text.key(first))


@cached_for_the_words(1)
def _ignored_identifiers() -> frozenset[str]:
    listed = words(IGNORED_IDENTIFIERS)
    return frozenset(map(text.key, listed)).union(values.isbns(*map(str.upper, listed)))
