"""Reads from the log which books and parts people have put where they are, as against the machine."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from django.db.models import Exists, OuterRef

from shared.base.database import values_among
from shared.changes.models import Change, Revision
from shared.changes.types import Diff

_BY_MACHINE = ("import", "identify", "refresh")


def _standing(kind: str, ids: Iterable[int]) -> Iterator[tuple[int, bool, str, Diff]]:
    """Gives each revision that has not been undone: its entity, whether a person made it, its activity and its diff."""
    revisions = (
        Revision.objects.filter(kind=kind, change__undoes=None)
        .exclude(activity=Revision.TOUCH)
        .filter(~Exists(Change.objects.filter(undoes=OuterRef("change"))))
    )
    rows = values_among(revisions, "entity_id", ids, "entity_id", "change__action", "activity", "diff")
    return ((pk, action not in _BY_MACHINE, activity, diff) for pk, action, activity, diff in rows)


def _added(diff: Diff, name: str) -> list[Any]:
    before, after = diff.get(name, [[], []])
    return [item for item in after if item not in before]


def placed_by_people(texts: Collection[tuple[int, int]]) -> set[tuple[int, int]]:
    """Gives those of these books, each with one of its Expressions, that are in their Work by a person's choice."""
    moved = {
        pk
        for pk, by_a_person, _activity, diff in _standing("expression", {pk for _book, pk in texts})
        if by_a_person and "work_id" in diff
    }
    linked = {
        (book, pk)
        for book, by_a_person, _activity, diff in _standing("manifestation", {book for book, _pk in texts})
        for pk in (_added(diff, "expressions") if by_a_person else ())
    }
    return {each for each in texts if each in linked or each[1] in moved}


def gathered_by_machine(parts: Collection[tuple[int, int]]) -> list[tuple[int, int]]:
    """Gives those of these Works, each with one of its parts, that no person has related."""
    made_by_people = set()
    added: dict[bool, set[tuple[int, int]]] = defaultdict(set)
    for pk, by_a_person, activity, diff in _standing("work", {whole for whole, _pk in parts}):
        if by_a_person and activity == Revision.CREATE:
            made_by_people.add(pk)
        added[by_a_person].update((pk, row["target_id"]) for row in _added(diff, "relations"))
    return [
        each
        for each in parts
        if each not in added[True] and (each in added[False] or each[0] not in made_by_people)
    ]
