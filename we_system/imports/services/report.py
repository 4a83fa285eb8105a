"""What an import does, book by book and column by column, as it is shown and stored."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

from django.utils.translation import gettext_lazy as _

from shared.base.text import without_controls
from shared.biblio.records.read_options import Column
from shared.biblio.records.record import Copy, Record

LISTS = {"added": _("Added"), "changed": _("Changed"), "withdrawn": _("Withdrawn")}
_COUNTED_AS = {"added": "books"}
_PARTS = {
    "title": _("Title"),
    "volume": _("Volume"),
    "title_reading": _("Reading of the title"),
    "creators": _("Creators"),
    "contributors": _("Contributors"),
    "edition": _("Edition"),
    "publisher": _("Publisher"),
    "date": _("Published"),
    "series": _("Series"),
    "isbns": "ISBN",
    "url": "URL",
    "call_number": _("Call number"),
    "subjects": _("Subjects"),
}


class Report:
    """Collects the counts, the lists of books and the columns of one import."""

    MOST_STORED = 1000

    def __init__(self, *, lists_all: bool = False) -> None:
        self.counts = Counter(dict.fromkeys(("books", "changed", "withdrawn"), 0))
        self.tables: list[tuple[str, list[Column]]] = []
        self.lists: dict[str, list[dict[str, str]]] = {name: [] for name in LISTS}
        self._lists_all = lists_all

    def add_table(self, table: str, columns: list[Column]) -> None:
        self.tables.append((table, [column._replace(example="") for column in columns]))

    def add(self, list_name: str, number: str, title: str, detail: str = "") -> None:
        self.counts[_COUNTED_AS.get(list_name, list_name)] += 1
        if self._lists_all or len(self.lists[list_name]) < self.MOST_STORED:
            values = map(without_controls, (number, title, detail))
            self.lists[list_name].append(dict(zip(("record", "title", "detail"), values, strict=True)))

    def as_stored(self) -> dict[str, Any]:
        columns = [
            {"table": table, "columns": [[column.header, column.field] for column in of_table]}
            for table, of_table in self.tables
        ]
        return {"columns": columns} | {name: items[: self.MOST_STORED] for name, items in self.lists.items()}


def differences(before: Record, after: Record) -> list[str]:
    """Lists what has changed, such as `Publisher: 岩波 → 岩波書店`."""
    shown = {name: (_shown(getattr(before, name)), _shown(getattr(after, name))) for name in _PARTS}
    return [f"{_PARTS[name]}: {old} → {new}" for name, (old, new) in shown.items() if old != new]


def particulars(record: Record) -> str:
    """Gives what a librarian tells a book from its namesakes by, and finds it by."""
    facts = (
        _shown(record.creators[:3]) if record.creators else "",
        record.publisher,
        record.date,
        record.call_number,
    )
    return " · ".join(filter(None, facts))


def renumbering(before: Collection[str], after: Collection[str]) -> list[str]:
    """Says which of a book's numbers have gone, and which are new."""
    lists = (
        (_("Copies gone: %(numbers)s"), [number for number in before if number not in after]),
        (_("New copies: %(numbers)s"), [number for number in after if number not in before]),
    )
    return [message % {"numbers": ", ".join(numbers)} for message, numbers in lists if numbers]


def reshelving(moves: Iterable[tuple[Copy | None, Copy | None]]) -> list[str]:
    """Says where each copy stood and where it stands, such as `Copy 12: 中央 書庫 → 東 児童`."""
    lines = []
    for before, after in moves:
        old, new = (_shown(" ".join(filter(None, copy[1:])) if copy else "") for copy in (before, after))
        if before and before.number:
            line = _("Copy %(number)s: %(old)s → %(new)s") % {"number": before.number, "old": old, "new": new}
        else:
            line = _("A copy with no number: %(old)s → %(new)s") % {"old": old, "new": new}
        lines.append(line)
    return lines


def _shown(value: Any) -> str:
    items = value if isinstance(value, list) else [value]
    return ", ".join(str(getattr(item, "name", "") or getattr(item, "term", item)) for item in items) or "—"
