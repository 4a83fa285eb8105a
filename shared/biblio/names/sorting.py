"""Sorts a record's credits into the creators of its Work and the contributors to its Expression."""

import re
from dataclasses import replace

from shared.base import text
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.names.roles import ORIGINATOR, credited_role
from shared.biblio.names.statements import TRANSCRIBED, Clause, clauses
from shared.biblio.records.record import Credit, Record

_TEXTUAL_EDITING = re.compile("翻刻.*|[^編篇]*[校訂補点訓][^編篇]*")
_MAKERS = ("", "author", "artist")


def sort_credits(record: Record, credits: list[Credit], *, is_anonymous: bool = False) -> None:
    """Adds each credit to the record's creators or contributors. A name with no role is a creator's.

    `is_anonymous` says that the cataloguer found a text with no known author.
    """
    if len(credits) == 1 and credits[0].role in ("", "author") and not record.responsibility:
        record.creators += credits
        return
    if record.content_type in ("text", "spoken word"):  # the music only accompanies the words
        credits = [replace(c, role="contributor") if c.role == "composer" else c for c in credits]
    credits = _with_adapters(credits, record)
    if not any(map(_is_creator, credits)):
        credits = _with_stand_ins(credits, record, is_anonymous or bool(record.uniform_title))
    for credit in credits:
        (record.creators if _is_creator(credit) else record.contributors).append(credit)


def names_an_originator(statement: str) -> bool:
    return any(map(_is_of_originator, clauses(statement, TRANSCRIBED)))


def is_named_in(credit: Credit, stated: list[Clause]) -> bool:
    """Whether one of the clauses has the name, in either order of its parts."""
    parts = [text.key(part) for part in credit.name.split(",")]
    return any(all(part in text.key(clause.names) for part in parts) for clause in stated)


def _is_creator(credit: Credit) -> bool:
    return credit.role in WORK_ROLES or not credit.role


def _is_of_originator(clause: Clause) -> bool:
    return credited_role(clause.phrase) == ORIGINATOR


def _with_adapters(credits: list[Credit], record: Record) -> list[Credit]:
    """Beside the author of the original, whoever wrote or drew this version has adapted it."""
    if any(credit.role == ORIGINATOR for credit in credits):
        roles = {ORIGINATOR: "author", **dict.fromkeys(_MAKERS, "adapter")}
        return [replace(credit, role=roles.get(credit.role, credit.role)) for credit in credits]
    if not names_an_originator(record.responsibility):
        return credits
    stated = clauses(record.responsibility, TRANSCRIBED)
    originators = [clause for clause in stated if _is_of_originator(clause)]
    makers = [clause for clause in stated if clause.role in WORK_ROLES and clause not in originators]
    return [
        replace(credit, role="adapter")
        if credit.role in _MAKERS and is_named_in(credit, makers) and not is_named_in(credit, originators)
        else credit
        for credit in credits
    ]


def _with_stand_ins(credits: list[Credit], record: Record, is_anonymous: bool) -> list[Credit]:
    """Where there is no author, makes the editor of a book or the maker of its pictures the creator of the Work."""
    stated = clauses(record.responsibility, TRANSCRIBED)
    has_text = is_anonymous or any(credit.role in ("editor", "translator") for credit in credits)
    artists = [credit for credit in credits if credit.role == "illustrator"]
    if has_text and record.content_type != "still image":
        # The catalogue of a painter's works names the painter first, and then its editors.
        opening = [clause for clause in stated[:1] if clause.role == "illustrator" and not is_anonymous]
        artists = [credit for credit in artists if is_named_in(credit, opening)]
        if artists:
            return [replace(credit, role="artist") if credit in artists else credit for credit in credits]
    # Whoever collates the text of an anonymous classic has not compiled it.
    revising = [clause for clause in stated if _TEXTUAL_EDITING.fullmatch(clause.phrase)]
    compilers = [
        credit for credit in credits if credit.role == "editor" and not is_named_in(credit, revising)
    ]
    return [
        replace(
            credit, role="artist" if credit in artists else "compiler" if credit in compilers else credit.role
        )
        for credit in credits
    ]
