"""Walking up and down. A source may state a cycle, so no walk assumes that there is none."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from django.db.models import QuerySet

from sc_system.themata.models import (
    Broader,
    Scheme,
    Thema,
    filing,
    notations,
    register_names,
)
from sc_system.themata.queries import registers, sql

Parents = Mapping[int, Sequence[int]]
Level = list[int] | registers.Ids
FEW_SIBLINGS = 150


def parents_above(ids: Collection[int]) -> Parents:
    """The parents of these Themata and of all their ancestors."""
    parents: dict[int, dict[int, None]] = defaultdict(dict)
    for child, parent in sql.steps_above(ids):
        parents[child][parent] = None
    return {child: list(found) for child, found in parents.items()}


def ancestors(pk: int, parents: Parents) -> list[int]:
    """Gives the ancestors, the nearest first. They include `pk` itself only if that lies on a cycle."""
    found = list(parents.get(pk, ()))
    seen = set(found)
    for ancestor in found:
        further = [parent for parent in parents.get(ancestor, ()) if parent not in seen]
        seen.update(further)
        found += further
    return found


def descendants(ids: Collection[int]) -> set[int]:
    return sql.active_below(ids)


def trails(pk: int, parents: Parents, at_most: int = 6) -> list[list[int]]:
    """Paths from a top Thema down to a parent of this one."""
    finished: list[list[int]] = []
    unfinished = [[pk]]
    while unfinished and len(finished) < at_most:
        trail = unfinished.pop()
        above = [parent for parent in parents.get(trail[0], ()) if parent not in trail]
        unfinished += [[parent, *trail] for parent in reversed(above)]
        if not above:
            finished.append(trail[:-1])
    return finished


def steps_from_active() -> QuerySet[Broader]:
    return Broader.objects.filter(thema__status=Thema.ACTIVE).order_by()


def children(parent_id: int) -> Level:
    return _level(register_names.name(register_names.UNDER, parent_id))


def tops(scheme: Scheme) -> Level:
    return _level(register_names.name(register_names.TOP, scheme.pk))


def _level(register: str) -> Level:
    few = few_siblings(register)
    return registers.Ids(register) if few is None else [thema.pk for thema in few]


def few_siblings(register: str) -> list[Thema] | None:
    """Gives the siblings in force, in order. It gives None if they are many, and so stay in natural order."""
    ids = sql.first_in_register(register, FEW_SIBLINGS + 1)
    return None if len(ids) > FEW_SIBLINGS else in_order(listed(ids))


def listed(ids: Sequence[int]) -> list[Thema]:
    found = Thema.objects.in_bulk(ids) if ids else {}
    return [found[pk] for pk in ids if pk in found]


def in_order(themata: Iterable[Thema]) -> list[Thema]:
    """Sorts siblings by notation. Those without one stay as they were filed, unless they are shown in another language."""
    siblings = list(themata)
    place = notations.order_among([thema.notation for thema in siblings])
    is_translated = any([thema.shown_caption] != thema.captions[:1] for thema in siblings if thema.captions)

    def order(thema: Thema) -> tuple[object, ...]:
        _language, caption, reading = thema.shown_caption
        name = filing.naturally(filing.form(reading or caption)) if is_translated else ""
        return not thema.notation, place(thema.notation), name

    return sorted(siblings, key=order)


def in_context(ids: Sequence[int]) -> list[tuple[Thema, list[Thema]]]:
    """Each Thema with up to three above it, which tell namesakes apart."""
    parents = parents_above(ids)
    above = {pk: next(iter(trails(pk, parents, at_most=1)), [])[-3:] for pk in ids}
    themata = Thema.objects.in_bulk({*ids, *(pk for trail in above.values() for pk in trail)})
    return [(themata[pk], [themata[each] for each in above[pk]]) for pk in ids if pk in themata]
