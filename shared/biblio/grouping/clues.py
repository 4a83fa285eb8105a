"""What else a record says about which Work it holds, besides its titles and its creators' names."""

import re
import sys
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.names import name_form, same_person
from shared.biblio.names.marks import NO_MARKS, Marks, marks_of
from shared.biblio.names.responsibility import stated_credits
from shared.biblio.names.roles import role_of
from shared.biblio.names.statements import MAX_STATEMENT_LENGTH
from shared.biblio.records.numerals import value_of
from shared.biblio.records.record import Credit, Record

_FORMS = {  # tried in this order
    "adaptation": re.compile("adaptation|novelization|翻案|のべらいず"),
    "comic": re.compile("graphic novel|comic|manga|bandes? dessinee|漫画|まんが|こみっく"),
    "drama": re.compile(r"\b(?:drama|plays|acts?|screenplays|theatre)\b|戯曲|脚本"),
    "prose": re.compile(r"\b(?:novels?|romans|fiction)\b|小説"),
}
_FORM_IN_A_SUBTITLE = re.compile(r"[:;,] [Aa] novel$| in \w+ acts?$")
_IN_SERIES = re.compile(r"(.*?)(\d{1,6}|\b[ivx]{1,5})\W*[巻号集]?\W*")
_VOLUME_WORD = re.compile(r"(?:\b(?:v|vol|volume|no|t|tome|bd|book)|第)\W*$")
_BY = re.compile("^(?:de|von|van|di|by|par) (?=\\w+ )")
_BEFORE_AN_AUTHOR = re.compile(
    r"\W*(?:(?:written|ecrit|textes?|(?:un )?roman|a novel) )?(?:(?:by|par|de|von|mme|madame|sir)\W+){0,2}"
)
_WORK_ON_A_TEXT = ("translator", "commentator")
_BESIDE_A_TEXT = ("illustrator", "narrator")
_EDITING_A_TEXT = re.compile(
    "校[注訂註]|訳注|texte etabli|critical|annot|moderni|francais moderne|ancien francais|dossier|(?:^|; ?)edition "
)
_LAST_EARLY_YEAR = "1868"


class Lead(IntEnum):
    """What the first creator did."""

    AUTHOR = 0
    EDITOR = 1  # who may have made the book, or may have edited an older text
    TEXT_EDITOR = 2  # who translated or annotated an older text


class Clues(NamedTuple):
    marks: Marks = NO_MARKS  # of the first creator
    lead: Lead = Lead.AUTHOR
    stated: tuple[
        str, ...
    ] = ()  # the authors in the statement of responsibility, where no heading agrees with it
    translators: tuple[str, ...] = ()
    editors: tuple[str, ...] = ()  # of the text
    form: str = ""  # by its genre: one of _FORMS
    issn: str = ""
    series: tuple[str, int] | None = None
    imprint: str = ""  # only where title and creator may not be enough
    is_early: bool = False
    is_undated: bool = False  # only where it might be early
    has_other_hands: bool = False  # of a comic: someone besides its creators drew or arranged it

    def that_keep_apart(self) -> list[object]:
        """Those that are set, in a form that is the same in every process."""
        marks = [sorted(each) if isinstance(each, frozenset) else each for each in self.marks]
        found = (any(marks) and marks, self.stated, self.form, self.issn, self.series, self.imprint)
        return [each for each in found if each]


NO_CLUES = Clues()


def clues_of(record: Record, *, needs_imprint: bool) -> Clues:
    first = record.creators[0] if record.creators else None
    is_plain = first and not record.responsibility and first.role in ("", "author")
    lead, stated = (Lead.AUTHOR, ()) if is_plain else _lead(record, first)
    clues = Clues(
        marks_of(first.name, first.dates, first.qualifier, (first.uri,)) if first else NO_MARKS,
        lead,
        stated,
        _names(record, "translator"),
        _names(record, "editor"),
        form := _form(record),
        record.identifiers.get("issn", "").replace("-", ""),
        _in_series(record.series[0]) if record.series else None,
        sys.intern(text.key(record.publisher + record.date[:4]))
        if needs_imprint and record.publisher
        else "",
        "0" < record.date[:4] < _LAST_EARLY_YEAR and not record.title.isascii(),
        not record.date and not record.title.isascii(),
        form == "comic" and any(credit.role in ("illustrator", "editor") for credit in record.contributors),
    )
    return _shared(clues)


@lru_cache(maxsize=1 << 10)
def _shared(clues: Clues) -> Clues:
    """So that memory holds the common ones once."""
    return clues


def _names(record: Record, role: str) -> tuple[str, ...]:
    return tuple([name_form(credit.name) for credit in record.contributors if credit.role == role])


def stated_compilers(record: Record) -> list[Credit]:
    """For a record with no headings. Whoever only edits or translates an older text has not compiled it."""
    credits = stated_credits(record.responsibility)
    edits_a_text = _EDITING_A_TEXT.search(text.fold(record.responsibility[:MAX_STATEMENT_LENGTH]))
    return [] if edits_a_text or any(each.role not in ("editor", "compiler") for each in credits) else credits


def _lead(record: Record, first: Credit | None) -> tuple[Lead, tuple[str, ...]]:
    """What the first creator did, and whom the statement names instead as authors."""
    statement = text.fold(record.responsibility[:MAX_STATEMENT_LENGTH])
    role = first.role if first else "compiler"
    clause = _clause_naming(first.name, statement) if first and statement else None
    if clause and role in ("", "author"):
        role = role_of(clause) or "commentator" * bool(_EDITING_A_TEXT.search(clause))
    is_editor = role in ("editor", "compiler", *_WORK_ON_A_TEXT)
    authors = (
        _stated_authors(record, statement)
        if statement and (clause is None or is_editor or role in _BESIDE_A_TEXT)
        else ()
    )
    if not is_editor:
        return Lead.AUTHOR, authors
    is_translated = any(credit.role == "translator" for credit in record.contributors)
    if role in _WORK_ON_A_TEXT or is_translated or _EDITING_A_TEXT.search(statement):
        return Lead.TEXT_EDITOR, authors
    return Lead.EDITOR if first else Lead.AUTHOR, authors


def _stated_authors(record: Record, statement: str) -> tuple[str, ...]:
    names = [credit.name for credit in stated_credits(record.responsibility) if credit.role == "author"]
    if not names or not _BEFORE_AN_AUTHOR.fullmatch(_clause_naming(names[0], statement) or ""):
        return ()
    forms = tuple(filter(None, (name_form(_BY.sub("", name)) for name in names)))
    is_the_heading = forms and record.creators and same_person(forms[0], name_form(record.creators[0].name))
    return () if is_the_heading else forms


def _clause_naming(name: str, statement: str) -> str | None:
    """The words before the name in its clause of the folded statement. None if it is not named."""
    words = name_form(name).split()
    for clause in statement.split(";") if words else ():
        if words[-1] in clause or words[-1] in text.key(clause):
            starts = (at for word in words if (at := f" {clause}".find(f" {word}")) >= 0)
            return clause[: min(starts, default=0)] if clause.isascii() else ""
    return None


def _form(record: Record) -> str:
    stated = (
        _FORM_IN_A_SUBTITLE.search(record.title[-30:])
        if record.title.endswith(("novel", "act", "acts"))
        else None
    )
    if not (stated or record.genres or record.subjects or len(record.creators) > 1):
        return ""
    subdivisions = [each.term.rpartition(" -- ")[2] for each in record.subjects if " -- Comic" in each.term]
    drawn = ["comic" for credit in record.creators[1:] if credit.role == "artist"]
    genres = text.fold(" ".join([*record.genres, *subdivisions, *drawn, stated[0] if stated else ""]))
    return next((form for form, pattern in _FORMS.items() if pattern.search(genres)), "") if genres else ""


def _in_series(series: str) -> tuple[str, int] | None:
    found = _IN_SERIES.fullmatch(text.fold(series[-200:]))
    number = value_of(found[2]) if found else ""
    return (
        (sys.intern(text.key(_VOLUME_WORD.sub("", found[1]))), int(number))
        if found and number.isdecimal()
        else None
    )
