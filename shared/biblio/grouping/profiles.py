"""What identifies a text's Work and its Expression. Texts with equal profiles are one Work."""

from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping import notes
from shared.biblio.grouping.call_numbers import work_number
from shared.biblio.grouping.credits import NOBODY, Credits, credits_of
from shared.biblio.grouping.forms import family_of, genre_of
from shared.biblio.grouping.names import name_form
from shared.biblio.grouping.publications import UNPUBLISHED, Publication, publication_of
from shared.biblio.grouping.record_titles import titles_of
from shared.biblio.grouping.segments import Kind
from shared.biblio.grouping.titles import Title, words_of_kind
from shared.biblio.records.record import Credit, Record

_REALISERS = ("", "translator", "editor", "narrator", "performer")


class Profile(NamedTuple):
    """Holds all that the comparators know of a text."""

    titles: tuple[Title, ...]  # the title proper first
    credits: Credits = NOBODY
    publication: Publication = UNPUBLISHED
    family: str = "words"
    genre: str = ""
    work_uri: str = ""
    work_number: str = ""  # set only under the call-number rule
    first_volume: int = 0  # the lowest number among the volumes of a whole that is in no book


def profile_of(record: Record, *, call_numbers: bool = False) -> Profile:
    return Profile(
        titles_of(record),
        credits_of(record),
        publication_of(record),
        family_of(record.content_type),
        genre_of(record),
        record.identifiers.get("work", ""),
        work_number(record.call_number) if call_numbers else "",
    )


def version_of(record: Record) -> str:
    if record.version or (record.edition and notes.is_revision(text.plain(record.edition))):
        return record.version or record.edition
    return next(filter(notes.is_revision, words_of_kind(record.full_title, Kind.EDITION)), "")


def realisers(record: Record) -> list[Credit]:
    """Gives those who shaped the text. An illustrator or the writer of a preface adds to one edition only."""
    return [credit for credit in record.contributors if credit.role in _REALISERS]


def expression_key(record: Record) -> str:
    """It is equal for two texts of one Work if they are the same Expression."""
    names = sorted(name_form(credit.name) for credit in realisers(record))
    parts = ("+".join(sorted(record.languages)), record.content_type or "text", text.key(version_of(record)))
    return "|".join((*parts, *names))
