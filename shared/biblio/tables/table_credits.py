"""The people of a table's row, from whichever columns name them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import repeat

from shared.base import text
from shared.base.messages import phrase
from shared.base.vocabulary import EXPRESSION_ROLES, WORK_ROLES
from shared.biblio.names.responsibility import listed_credits, stated_credits
from shared.biblio.names.roles import ORIGINATOR, ROLE_ENDINGS, credited_role
from shared.biblio.names.sorting import sort_credits
from shared.biblio.names.statements import MAX_STATEMENT_LENGTH, NO_HABITS, TRANSCRIBED, clauses
from shared.biblio.records.record import Credit, Record
from shared.biblio.tables.column_habits import habits_of
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.layouts import Layout
from shared.biblio.tables.tables import cell_value

_ROLE_FIELDS = ("translator", "illustrator", "editor", "supervisor")
_NAMING = ("creator", "surname", "contributor", ORIGINATOR, *_ROLE_FIELDS)
_UNSTATED = "unstated"  # keeps a contributor of no stated role from the creators while credits are sorted
_CONTRIBUTING = (*EXPRESSION_ROLES, _UNSTATED)
# The editor of a book who also wrote in it has one credit, as has whoever retells their own story.
_WRITING = {ORIGINATOR, "editor", *WORK_ROLES}
_BETWEEN_READINGS = re.compile(r"[;；]|\|\||//")
_BETWEEN_ROLES = re.compile(r"[;；|]")
_CODED = re.compile(r"\|\|[a-z]+(?:$|//)")
_NOBODY = {
    "-",
    "－",
    "―",
    "ー",
    "なし",
    "無し",
    "不明",
    "不詳",
    "著者不明",
    "作者不明",
    "作者不詳",
    "n/a",
    "unknown",
}


class CreditColumns:
    """Reads the credits of each row of one table."""

    def __init__(self, layout: Layout, sample: list[RawRow]) -> None:
        self._fields = [meaning.field for meaning in layout.meanings]
        self._naming = [at for at, field in enumerate(self._fields) if field in _NAMING]
        self._stating = [at for at, field in enumerate(self._fields) if field == "responsibility"]
        self._habits = {
            at: habits_of(
                (cell_value(row.cells[at]) for row in sample if not row.fault),
                TRANSCRIBED if at in self._stating else NO_HABITS,
            )
            for at in self._naming + self._stating
        }
        # A role, a reading or a given name belongs to the name that has its number, or else to the one before.
        self._companions: dict[tuple[int, str], list[int]] = {}
        for at, meaning in enumerate(layout.meanings):
            if meaning.field in ("role", "creator_reading", "forename"):
                owners = [
                    one for one in self._naming if meaning.field == "role" or self._fields[one] in _NAMING[:2]
                ]
                numbered = [
                    one for one in owners if meaning.number and layout.meanings[one].number == meaning.number
                ]
                for owner in numbered[:1] or [one for one in owners if one < at][-1:] or owners[:1]:
                    self._companions.setdefault((owner, meaning.field), []).append(at)

    def named(self, cells: dict[int, str]) -> list[Credit]:
        return [credit for at in self._naming for credit in self._column(at, cells)]

    def read(self, record: Record, cells: dict[int, str], named: list[Credit]) -> None:
        """`named` may come from several rows. The record has a statement already if its citation had one."""
        statements = [(cells[at], self._habits[at]) for at in self._stating if at in cells]
        if record.responsibility and not statements:
            statements = [(record.responsibility, NO_HABITS)]
        # With a column to each person, standing second says nothing of a role.
        credits_of = listed_credits if len(statements) > 1 else stated_credits
        stated = [credit for statement in statements for credit in credits_of(*statement)]
        record.responsibility = " ; ".join(
            [cell for cell, _ in statements] or self._statements(cells)
        ).replace("||", " ; ")
        sort_credits(record, _merged(named, stated))
        for credit in record.contributors:
            if credit.role == _UNSTATED:
                credit.role = ""

    def guesses(self, cells: dict[int, str]) -> Iterable[tuple[int, str]]:
        """The columns in which only the habit of the others made a role of a name's last character."""
        for at in self._naming:
            if self._habits[at].joins_roles and (cell := cells.get(at)) and cell[-1] in ROLE_ENDINGS:
                found = clauses(cell, self._habits[at])
                if len(found) == 1 and found != clauses(cell, NO_HABITS):
                    yield (
                        at,
                        phrase(
                            "%(cell)s is read as %(names)s and a role, as the rest of the column is written",
                            cell=cell,
                            names=found[0].names,
                        ),
                    )

    def _statements(self, cells: dict[int, str]) -> list[str]:
        """The author columns, if they hold a statement and not only names."""
        found = [at for at in self._naming if self._fields[at] == "creator" and at in cells]
        has_roles = any(clause.role for at in found for clause in clauses(cells[at], self._habits[at]))
        # Enju Leaf's `name||role//name||role` is a code that no title page bears.
        return (
            [cells[at] for at in found]
            if has_roles and not any(_CODED.search(cells[at]) for at in found)
            else []
        )

    def _column(self, at: int, cells: dict[int, str]) -> list[Credit]:
        def beside(field: str) -> str:
            return " ".join(cells[one] for one in self._companions.get((at, field), ()) if one in cells)

        field, cell = self._fields[at], cells.get(at, "")
        if field == "surname":
            name = f"{cell} {beside('forename')}".strip()
            credits = [Credit(name)] if name else []
        elif not cell or cell.lower() in _NOBODY:
            return []
        elif len(cell) > MAX_STATEMENT_LENGTH:
            credits = [
                credit
                for part in re.split("[;；]", cell)
                for credit in listed_credits(part, self._habits[at])
            ]
        else:
            credits = listed_credits(cell, self._habits[at])
        if field == "creator" and not self._companions:
            return credits
        readings = _BETWEEN_READINGS.split(beside("creator_reading"))
        for credit, reading in zip(credits, readings if len(readings) == len(credits) else (), strict=False):
            credit.reading = reading.strip()
        roles = _BETWEEN_ROLES.split(beside("role"))
        for credit, role in zip(
            credits, roles if len(roles) == len(credits) else repeat(beside("role")), strict=False
        ):
            if field in (*_ROLE_FIELDS, ORIGINATOR):
                credit.role = field
            elif role and not credit.role:
                credit.role = credited_role(role) or "contributor" * (not role.isdigit())
            if field == "contributor" and credit.role not in EXPRESSION_ROLES and not (role and credit.role):
                credit.role = "contributor" if credit.role else _UNSTATED
        return credits


def _merged(named: list[Credit], stated: list[Credit]) -> list[Credit]:
    """The statement gives roles to the names, and adds those that only contributed."""
    if len(named) == 1 and not stated:
        return named
    credits: dict[str, list[Credit]] = {}
    for credit in named:
        _add(credits.setdefault(text.key(credit.name), []), credit)
    lacks_creator = all(credit.role in _CONTRIBUTING for credit in named)
    # Where a heading is spelt otherwise than in the statement, it is most likely the author's.
    unmatched = set(credits) - {text.key(credit.name) for credit in stated}
    for credit in stated:
        is_wanted = lacks_creator or (credit.role in EXPRESSION_ROLES and len(unmatched) < 2) or not unmatched
        if (key := text.key(credit.name)) in credits or is_wanted:
            _add(credits.setdefault(key, []), credit)
    return [credit for own in credits.values() for credit in own]


def _add(own: list[Credit], credit: Credit) -> None:
    """Adds to one person's credits a role that says more than those do."""
    roles = {one.role for one in own}
    if not own:
        own.append(credit)
    elif own[0].role in ("", _UNSTATED, "contributor"):
        own[0].role = own[0].role if credit.role in ("", _UNSTATED) else credit.role
    elif credit.role not in ("", _UNSTATED, "contributor", *roles) and not {credit.role, *roles} <= _WRITING:
        own.append(replace(own[0], role=credit.role))
