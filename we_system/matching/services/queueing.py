"""Putting doubts into the review queue."""

from collections.abc import Iterable
from typing import Any

from shared.biblio.grouping.evidence import Match
from we_system.catalogue.queries import sql
from we_system.matching.models import DoubtfulPair


def queue_pairs(pairs: Iterable[tuple[int, int, Match]], model: Any = DoubtfulPair, **columns: str) -> None:
    """A pair that is there already keeps its answer."""
    is_ordered = columns.get("kind") in DoubtfulPair.ABOUT_THE_LEFT
    rows = (((one, other) if is_ordered else sorted((one, other)), match) for one, other, match in pairs)
    new = [
        model(left_id=left, right_id=right, score=match.score, reasons=match.reasons, **columns)
        for (left, right), match in rows
        if left != right
    ]
    if columns.get("kind") == DoubtfulPair.STRAY_PART:
        titles = sql.titles({pair.left_id for pair in new})
        for pair in new:
            pair.whole_title = titles[pair.left_id]
    model.objects.bulk_create(new, ignore_conflicts=True)
