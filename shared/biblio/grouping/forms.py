"""The kind of content and the genre of a text, by its type, genre terms, class number, series and roles."""

import re

from shared.base import text
from shared.biblio.grouping.rules.active import pattern
from shared.biblio.grouping.segments import Kind
from shared.biblio.grouping.titles import words_of_kind
from shared.biblio.records.record import Record

ADAPTATION, COMIC, DRAMA, PROSE = "adaptation", "comic", "drama", "prose"
# A change of content type inside one family is a new Expression, and between families a new Work.
_FAMILIES = {
    **dict.fromkeys(("", "other", "text", "spoken word", "tactile text", "sounds"), "words"),
    **dict.fromkeys(("notated music", "performed music"), "music"),
}
_GENRE_TERMS = {genre: pattern(f"<{genre}>") for genre in (ADAPTATION, COMIC, DRAMA, PROSE)}  # in this order
_IN_A_SUBTITLE = re.compile(r"[:;,] [Aa] novel$| in \w+ acts?$")
# Comics in NDC and in Dewey, and NDC's novels.
_CLASSES = re.compile(r"[A-Z]?(?:(?P<comic>726\.1|741\.5)|(?P<prose>9\d3(?!\d)))")


def family_of(content_type: str) -> str:
    return _FAMILIES.get(content_type, content_type)


def genre_of(record: Record) -> str:
    terms = list(record.genres)
    terms += [each.term.rpartition(" -- ")[2] for each in record.subjects if " -- Comic" in each.term]
    if record.title.endswith(("novel", "act", "acts")):
        terms += _IN_A_SUBTITLE.findall(record.title[-30:])
    if terms:
        plain = text.plain(" ".join(terms))
        if genre := next((genre for genre, found in _GENRE_TERMS.items() if found().search(plain)), ""):
            return genre
    series = text.plain(" ".join(record.series)) + " ".join(words_of_kind(record.full_title, Kind.SERIES))
    if (series and _GENRE_TERMS[COMIC]().search(series)) or any(
        each.role == "artist" for each in record.creators[1:]
    ):
        return COMIC
    numbers = (
        _CLASSES.match(each) for each in (*(each.term for each in record.subjects), record.call_number)
    )
    return min((found.lastgroup or "" for found in numbers if found), default="")
