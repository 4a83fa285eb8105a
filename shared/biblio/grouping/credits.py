"""Who made a text and in which roles, with the names in the form in which they are compared."""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.names import name_form, same_person
from shared.biblio.grouping.rules.active import pattern
from shared.biblio.grouping.western_spelling import without_umlauts
from shared.biblio.names.marks import NO_MARKS, Marks, marks_of
from shared.biblio.names.personal_names import is_body
from shared.biblio.names.responsibility import stated_credits
from shared.biblio.names.roles import role_of
from shared.biblio.names.statements import MAX_STATEMENT_LENGTH
from shared.biblio.records.record import Credit, Record

_BY = pattern(r"^(?:<before_a_creator>|van|di) (?=\w+ )")
_BEFORE_AN_AUTHOR = pattern(
    r"\W*(?:(?:written|ecrit|textes?|(?:<articles> )?<genres>) )?(?:(?:<before_a_creator>|mme|madame|sir)\W+){0,2}"
)
_EDITING_A_TEXT = pattern("<text_editing>")
_WORK_ON_A_TEXT = ("translator", "commentator")
_BESIDE_A_TEXT = ("illustrator", "narrator")
_ROMANISED = re.compile("[a-z ]+")


class Lead(IntEnum):
    """What the first creator did."""

    AUTHOR = 0
    EDITOR = 1  # who may have made the book, or may have edited an older text
    TEXT_EDITOR = 2  # who translated or annotated an older text


class Credits(NamedTuple):
    """Each name is as names.name_form gives it."""

    creators: tuple[str, ...] = ()  # the main one first
    aliases: tuple[str, ...] = ()  # other spellings of the main one's name
    marks: Marks = NO_MARKS  # of the main one
    lead: Lead = Lead.AUTHOR
    is_body: bool = False
    stated: tuple[str, ...] = ()  # the authors in the statement of responsibility, where no heading agrees
    adapters: tuple[str, ...] = ()
    translators: tuple[str, ...] = ()
    editors: tuple[str, ...] = ()  # of the text
    supervisors: tuple[str, ...] = ()
    illustrators: tuple[str, ...] = ()

    @property
    def main_name(self) -> str:
        return (self.creators or self.adapters or self.supervisors or ("",))[0]

    @property
    def has_an_author(self) -> bool:
        return bool(self.adapters or self.stated or (self.creators and self.lead is Lead.AUTHOR))


NOBODY = Credits()


def credits_of(record: Record) -> Credits:
    makers = record.creators
    if record.responsibility and not (makers or record.contributors):
        makers = _stated_compilers(record)
    creators = [each for each in makers if each.role != "adapter"]
    first = makers[0] if makers else None
    is_plain = first and not record.responsibility and first.role in ("", "author")
    lead, stated = (Lead.AUTHOR, ()) if is_plain else _lead(record, first)
    names = name_forms(creators)
    credits = Credits(
        names,
        _aliases(creators[0]) if names else (),
        marks_of(first.name, first.dates, first.qualifier, (first.uri,)) if first else NO_MARKS,
        lead,
        bool(first and (first.collective or is_body(first.name))),
        stated,
        name_forms(each for each in makers if each.role == "adapter"),
        *(
            name_forms(each for each in record.contributors if each.role == role)
            if record.contributors
            else ()
            for role in ("translator", "editor", "supervisor", "illustrator")
        ),
    )
    return _shared(credits)


@lru_cache(maxsize=1 << 16)
def _shared(credits: Credits) -> Credits:
    """Lets memory hold an author's credits once for many of their books."""
    return credits


def name_forms(credits: Iterable[Credit]) -> tuple[str, ...]:
    """A romanised reading counts as a name, since other records may have no other."""
    forms = []
    for credit in credits:
        forms.append(name_form(credit.name))
        if credit.reading and (reading := name_form(credit.reading)).isascii():
            forms.append(reading)
    return tuple(dict.fromkeys(filter(None, forms)))


def _aliases(credit: Credit) -> tuple[str, ...]:
    forms = (name_form(without_umlauts(credit.name)), name_form(credit.reading) if credit.reading else "")
    return tuple([form for form in forms if form != name_form(credit.name) and _ROMANISED.fullmatch(form)])


def _stated_compilers(record: Record) -> list[Credit]:
    """Reads a record with no headings. Whoever only edits or translates an older text has not compiled it."""
    credits = stated_credits(record.responsibility)
    edits_a_text = _EDITING_A_TEXT().search(text.fold(record.responsibility[:MAX_STATEMENT_LENGTH]))
    return [] if edits_a_text or any(each.role not in ("editor", "compiler") for each in credits) else credits


def _lead(record: Record, first: Credit | None) -> tuple[Lead, tuple[str, ...]]:
    """Says what the first creator did, and whom the statement names instead as authors."""
    statement = text.fold(record.responsibility[:MAX_STATEMENT_LENGTH])
    role = first.role if first else "compiler"
    clause = _clause_naming(first.name, statement) if first and statement else None
    if clause and role in ("", "author"):
        role = role_of(clause) or "commentator" * bool(_EDITING_A_TEXT().search(clause))
    is_editor = role in ("editor", "compiler", *_WORK_ON_A_TEXT)
    authors = (
        _stated_authors(record, first, statement)
        if statement and (clause is None or is_editor or role in _BESIDE_A_TEXT)
        else ()
    )
    if not is_editor:
        return Lead.AUTHOR, authors
    is_translated = any(credit.role == "translator" for credit in record.contributors)
    if role in _WORK_ON_A_TEXT or is_translated or _EDITING_A_TEXT().search(statement):
        return Lead.TEXT_EDITOR, authors
    return Lead.EDITOR if first else Lead.AUTHOR, authors


def _stated_authors(record: Record, first: Credit | None, statement: str) -> tuple[str, ...]:
    names = [credit.name for credit in stated_credits(record.responsibility) if credit.role == "author"]
    if not names or not _BEFORE_AN_AUTHOR().fullmatch(_clause_naming(names[0], statement) or ""):
        return ()
    forms = tuple(filter(None, (name_form(_BY().sub("", name)) for name in names)))
    return () if forms and first and same_person(forms[0], name_form(first.name)) else forms


def _clause_naming(name: str, statement: str) -> str | None:
    """Gives the words before the name in its clause of the folded statement, or None if it is not named."""
    words = name_form(name).split()
    for clause in statement.split(";") if words else ():
        if words[-1] in clause or words[-1] in text.key(clause):
            starts = (at for word in words if (at := f" {clause}".find(f" {word}")) >= 0)
            return clause[: min(starts, default=0)] if clause.isascii() else ""
    return None
