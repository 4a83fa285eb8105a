"""The rows that a table's cells name as broader, narrower or related, or that its notations imply."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.intake import Intake, row_iri
from sc_system.exchange.services.readers.table_rows import Row
from sc_system.skos.spool import Tape
from sc_system.themata.models import Scheme, notations
from sc_system.themata.queries import addresses
from shared.base import text
from shared.base.errors import InputError

SEVERAL = re.compile(r"\s*[;|；]\s*")
FIELDS = ("parent", "narrower", "related")
_NOTHING = ("", "ー", "none", "null", "na", "なし")  # folded, so that any dash is empty
_COUNTED = re.compile(r"([^0-9]*)([1-9][0-9]{0,11})")
Name = tuple[str, str]


def are_running_numbers(rows: Tape[Row], names_classes: bool) -> bool:
    """Whether the notations only count the rows, so that 10 is not a part of 1."""
    numbers, prefixes = [], set()
    for row in (row for row in rows if "notation" in row):
        if not (found := _COUNTED.fullmatch(row["notation"])):
            return False
        prefixes.add(found[1])
        numbers.append(int(found[2]))
    if len(prefixes) != 1 or max(numbers) < 10:
        return False
    has_few_gaps = len(numbers) >= 0.9 * max(numbers) and 10 in numbers
    # A classification is listed with each class before its parts: 1, 11, 12, 2.
    is_an_outline = all(str(one) <= str(other) for one, other in pairwise(numbers))
    return has_few_gaps or not (names_classes or is_an_outline)


def implied_parents(rows: Tape[Row], iris: list[str]) -> list[str]:
    """Gives, for each row, the one with the longest notation that its own begins with, if any."""
    by_notation = {row["notation"]: iri for row, iri in zip(rows, iris, strict=True) if "notation" in row}
    shorter = (notations.shortenings(row.get("notation", "")) for row in rows)
    return [next(filter(None, map(by_notation.get, each)), "") for each in shorter]


class References:
    """A row is named by its notation, its running number, its label or its URL."""

    def __init__(self, rows: Tape[Row], iris: list[str], code: str, intake: Intake) -> None:
        self.code, self.intake = code, intake
        self.scheme = Scheme.objects.active().filter(code=code).first()
        cells = {row[field] for row in rows for field in FIELDS if field in row}
        wanted = {
            name for cell in cells for part in {cell, *SEVERAL.split(cell)} for name in self._asked(part)
        }
        self.by_name: dict[Name, list[str]] = defaultdict(list)
        for row, iri in zip(rows, iris, strict=True) if wanted else ():
            notation, label = row.get("notation", ""), row.get("label", "")
            own = {
                ("exact", notation),
                ("exact", row.get("url", "")),
                ("id", notations.as_typed(row.get("id", ""))),
            }
            for name in (own | {("folded", text.key(label)), ("both", text.key(notation + label))}) & wanted:
                self.by_name[name].append(iri)

    @staticmethod
    def _asked(name: str) -> Iterator[Name]:
        typed, folded = notations.as_typed(name), text.key(name)
        names = (("exact", typed), ("id", typed), ("folded", folded), ("both", folded))
        return (each for each in names if each[1])

    def of(self, row: Row, field: str) -> list[str]:
        if field not in row:
            return []
        names = [row[field]] if self._listed(row[field]) else SEVERAL.split(row[field])
        return [
            self._named(name, row["place"], field)
            for name in names
            if name and (self._listed(name) or text.key(name) not in (*_NOTHING, "0"))
        ]

    def _listed(self, name: str) -> list[str]:
        return next(filter(None, map(self.by_name.get, self._asked(name))), [])

    def _named(self, name: str, place: str, field: str) -> str:
        found = self._listed(name)
        if len(found) > 1:
            message = _("%(place)s: several rows are called “%(name)s”. Name the parent by its notation.")
            raise InputError(message % {"place": place, "name": name})
        if not found and self.scheme:
            found = [each.url for each in addresses.with_notation(name, self.scheme)]
        if not found and addresses.ids_by_url([name]):
            found = [name]
        if not found and field == "parent":
            self.intake.warn(_("%(place)s: the parent “%(name)s” was not found."), place=place, name=name)
        elif not found:
            self.intake.warn(
                _("%(place)s: “%(name)s” is referred to, and was not found."), place=place, name=name
            )
        return found[0] if found else row_iri(self.code, notations.as_typed(name))
