"""Putting the entities of a sorted index in order: by rank, by title or by date."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import F

from shared.base import text
from shared.base.database import batches, insert_rows, values_among
from shared.services.search.documents import IDS_PER_RANK, Document, EntityIndex
from shared.services.search.hits import EVERYTHING, Hits, first_ids
from shared.services.search.models import Entry

RANK, TITLE, OLDEST, NEWEST = "", "title", "date", "-date"
MOST_SORTED = 1000
_COLUMNS = {RANK: "rank", TITLE: "title", OLDEST: "year", NEWEST: "year"}
_IN_THE_DATABASE = {
    RANK: F("rank").asc(),
    TITLE: F("title").asc(),
    OLDEST: F("year").asc(nulls_last=True),
    NEWEST: F("year").desc(nulls_last=True),
}
_ARTICLE = re.compile(r"^\W*(?:the|an?)\s+(?=\w)")
_AS_FILED = str.maketrans("ぁぃぅぇぉっゃゅょゎ", "あいうえおつやゆよわ", "\u3099\u309aー")
_NOT_FILED = re.compile(r"[^\w ]|_|(?<=[^\x00-\x7f]) ")
_LONGEST_KEY = 24


def filing_key(reading: str) -> bytes:
    """Kana file as in a Japanese dictionary, where voicing, size and length make no difference."""
    folded = _NOT_FILED.sub("", _ARTICLE.sub("", text.fold(reading))).strip()[:_LONGEST_KEY]
    return unicodedata.normalize("NFD", folded).translate(_AS_FILED).encode()


def entries_of(index: EntityIndex, documents: Sequence[Document]) -> dict[int, tuple[Any, ...]]:
    """Gives the row of each document by its entity's id, if the index is a sorted one."""
    return {
        each.pk: (
            index.entry_id(each.pk),
            each.rank if index.is_ranked else 0,
            filing_key(each.sort_title),
            each.year,
        )
        for each in (documents if index.is_sorted else ())
    }


def store(index: EntityIndex, ids: Collection[int], entries: dict[int, tuple[Any, ...]]) -> dict[int, int]:
    """Stores where these entities now stand. Gives the former rank of each that no longer has it."""
    present = Entry.objects.filter(pk__range=(index.entry_id(min(ids)), index.entry_id(max(ids))))
    former = dict(values(index, ids, "rank")) if present.exists() else {}
    for batch in batches(map(index.entry_id, former)):
        Entry.objects.filter(pk__in=batch).delete()
    insert_rows(Entry, ("id", "rank", "title", "year"), list(entries.values()))
    return {pk: rank for pk, rank in former.items() if pk not in entries or entries[pk][1] != rank}


def values(index: EntityIndex, ids: Collection[int], column: str) -> list[tuple[int, Any]]:
    found = values_among(Entry.objects.all(), "pk", map(index.entry_id, ids), "pk", column)
    return [(pk % IDS_PER_RANK, value) for pk, value in found]


def in_order(index: EntityIndex, ids: Collection[int], order: str = RANK) -> list[int]:
    """One with no date, or that the index has yet to hear of, comes last."""
    keys = {
        pk: bytes(value) if order == TITLE else -value if order == NEWEST else value
        for pk, value in values(index, ids, _COLUMNS[order])
        if value is not None
    }
    return sorted(sorted(keys), key=keys.__getitem__) + sorted(pk for pk in ids if pk not in keys)


def everything(index: EntityIndex, order: str) -> Any:
    """Gives the ids of all the index's entities in order, as something that can be counted and sliced."""
    # Not by a range of ids, for which the database would sort them all and not read them in an index's order.
    entries = Entry.objects.alias(slot=F("pk") / IDS_PER_RANK).filter(slot=index.slot)
    return entries.order_by(_IN_THE_DATABASE[order], "pk").values_list(F("pk") - index.entry_id(0), flat=True)


@dataclass
class Sorted:
    """Hits in another order. The work is bounded: after the first MOST_SORTED, the rest come as they were."""

    index: EntityIndex
    hits: Any  # ids that can be counted and sliced
    order: str

    @cached_property
    def _count(self) -> int:
        return len(self.hits) if isinstance(self.hits, Hits | list) else self.hits.count()

    @property
    def _is_everything(self) -> bool:
        return isinstance(self.hits, Hits) and self.hits.everything == EVERYTHING

    @property
    def is_partial(self) -> bool:
        return self.order != RANK and len(self) > MOST_SORTED and not self._is_everything

    def _best(self) -> list[int]:
        if isinstance(self.hits, Hits) and not self.is_partial:  # all of them, so their ranking is not needed
            return first_ids(self.hits.model, self.hits.everything, MOST_SORTED)
        return list(self.hits[:MOST_SORTED])

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, wanted: slice) -> list[int]:
        start, stop, _step = wanted.indices(len(self))
        if self.order == RANK and (stop <= MOST_SORTED or not self._is_everything):
            return self.hits[start:stop]
        if self._is_everything:
            return list(everything(self.index, self.order)[start:stop])
        best = in_order(self.index, self._best(), self.order) if start < MOST_SORTED else []
        return best[start:stop] + (
            list(self.hits[max(start, MOST_SORTED) : stop]) if stop > MOST_SORTED else []
        )
