"""Tells a Work's volumes from its other parts, such as an anthology's stories, and a whole from an omnibus."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

from django.db.models import QuerySet

from shared.base.database import values_among
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.titles import parse_title
from we_system.catalogue.models import Expression, Work, WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART, PART_OF
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import WorkView

Part = tuple[int, int]  # the ids of a Work and of one of its parts


@lru_cache(1024)  # an anthology's is asked about for each of its stories
def title_and_numbers(title: str) -> tuple[str, tuple[str, ...]]:
    """Divides a title into the one that a set's volumes share, and the volume's numbers."""
    parsed = parse_title(title)
    return parsed.main.replace(" ", ""), tuple(parsed.numbering.split())


def place_of(title: str) -> tuple[int, ...]:
    """Gives what volumes are put in order by. It is empty for a title that has no volume number."""
    return place_in_whole(" ".join(title_and_numbers(title)[1]))


def is_numbered_apart(holder: str, part: str) -> bool:
    """Says whether the holder has numbers that its part's do not continue, as 1-3 has beside 2."""
    (our_title, ours), (their_title, theirs) = title_and_numbers(holder), title_and_numbers(part)
    is_continued = len(theirs) > len(ours) and theirs[: len(ours)] == ours
    return bool(ours) and our_title.startswith(their_title) and not is_continued


def _is_named_after(whole: str, part: str) -> bool:
    """A whole's title may end in a number, as 基本漢字500 does. Only its volumes show that this is no volume's."""
    (ours, numbers), theirs = title_and_numbers(whole), title_and_numbers(part)[0]
    return ours == theirs or (bool(numbers) and theirs.startswith(ours))


def _in_omnibuses(parts: Iterable[Part], titles: dict[int, str]) -> set[Part]:
    """An omnibus is a book, so a Work that is in none is no omnibus, whatever its title."""
    found = {(holder, pk) for holder, pk in parts if is_numbered_apart(titles[holder], titles[pk])}
    texts = sql.active_ids(Expression, by="work_id", among={holder for holder, _pk in found})
    return {each for each in found if texts[each[0]]}


def in_omnibuses(parts: Collection[Part]) -> set[Part]:
    return _in_omnibuses(parts, sql.titles({pk for each in parts for pk in each}))


def _volumes(parts: Sequence[Part]) -> list[Part]:
    """A volume has its whole's title and a number. Only the first of a set may lack the number."""
    titles = sql.titles({pk for each in parts for pk in each})
    named = [(whole, pk) for whole, pk in parts if _is_named_after(titles[whole], titles[pk])]
    unnumbered = {(whole, pk) for whole, pk in named if not title_and_numbers(titles[pk])[1]}
    siblings = values_among(
        _held(), "work_id", {whole for whole, _pk in unnumbered}, "work_id", "target__title"
    )
    sets = {whole for whole, title in siblings if _is_named_after(titles[whole], title) and place_of(title)}
    aside = _in_omnibuses(named, titles)
    return [
        (whole, pk)
        for whole, pk in named
        if (whole, pk) not in aside
        and (place_of(titles[pk]) or ((whole, pk) in unnumbered and whole in sets))
    ]


def _held() -> QuerySet[WorkRelation]:
    return WorkRelation.objects.filter(type=HAS_PART, target__isnull=False, work__status=Work.ACTIVE)


def holders_of(ids: Iterable[int]) -> list[Part]:
    """Gives every Work that has one of these as a part, the oldest first."""
    return sorted(values_among(_held(), "target_id", ids, "work_id", "target_id"))


def parts_of(ids: Iterable[int]) -> list[Part]:
    return values_among(_held().order_by("position"), "work_id", ids, "work_id", "target_id")


def related(works: Iterable[WorkView], relation: str) -> list[tuple[int, int]]:
    """Gives each Work's id beside that of each of our Works to which it has this relation."""
    return [
        (work.id, each.target_id)
        for work in works
        for each in work.relations
        if each.type == relation and each.target_id
    ]


def volumes_of(works: Sequence[WorkView]) -> dict[int, list[int]]:
    """Gives the volumes of all its sets, in order, for each Work that has any."""
    found: dict[int, list[int]] = {}
    for whole, pk in _volumes(related(works, HAS_PART)):
        found.setdefault(whole, []).append(pk)
    return found


def wholes_of(works: Sequence[WorkView]) -> dict[int, int]:
    """Gives the whole of each Work that is a volume."""
    held = [(whole, pk) for pk, whole in related(works, PART_OF)]
    return {pk: whole for whole, pk in _volumes(held)}


def among(ids: set[int]) -> set[int]:
    """Gives those that are volumes of another of them."""
    return {pk for _whole, pk in _volumes([each for each in parts_of(ids) if each[1] in ids])}
