"""Who holds a book and on which shelves, as a reader is shown it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from urllib.parse import quote

from we_system.catalogue.queries.copies import shown_name
from we_system.catalogue.queries.listings_sql import Listed

_CLOSED_STACKS = re.compile(r"閉架|書庫|保存庫|closed|storage|off-?site", re.IGNORECASE)


class Shelf(NamedTuple):
    """The copies of a book that stand in one place under one call number."""

    branch: str
    location: str
    call_number: str
    copy_count: int


@dataclass(frozen=True)
class Holder:
    """One source's copies of a book."""

    source: str
    manifestation_id: int
    shelves: list[Shelf]  # those that are open to readers first
    opac_url: str  # the book's page in this source's own catalogue
    hub_url: str = ""  # of its own record, where the book is shown under another's

    @property
    def name(self) -> str:
        return shown_name(self.source)

    def is_or_has(self, name: str) -> bool:
        return bool(name) and (name == self.name or any(shelf.branch == name for shelf in self.shelves))


def holder_of(manifestation_id: int, listed: Listed) -> Holder:
    counts = Counter(copy[1:] for copy in listed.copies if any(copy[1:]))
    shelves = [Shelf(*place, count) for place, count in counts.items()]
    shelves.sort(key=lambda shelf: bool(_CLOSED_STACKS.search(f"{shelf.branch} {shelf.location}")))
    number = next(iter(listed.bib_ids or listed.copy_ids), "")
    url = listed.opac_template.replace("{id}", quote(number, safe="")) if number else ""
    return Holder(listed.source, manifestation_id, shelves, url)


def own_first(holders: Sequence[Holder], name: str) -> list[Holder]:
    """Puts the source of this name first, or the branch and its source."""
    return [
        replace(holder, shelves=sorted(holder.shelves, key=lambda shelf: shelf.branch != name))
        if holder.is_or_has(name)
        else holder
        for holder in sorted(holders, key=lambda holder: not holder.is_or_has(name))
    ]
