"""The parents of a spreadsheet's rows."""

import re
from collections import defaultdict
from collections.abc import Callable
from urllib.parse import quote

from django.utils.translation import gettext as _

from sc_system.themata.models import ROW_IRI, Scheme, notations
from sc_system.themata.queries import addresses
from shared.base import text
from shared.base.errors import InputError
from shared.biblio.tables.tables import Row

SEVERAL = re.compile(r"\s*[;|；]\s*")
_NO_PARENT = ("", "ー", "none", "null", "na", "なし")  # folded, so that any dash is empty


def row_iri(code: str, name: str) -> str:
    return f"{ROW_IRI}{code}/{quote(name[:150], safe='')}"


class Parents:
    """A parent is named by notation, label or URL. Where no row names one, the notations show the hierarchy."""

    def __init__(self, rows: list[Row], iris: list[str], code: str, warn: Callable[[str], None]) -> None:
        self.code, self.warn = code, warn
        self.scheme = Scheme.objects.active().filter(code=code).first()
        self.are_named = any("parent" in row.cells for row in rows)
        self.by_name: dict[tuple[str, str], list[str]] = defaultdict(list)
        for row, iri in zip(rows, iris, strict=True):
            notation, label = row.cells.get("notation", ""), row.cells.get("label", "")
            for name in (
                ("exact", notation),
                ("exact", row.cells.get("url", "")),
                ("folded", text.key(label)),
                ("both", text.key(notation + label)),
            ):
                self.by_name[name].append(iri)

    def of(self, row: Row) -> list[str]:
        if not self.are_named:
            above = (
                self.by_name["exact", each] for each in notations.shortenings(row.cells.get("notation", ""))
            )
            return next(filter(None, above), [])
        cell = row.cells.get("parent", "")
        names = [cell] if self._listed(cell) else SEVERAL.split(cell)
        return [
            self._named(name, row)
            for name in names
            if name and (self._listed(name) or text.key(name) not in _NO_PARENT)
        ]

    def _listed(self, name: str) -> list[str]:
        names = (("exact", notations.as_typed(name)), ("folded", text.key(name)), ("both", text.key(name)))
        return next(filter(None, (self.by_name[each] for each in names if each[1])), [])

    def _named(self, name: str, row: Row) -> str:
        found = self._listed(name)
        if len(found) > 1:
            message = _("%(place)s: several rows are called “%(name)s”. Name the parent by its notation.")
            raise InputError(message % {"place": row.place, "name": name})
        if not found and self.scheme:
            found = [each.url for each in addresses.with_notation(name, self.scheme)]
        if not found and addresses.ids_by_url([name]):
            found = [name]
        if not found:
            self.warn(
                _("%(place)s: the parent “%(name)s” was not found.") % {"place": row.place, "name": name}
            )
        return found[0] if found else row_iri(self.code, notations.as_typed(name))
