"""Puts doubts that belong together into one question, so that five like books are not ten pairs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from we_system.catalogue.queries import sql, volumes
from we_system.matching.models import DoubtfulPair
from we_system.matching.queries import doubts

MOST_WORKS = 30  # in one question. What is doubtful about the others is asked once that has been answered
STAYING = 0  # the key of a Work's books that nobody doubts
T = TypeVar("T", bound=Hashable)


class Member(NamedTuple):
    """One of the things that a question is about: a Work, or some books of one."""

    key: int  # names it in an answer
    work_id: int
    book_ids: tuple[int, ...] = ()


class _Row(NamedTuple):
    pk: int
    left_id: int
    right_id: int
    book_id: int | None
    kind: str
    kept_apart_at: object


def connected(pairs: Iterable[tuple[T, T]]) -> list[list[T]]:
    """Gives the groups that the pairs link, directly or through others. The nearest to its first come first."""
    neighbours = defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    groups, seen = [], set()
    for start in neighbours:
        if start not in seen:
            seen.add(start)
            groups.append(group := [start])
            for member in group:
                new = [each for each in dict.fromkeys(neighbours[member]) if each not in seen]
                seen.update(new)
                group.extend(new)
    return groups


def questions(*, kept_apart: bool = False) -> list[list[int]]:
    """Gives the ids of each question's pairs. The question with the pair that affects most books comes first."""
    rows = list(
        map(_Row._make, doubts.by_books(doubts.pairs(kept_apart=kept_apart)).values_list(*_Row._fields))
    )
    linked = connected(_ends(row) for row in rows)
    shown = {end: number for number, group in enumerate(linked) for end in group[:MOST_WORKS]}
    found = defaultdict(list)
    for row in rows:
        if all(end in shown for end in _ends(row)):
            found[shown[_ends(row)[0]]].append(row.pk)
    return list(found.values())


def _ends(row: _Row) -> tuple[Hashable, Hashable]:
    """Pairs are linked only if they ask the same thing, and answered ones only if they were answered together."""
    is_about_left = row.book_id or row.kind in DoubtfulPair.ABOUT_THE_LEFT
    about = (row.kind, bool(row.book_id), row.kept_apart_at, row.left_id if is_about_left else 0)
    return (about, row.left_id), (about, row.left_id if is_about_left else row.right_id)


def members_of(pairs: Sequence[DoubtfulPair]) -> list[Member]:
    """The first is the one that a merge keeps, or that the others may be parts of."""
    first = pairs[0]
    if first.book_id:
        groups = defaultdict(list)
        for pair in sorted(pairs, key=lambda pair: pair.book_id or 0):
            groups[pair.book_group or pair.book_id or 0].append(pair.book_id or 0)
        others = (Member(key, first.left_id, tuple(books)) for key, books in groups.items())
        return [Member(STAYING, first.left_id), *others]
    ids = sorted({pk for pair in pairs for pk in (pair.left_id, pair.right_id)})
    if first.kind:
        titles, holder = sql.titles(ids), first.left_id if first.kind in first.ABOUT_THE_LEFT else 0
        ids.sort(key=lambda pk: (pk != holder, volumes.place_of(titles[pk])))
    return [Member(pk, pk) for pk in ids]
