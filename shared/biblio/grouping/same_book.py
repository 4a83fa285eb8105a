"""Whether two descriptions are of one book, given that they share an ISBN.

Publishers reuse an ISBN for a new translation or edition, so it is evidence and not identity.
"""

from collections.abc import Sequence

from shared.base import text
from shared.biblio.grouping.names import name_form, same_person
from shared.biblio.grouping.titles import Title, parse_title
from shared.biblio.records.record import Credit, Record


def is_same_book(ours: Record, theirs: Record) -> bool:
    """Title and volume must agree. The rest must agree where both give it."""
    return (
        (not (ours.isbns and theirs.isbns) or not set(ours.isbns).isdisjoint(theirs.isbns))
        and same_title_and_volume(ours, theirs)
        and not _differ(ours.date[:4], theirs.date[:4])
        and not _differ(text.key(ours.edition), text.key(theirs.edition))
        and _share_a_creator(ours, theirs)
        and not _has_another_translator(ours, theirs)
        and not _has_another_translator(theirs, ours)
    )


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def same_title_and_volume(ours: Record, theirs: Record) -> bool:
    def title(record: Record, volume: str = "") -> Title:
        proper = record.manifestation_title or record.title
        return parse_title(proper if proper.endswith(volume) else f"{proper}. {volume}")

    if text.key(ours.volume) == text.key(theirs.volume) and _same_title(title(ours), title(theirs)):
        return True
    # One may give the volume inside the title, or spell its number another way.
    one, other = title(ours, ours.volume), title(theirs, theirs.volume)
    return _same_title(one, other) and (bool(one.numbering) or one.whole == other.whole)


def _same_title(one: Title, other: Title) -> bool:
    """A library often leaves the subtitle out."""
    lacks_subtitle = not (one.rest and other.rest) and one.main.replace(" ", "") == other.main.replace(
        " ", ""
    )
    return one.numbering == other.numbering and (one.whole == other.whole or lacks_subtitle)


def _is_named(credit: Credit, record: Record) -> bool:
    form = name_form(credit.name)
    forms = filter(None, (name_form(each.name) for each in (*record.creators, *record.contributors)))
    if not form or any(same_person(form, each) for each in forms):
        return True
    # A hub's heading for a foreign author is in Latin letters, and only its statement has the kana.
    is_kana = all("ぁ" <= character <= "ー" for character in form.replace(" ", ""))
    return is_kana and all(word in text.key(record.responsibility) for word in form.split())


def _strangers(credits: Sequence[Credit], record: Record) -> list[Credit]:
    return [credit for credit in credits if not _is_named(credit, record)]


def _share_a_creator(ours: Record, theirs: Record) -> bool:
    if not ours.creators or not theirs.creators:
        return True
    pairs = ((ours, theirs), (theirs, ours))
    return any(_is_named(credit, other) for one, other in pairs for credit in one.creators)


def _translators(record: Record) -> list[Credit]:
    return [credit for credit in record.contributors if credit.role == "translator"]


def _has_another_translator(one: Record, other: Record) -> bool:
    if not _strangers(_translators(one), other):
        return False
    if not _translators(other):
        # A record that gives no roles has its translator among its other names.
        return bool(_strangers([*other.creators, *other.contributors], one))
    # A list may be cut short. But one of a team may also translate the book again, and only the year tells.
    return bool(_strangers(_translators(other), one)) or not (one.date and other.date)
