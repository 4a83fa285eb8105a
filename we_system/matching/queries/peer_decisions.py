"""Finds the books of ours that peers' decisions are about."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from shared.base import text
from shared.base.database import values_among
from shared.biblio.grouping.same_book import is_same_book, same_title_and_volume
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import url_key
from we_system.catalogue.models import Isbn, Manifestation
from we_system.catalogue.queries import sql
from we_system.matching.models import PeerDecision


class Bearing(NamedTuple):
    """A peer's decision with two or more sides of which we have books."""

    decision: PeerDecision
    sides: list[dict[int, int]]  # each leads from our books to their Works

    @property
    def work_ids(self) -> set[int]:
        return {work for side in self.sides for work in side.values()}

    def books_by_side(self, work_id: int) -> list[list[int]]:
        found = ([book for book, work in side.items() if work == work_id] for side in self.sides)
        return sorted(filter(None, found), key=min)


class _OurBooks:
    """Recognises a peer's books by a URL, by an ISBN under the same title, or else by their whole description."""

    def __init__(self, books: Sequence[dict[str, Any]]) -> None:
        self._at = sql.holders_of({url_key(url) for each in books for url in each["urls"]})
        described = [Record.from_stored(each["description"]) for each in books]
        isbns = {isbn for each in described for isbn in each.isbns}
        titles = {_title(each) for each in described if each.title and not each.isbns}
        self._having: dict[str, set[int]] = defaultdict(set)
        rows = values_among(Isbn.objects.all(), "isbn", isbns, "isbn", "manifestation_id")
        for key, pk in rows + values_among(Manifestation.objects.active(), "title", titles, "title", "pk"):
            self._having[key].add(pk)
        found = sql.described_books({pk for each in self._having.values() for pk in each})
        self._records = {pk: Record.from_stored(each.description) for pk, each in found.items()}

    def like(self, book: dict[str, Any]) -> set[int]:
        theirs = Record.from_stored(book["description"])
        agrees = same_title_and_volume if theirs.isbns else _is_described_alike
        candidates = {pk for key in theirs.isbns or [_title(theirs)] for pk in self._having[key]}
        at_its_urls = (self._at[key] for key in map(url_key, book["urls"]) if key in self._at)
        return {pk for pk, status in at_its_urls if status == Manifestation.ACTIVE} or {
            pk for pk in candidates & self._records.keys() if agrees(self._records[pk], theirs)
        }


def _title(record: Record) -> str:
    return record.manifestation_title or record.full_title


def _is_described_alike(ours: Record, theirs: Record) -> bool:
    """With no number to go by, nothing may be missing on one side, and a title alone is not enough."""

    def facts(record: Record) -> tuple[str, ...]:
        names = "".join(sorted(text.key(each.name) for each in record.creators))
        return text.key(record.publisher), record.date[:4], names

    return facts(ours) == facts(theirs) and any(facts(ours)) and is_same_book(ours, theirs)


def bearings(decisions: Sequence[PeerDecision]) -> list[Bearing]:
    """A book that fits two sides, or that holds several Works, says nothing."""
    ours = _OurBooks([book for each in decisions for side in each.sides for book in side])
    known = [[{pk for book in side for pk in ours.like(book)} for side in each.sides] for each in decisions]
    contents = sql.contents({pk for sides in known for side in sides for pk in side})
    works = {pk: ids.pop() for pk in contents if len(ids := {work for _text, work in contents[pk]}) == 1}
    found = []
    for decision, sides in zip(decisions, known, strict=True):
        clear = (
            {pk: works[pk] for pk in sorted(side) if pk in works and sum(pk in each for each in sides) == 1}
            for side in sides
        )
        if len(placed := list(filter(None, clear))) > 1:
            found.append(Bearing(decision, placed))
    return found
