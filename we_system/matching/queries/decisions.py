"""Reads from the log which books and parts people have put where they are, as against the machine."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.db.models import Exists, OuterRef

from shared.base.database import values_among
from shared.changes.models import Change, Entity, Revision
from shared.changes.types import Diff
from shared.changes.undo import through_merges
from we_system.catalogue.models import Work, WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql
from we_system.matching.models import DecidedBook
from we_system.matching.queries import peer_links

_BY_MACHINE = ("import", "identify", "refresh", peer_links.ACTION)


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


def decided_texts(
    books: Mapping[int, int], work_ids: Collection[int], since: int = 0
) -> set[tuple[int, int]]:
    """Gives each book with its Work, where a person has decided about the two or has related that Work to another.

    `books` leads from each Manifestation to the one that it is now. With `since`, only later changes count.
    """
    survivor = through_merges()
    standing = DecidedBook.objects.filter(decision__status=Entity.ACTIVE, decision__last_change__gt=since)
    found = {
        (books[book], survivor(Work, work) or work)
        for book, work in values_among(standing, "book_id", books, "book_id", "work_id")
    }
    related = _related_by_people(work_ids)
    if since and related:
        later = Revision.objects.filter(kind="work", change_id__gt=since).exclude(
            change__action__in=_BY_MACHINE
        )
        related = {pk for (pk,) in values_among(later, "entity_id", related, "entity_id")}
    contents = sql.contents(set(books.values())) if related else {}
    return found | {(book, work) for book in contents for _text, work in contents[book] if work in related}


def _related_by_people(work_ids: Collection[int]) -> set[int]:
    relations = WorkRelation.objects.filter(work__status=Entity.ACTIVE)
    rows = [
        row
        for end in ("work_id", "target_id")
        for row in values_among(relations, end, work_ids, "type", "work_id", "target_id", "target_url")
    ]
    matched = peer_links.link_history({work for _name, work, _target, url in rows if url}).by_machine
    rows = [row[:3] for row in rows if (row[1], row[3]) not in matched]
    gathered = set(gathered_by_machine({(work, target) for name, work, target in rows if name == HAS_PART}))
    return {pk for _name, *ends in rows if tuple(ends) not in gathered for pk in ends if pk}


def are_kept_apart(one_book: int, other_book: int) -> bool:
    """Says whether a standing decision has these two books on different sides."""
    different = DecidedBook.objects.filter(decision__status=Entity.ACTIVE, decision__same=False)
    opposite = different.filter(book_id=other_book, decision=OuterRef("decision")).exclude(
        side=OuterRef("side")
    )
    return different.filter(Exists(opposite), book_id=one_book).exists()


def contradicted() -> set[int]:
    """Gives the standing decisions that have parted two books which are now in one Work."""
    different = DecidedBook.objects.filter(decision__status=Entity.ACTIVE, decision__same=False)
    rows = [
        (pk, side, book) for pk, side, book in different.values_list("decision_id", "side", "book_id") if book
    ]
    contents = sql.contents({book for _decision, _side, book in rows})
    sides: dict[tuple[int, int], set[int]] = defaultdict(set)
    for decision, side, book in rows:
        if len(works := {work for _text, work in contents.get(book, ())}) == 1:  # an anthology is in several
            sides[decision, works.pop()].add(side)
    return {decision for (decision, _work), found in sides.items() if len(found) > 1}
