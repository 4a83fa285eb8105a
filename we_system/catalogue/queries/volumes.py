"""Which of a Work's parts are its volumes, as against the stories of an anthology."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from shared.base.database import values_among
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.titles import parse_title
from we_system.catalogue.models import WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART, INVERSE
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import WorkView

_parsed = lru_cache(1024)(parse_title)  # an anthology's is asked about for each of its stories


def _is_volume(part: str, whole: str) -> bool:
    """It has the whole's title, and a number."""
    ours, theirs = _parsed(part), _parsed(whole)
    is_numbered = (
        bool(ours.numbering and place_in_whole(ours.numbering)) and ours.numbering != theirs.numbering
    )
    return is_numbered and ours.main.replace(" ", "") == theirs.main.replace(" ", "")


def _related(works: Iterable[WorkView], relation: str) -> list[tuple[WorkView, int, str]]:
    pairs = [
        (work, each.target_id)
        for work in works
        for each in work.relations
        if each.type == relation and each.target_id
    ]
    titles = sql.titles({pk for _work, pk in pairs})
    return [(work, pk, titles[pk]) for work, pk in pairs]


def volumes_of(works: Sequence[WorkView]) -> dict[int, list[int]]:
    """In order, for those that have any."""
    found: dict[int, list[int]] = {}
    for work, pk, title in _related(works, HAS_PART):
        if _is_volume(title, work.title):
            found.setdefault(work.id, []).append(pk)
    return found


def wholes_of(works: Sequence[WorkView]) -> dict[int, int]:
    """For those that are volumes."""
    return {
        work.id: pk for work, pk, title in _related(works, INVERSE[HAS_PART]) if _is_volume(work.title, title)
    }


def among(ids: set[int]) -> set[int]:
    """Those that are volumes of another of them."""
    parts = WorkRelation.objects.filter(type=HAS_PART, target__isnull=False)
    found = values_among(parts, "work_id", ids, "target_id", "target__title", "work__title")
    return {pk for pk, title, whole in found if pk in ids and _is_volume(title, whole)}
