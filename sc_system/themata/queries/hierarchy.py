"""Walking up and down. A source may state a cycle, so no walk assumes that there is none."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from django.db.models import Count, Exists, OuterRef, QuerySet

from sc_system.themata.models import Broader, Scheme, Thema, notations
from sc_system.themata.queries import sql
from shared.base import text
from shared.base.database import batches

Parents = Mapping[int, Sequence[int]]


def parents_above(ids: Collection[int]) -> Parents:
    """The parents of these Themata and of all their ancestors."""
    parents: dict[int, dict[int, None]] = defaultdict(dict)
    for child, parent in sql.steps_above(ids):
        parents[child][parent] = None
    return {child: list(found) for child, found in parents.items()}


def ancestors(pk: int, parents: Parents) -> list[int]:
    """Nearest first. It holds `pk` itself only if that lies on a cycle."""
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


def child_counts(ids: Collection[int]) -> dict[int, int]:
    return {
        parent: count
        for batch in batches(ids)
        for parent, count in steps_from_active()
        .filter(target_id__in=batch)
        .values_list("target_id")
        .annotate(Count("pk"))
    }


def children(parent_id: int) -> list[Thema]:
    return in_order(Thema.objects.filter(pk__in=steps_from_active().filter(target=parent_id).values("thema")))


def tops(scheme: Scheme) -> list[Thema]:
    parent_here = Broader.objects.filter(thema=OuterRef("pk"), target__scheme=scheme)
    # Choosing ids first spares the database from reading every wide row.
    ids = Thema.objects.filter(~Exists(parent_here), scheme=scheme).values("pk")
    return in_order(Thema.objects.active().filter(pk__in=ids))


def in_order(themata: Iterable[Thema]) -> list[Thema]:
    """By notation, then those without one by reading or caption."""
    siblings = list(themata)
    place = notations.order_among([thema.notation for thema in siblings])

    def order(thema: Thema) -> tuple[object, ...]:
        _language, caption, reading = thema.shown_caption
        return not thema.notation, place(thema.notation), text.fold(reading or caption), thema.pk

    return sorted(siblings, key=order)


def in_context(ids: Sequence[int]) -> list[tuple[Thema, list[Thema]]]:
    """Each Thema with up to three above it, which tell namesakes apart."""
    parents = parents_above(ids)
    above = {pk: next(iter(trails(pk, parents, at_most=1)), [])[-3:] for pk in ids}
    themata = Thema.objects.in_bulk({*ids, *(pk for trail in above.values() for pk in trail)})
    return [(themata[pk], [themata[each] for each in above[pk]]) for pk in ids if pk in themata]
