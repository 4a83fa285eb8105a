"""The queue of doubtful pairs, and a cataloguer's answers."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.utils import timezone

from shared.biblio.grouping.evidence import Match
from shared.changes.editing import editing
from shared.changes.models import Change, Entity
from we_system.catalogue.services import merging
from we_system.matching.models import DoubtfulPair


def queue_pairs(pairs: Iterable[tuple[int, int, Match]]) -> None:
    """A pair that is there already keeps its answer."""
    DoubtfulPair.objects.bulk_create(
        [
            DoubtfulPair(
                left_id=min(one, other), right_id=max(one, other), score=match.score, reasons=match.reasons
            )
            for one, other, match in pairs
            if one != other
        ],
        ignore_conflicts=True,
    )


def pairs(*, kept_apart: bool = False) -> QuerySet[DoubtfulPair]:
    both_active = DoubtfulPair.objects.filter(left__status=Entity.ACTIVE, right__status=Entity.ACTIVE)
    return both_active.filter(kept_apart_at__isnull=not kept_apart)


def merge_pair(pair: DoubtfulPair, user_name: str, *, keep_right: bool = False) -> Change:
    with editing(user_name, merging.ACTION) as editor:
        pair.refresh_from_db()
        kept, merged = (pair.right, pair.left) if keep_right else (pair.left, pair.right)
        merging.merge(editor, merged, kept)
        # What was doubtful about the merged Work is now doubtful about the one that stays.
        for other in _open_pairs_of(merged.pk):
            third = other.left_id + other.right_id - merged.pk
            queue_pairs([(kept.pk, third, Match(other.score, other.reasons))])
    return editor.change


def _open_pairs_of(work_id: int) -> QuerySet[DoubtfulPair]:
    return DoubtfulPair.objects.filter(Q(left=work_id) | Q(right=work_id), kept_apart_at=None)


def keep_apart(pair: DoubtfulPair, user_name: str) -> None:
    DoubtfulPair.objects.filter(pk=pair.pk).update(kept_apart_by=user_name, kept_apart_at=timezone.now())


def reopen(pair: DoubtfulPair) -> None:
    DoubtfulPair.objects.filter(pk=pair.pk).update(kept_apart_by="", kept_apart_at=None)
