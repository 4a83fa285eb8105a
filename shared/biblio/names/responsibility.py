"""Who did what, worked out from a statement of responsibility where a record gives no roles."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from shared.base import text
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.names.headings import dates_after
from shared.biblio.names.name_lists import split_names
from shared.biblio.names.personal_names import PARTICLES, is_japanese
from shared.biblio.names.role_endings import Habits
from shared.biblio.names.roles import role_of
from shared.biblio.names.sorting import sort_credits
from shared.biblio.names.statements import NO_HABITS, TRANSCRIBED, clauses
from shared.biblio.records.record import Credit, Record

_REMARKED = re.compile(r"(.+?) ?[(（\[]([^()（）\[\]]+)[)）\]]")
_LONGEST_NAME = 200  # patterns are not tried on more, since they would take time in the square of it
_SMALL_WORDS = PARTICLES | {"of", "the", "for", "and", "on"}


def named_credit(value: str) -> Credit:
    """Makes a credit from one name that may have a role after it: `村岡花子 訳`, `Tim Curry (Narrator)`."""
    if len(value) > _LONGEST_NAME:
        return Credit(value)
    if (match := _REMARKED.fullmatch(value)) and (role := role_of(match[2])):
        return Credit(match[1].strip(" ,"), role)
    found = clauses(value, NO_HABITS)
    is_one = len(found) == 1 and found[0].role not in ("", "other")
    return Credit(found[0].names.strip(), found[0].role) if is_one else Credit(value)


def listed_credits(cell: str, habits: Habits) -> list[Credit]:
    """The people in a cell that holds names, or a whole statement. A role that is not stated stays empty."""
    return [Credit(name, role, dates=dates) for name, role, dates in _listed(cell, habits)]


@lru_cache(maxsize=16384)
def _listed(cell: str, habits: Habits) -> tuple[tuple[str, str, str], ...]:
    found: list[tuple[str, str, str]] = []
    for names, stated, *_ in clauses(cell, habits):
        follows_creator = any(role in WORK_ROLES for _, role, _ in found)
        if not stated and (credit := named_credit(names) if names.endswith((")", "）")) else None):
            names, stated = credit.name, credit.role
        role = stated or "contributor" * follows_creator
        if role == "other":
            role = "contributor" if found else "author"
        for name in split_names(
            names, is_transcribed=bool(stated), inverts=habits.inverts, slashes_names=habits.slashes_names
        ):
            found.append((name.strip(), role, dates_after(name.strip(), cell) if name != cell else ""))
    return tuple(found)


def stated_credits(statement: str, habits: Habits = TRANSCRIBED) -> list[Credit]:
    """The people in a statement such as `L・M・モンゴメリ著 ; 村岡花子訳`, as it spells them."""
    return [Credit(*credit) for credit in _stated(statement, habits)]


@lru_cache(maxsize=16384)
def _stated(statement: str, habits: Habits) -> tuple[tuple[str, str], ...]:
    is_western = not is_japanese(statement)
    return tuple(
        (name, role)
        for names, role in _clauses(statement, habits)
        for part in split_names(names, is_transcribed=True, slashes_names=habits.slashes_names)
        if (name := part.strip(" .\u3000")) and not (is_western and _is_a_phrase(name))
    )


def stated_creators(statement: str) -> list[Credit]:
    return [credit for credit in stated_credits(statement) if credit.role in WORK_ROLES]


def assign_credits(record: Record, headings: Iterable[Credit], *, is_anonymous: bool = False) -> None:
    """Sorts a record's name headings into creators and contributors. Without any, reads its statement."""
    credits = list(
        {(text.key(credit.name), credit.qualifier): credit for credit in headings if credit.name}.values()
    )
    if not credits:
        credits = stated_credits(record.responsibility)
    elif not all(credit.role for credit in credits):
        credits = _with_roles(credits, record)
    sort_credits(record, credits, is_anonymous=is_anonymous)


def _clauses(statement: str, habits: Habits = TRANSCRIBED) -> list[tuple[str, str]]:
    """The names in each clause, with their role. Where none is stated, the first clause names the author."""
    found: list[tuple[str, str]] = []
    for names, role, *_ in clauses(statement, habits):
        if role in ("", "other"):
            phrase = " ".join(word for word in names.split() if word.islower() or word.endswith("."))
            role = (not role and role_of(phrase)) or ("contributor" if found else "author")
        found.append((names, role))
    return found


def _is_a_phrase(name: str) -> bool:
    """Lower-case words mean a phrase, such as "with an appendix"."""
    return len(name) < 2 or any(word.islower() and word not in _SMALL_WORDS for word in name.split())


def _with_roles(credits: list[Credit], record: Record) -> list[Credit]:
    stated_clauses = _clauses(record.responsibility)
    noted = [
        (names, role)
        for label, _, names in (note.partition(":") for note in record.notes)
        if len(label) < 12 and (role := role_of(label))
    ]
    keyed = [(text.key(names), role) for names, role in stated_clauses + noted]
    roles = [credit.role or _role_by_name(credit.name, keyed) for credit in credits]
    # A heading in Latin letters does not match its katakana, but both lists are in the same order.
    surnames = [_surname(credit.name) for credit in credits]
    unmatched = [
        stated
        for stated in stated_credits(record.responsibility)
        if not any(surname in text.key(stated.name) for surname in surnames)
    ]
    for index, role in enumerate(roles):
        if role:
            continue
        if unmatched and surnames[index].isascii() != text.key(unmatched[0].name).isascii():
            roles[index] = unmatched.pop(0).role
        elif index and (stated_clauses or roles[0]):
            roles[index] = "contributor"
    if set(roles) == {"contributor"} and not credits[0].role:
        roles[0] = ""  # nothing in the statement was understood
    return [replace(credit, role=role) for credit, role in zip(credits, roles, strict=True)]


def _surname(name: str) -> str:
    surname = re.split("[,(]", name)[0].strip()
    is_western_order = "," not in name and surname.isascii()
    return text.key(surname.rpartition(" ")[2] if is_western_order else surname) or name


def _role_by_name(name: str, keyed: list[tuple[str, str]]) -> str:
    forename = text.key(name.partition(",")[2].strip().partition(" ")[0])
    naming = [(forename not in names, role) for names, role in keyed if _surname(name) in names]
    return min(naming, key=lambda found: found[0])[1] if naming else ""
