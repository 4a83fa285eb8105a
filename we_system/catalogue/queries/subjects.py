"""Finding Works under a Thema, and judging how much it says that two Works share a subject."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable

from shared.base.database import values_among
from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import Subject, ThemaNeighbour, Work

WIDE = 40  # more Works than this on one subject have little in common
_NARROW, _LARGEST_SHARE = 10, 0.05
_MOST_COUNTED = 4 * WIDE


def keyword_under(url: str) -> str:
    """Gives the keyword of the Works on this Thema or on a narrower one."""
    return "under:" + hashlib.blake2b(url.encode(), digest_size=6).hexdigest()


def ancestors_of(thema_ids: Iterable[int]) -> dict[int, list[str]]:
    found, ancestors = defaultdict(list), ThemaNeighbour.objects.filter(kind=ThemaNeighbour.ANCESTOR)
    for pk, url in values_among(ancestors, "thema_id", thema_ids, "thema_id", "url"):
        found[pk].append(url)
    return found


@cached_until_a_change
def works_on(thema_id: int) -> list[int]:
    """Gives the Works on a Thema, or as many as show that it is a wide one."""
    subjects = Subject.objects.filter(thema_id=thema_id, work__status=Work.ACTIVE).order_by("work_id")
    return list(subjects.values_list("work_id", flat=True)[:_MOST_COUNTED])


def weight(thema_id: int) -> float:
    """Says how much sharing this subject says, where 1 is just enough. In a small library fewer Works make it wide."""
    count = len(works_on(thema_id))
    enough = int(count / _LARGEST_SHARE)
    if count == _MOST_COUNTED or (count > _NARROW and Work.objects.active()[:enough].count() < enough):
        return 0
    return WIDE / max(count, 1)


def most_alike(thema_ids: Collection[int]) -> dict[int, float]:
    """Gives the Works whose share of these subjects says enough, each with how much."""
    scores: dict[int, float] = defaultdict(float)
    for thema_id in thema_ids:
        its_weight = weight(thema_id)
        for pk in works_on(thema_id):
            scores[pk] += its_weight
    return {pk: score for pk, score in scores.items() if score >= 1}
