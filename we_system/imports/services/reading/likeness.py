"""Whether two records describe the very same book, or plainly two different ones."""

import unicodedata

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from shared.base import text
from shared.biblio.grouping.credits import name_forms
from shared.biblio.grouping.names import same_person
from shared.biblio.grouping.record_titles import titles_of
from shared.biblio.records.record import Record

_LEAST_TITLE_LIKENESS = 50


def description_key(record: Record, *, with_isbns: bool = True) -> str:
    """Gives a key that is equal for a book's copies, each of which may have its own contents, note or subject."""
    facts = (
        *(record.title, record.volume, record.uniform_title, record.responsibility),
        *(
            credit.name + credit.role + credit.dates + credit.qualifier
            for credit in (*record.creators, *record.contributors)
        ),
        *(*record.languages, record.content_type, record.version, record.edition),
        *(record.publisher, record.publication_place, record.date, record.extent, *record.series),
        *(content.title for content in record.contents),
        *(record.isbns if with_isbns else ()),
    )
    return unicodedata.normalize("NFKC", "|".join(facts)).replace(" ", "")


def is_plainly_another(before: Record, after: Record) -> bool:
    """Says whether two records of one number are two books. One wrong fact is a corrected slip, and two are not."""
    if not (before.title and after.title) or not set(before.isbns).isdisjoint(after.isbns):
        return False
    titles = text.key(before.title), text.key(after.title)
    names = [name_forms([*record.creators, *record.contributors]) for record in (before, after)]
    share_a_name = any(same_person(one, other) for one in names[0] for other in names[1])
    other_isbn = bool(before.isbns and after.isbns)
    other_publisher = _differ(text.key(before.publisher), text.key(after.publisher))
    other_year = _differ(before.date[:4], after.date[:4])
    if not _are_alike(*titles) and not _is_read_alike(before, after):
        return not share_a_name or other_isbn or other_publisher or other_year
    other_names = all(names) and not share_a_name and not _are_alike(names[0][0], names[1][0])
    return other_names and (titles[0] != titles[1] or other_isbn or (other_publisher and other_year))


def has_become_another(before: Record, after: Record) -> bool:
    """Says whether a number that an earlier file gave to one book now names another.

    It asks less than `is_plainly_another`, since a wrong guess would overwrite a book: a title that has changed by more
    than a slip is enough beside another ISBN, or beside another publisher and year.
    """
    if is_plainly_another(before, after):
        return True
    if not (before.title and after.title) or not set(before.isbns).isdisjoint(after.isbns):
        return False
    other_isbn, other_year = bool(before.isbns and after.isbns), _differ(before.date[:4], after.date[:4])
    other_publisher = _differ(text.key(before.publisher), text.key(after.publisher))
    old, new = (titles_of(each)[0] for each in (before, after))
    mains = old.main.replace(" ", ""), new.main.replace(" ", "")
    # The volumes of one record may come in different files. A copy is of one volume only.
    is_of_a_copy = not (after.bib_id or after.manifestation_id)
    other_volume = is_of_a_copy and _differ(old.numbering, new.numbering)
    other_subtitle = _differ(old.rest, new.rest) and Levenshtein.distance(old.rest, new.rest) > 1
    if other_volume or other_subtitle:
        return other_isbn or (other_publisher and other_year)
    if mains[0] == mains[1] or old.whole == new.whole or _is_read_alike(before, after):
        return False
    if Levenshtein.distance(*mains) <= 1:
        return other_isbn and (other_year or other_publisher)
    return other_isbn or (other_publisher and other_year)


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _are_alike(one: str, other: str) -> bool:
    return one in other or other in one or fuzz.ratio(one, other) > _LEAST_TITLE_LIKENESS


def _is_read_alike(before: Record, after: Record) -> bool:
    ours, theirs = (
        {text.key(title) for title in (each.title, each.title_reading, each.uniform_title) if title}
        for each in (before, after)
    )
    return not ours.isdisjoint(theirs)
