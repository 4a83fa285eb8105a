"""Compares the books that carry two texts: who issued them, when, as which edition and in which series."""

from collections.abc import Iterator
from functools import lru_cache

from stdnum import isbn

from shared.biblio.grouping.notes import is_called_new
from shared.biblio.grouping.publications import Publication
from shared.biblio.grouping.rules.active import rules
from shared.biblio.grouping.rules.reasons import Reason

_NEIGHBOURS_IN_A_SERIES = 5
_JAPANESE_ISBNS = range(9784_000_000_000, 9785_000_000_000)


def circumstances_of(one: Publication, other: Publication) -> Iterator[Reason]:
    if one.has_old_spelling or other.has_old_spelling:
        yield Reason.OLD_SPELLING
    if one.year and other.year and abs(one.year - other.year) >= rules().thresholds["years_apart"]:
        yield Reason.YEARS_APART
    if one.shelf_mark and one.shelf_mark == other.shelf_mark:
        yield Reason.SAME_SHELF_MARK
    if one.series and other.series:
        yield Reason.SAME_SERIES if are_one_name(one.series, other.series) else Reason.OTHER_SERIES
    if has_the_same_isbn(one, other):
        yield Reason.SAME_ISBN
    elif has_one_publisher(one, other):
        yield from _from_one_publisher(*sorted((one, other), key=lambda each: each.year))
    elif (one.publisher and other.publisher) or (one.isbns and other.isbns):
        yield Reason.OTHER_PUBLISHERS


def _from_one_publisher(earlier: Publication, later: Publication) -> Iterator[Reason]:
    if earlier.year and earlier.year == later.year:
        yield Reason.SAME_YEAR
    elif earlier.edition != later.edition and (later.edition or not earlier.year):
        yield Reason.NEW_EDITION
        if 1 < earlier.edition_number < later.edition_number <= earlier.edition_number + 2:
            yield Reason.NEXT_EDITION
    else:
        yield Reason.ONE_PUBLISHER
        # A sequel stays in its series, while a paperback moves to another.
        if (
            earlier.year
            and later.series
            and not (earlier.series and are_one_name(earlier.series, later.series))
        ):
            yield Reason.REISSUED_IN_A_SERIES


def compare_publications(
    one: Publication, other: Publication, circumstances: set[Reason], title: str
) -> Iterator[Reason]:
    if one.issn and other.issn and one.issn != other.issn:
        yield Reason.DIFFERENT_ISSNS
    # A book is not revised in the year in which it comes out, so 新版 beside it names a sibling.
    is_only_called_new = one.year == other.year and is_called_new(one.edition + other.edition)
    is_explained = one.edition != other.edition and not is_only_called_new
    if is_explained or not circumstances.isdisjoint([Reason.SAME_ISBN, Reason.RETRANSLATED]):
        return
    # Elsewhere a hardback, a paperback and an e-book come out together, each with its own ISBN.
    has_two_isbns = one.isbns and other.isbns and one.isbns[0] in _JAPANESE_ISBNS
    came_together = one.year and abs(one.year - other.year) <= 1 and has_one_publisher(one, other)
    if has_two_isbns and came_together and (one.series, one.language) == (other.series, other.language):
        yield Reason.TWO_ISBNS
    # A reissue gets a new number too, but years later, not the next one, and not in a series named after it.
    distance = abs(one.number_in_series - other.number_in_series)
    is_numbered = one.series == other.series and one.number_in_series and other.number_in_series
    is_later = one.year and other.year and abs(one.year - other.year) > 1
    may_be_a_reissue = is_later and distance > _NEIGHBOURS_IN_A_SERIES and title not in one.series
    if is_numbered and distance and not may_be_a_reissue:
        yield Reason.DIFFERENT_NUMBERS_IN_A_SERIES
    tails = one.shelved_as, other.shelved_as
    if Reason.SAME_SHELF_MARK in circumstances and tails[0] != tails[1] and all(map(_is_a_volumes, tails)):
        yield Reason.SHELVED_AS_TWO_VOLUMES


def has_the_same_isbn(one: Publication, other: Publication) -> bool:
    """Two books that share one, and have each another, share only their set's."""
    ours, theirs = set(one.isbns), set(other.isbns)
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


def has_one_publisher(one: Publication, other: Publication) -> bool:
    if one.publisher and other.publisher:
        return are_one_name(one.publisher, other.publisher)
    return bool(one.isbns and other.isbns) and _registrant(one.isbns[0]) == _registrant(other.isbns[0])


def are_one_name(one: str, other: str) -> bool:
    """One record may give a publisher's or a series' name more fully than another."""
    return one.startswith(other) or other.startswith(one)


@lru_cache(maxsize=1 << 12)
def _registrant(number: int) -> tuple[str, ...]:
    return tuple(isbn.split(str(number))[:3])


def _is_a_volumes(tail: str) -> bool:
    """A year in a call number is the edition's."""
    return tail[:1].isdecimal() and not (len(tail) == 4 and tail.isdecimal())
