"""Divides a whole's volumes into its sets: 上中下 from one publisher, and 1 to 5 from another."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from shared.base import text
from shared.biblio.records.dates import year_of
from we_system.catalogue.queries import sql, volumes
from we_system.catalogue.queries.loading import (
    BookView,
    CreditView,
    ExpressionView,
    WorkView,
    expressions_of,
    load_works,
)

_SERIES_NUMBER = re.compile(r"\s*;.*|[\s,.]+\S*\d.*")
_KINDS_OF_NUMBERING = dict.fromkeys("上中下", "上") | dict.fromkeys("前後", "前")


class _Edition(NamedTuple):
    """What the books of one set have in common, folded."""

    numbering: str
    language: str
    content_type: str
    translators: frozenset[int]
    publisher: str
    series: str


class Volume(NamedTuple):
    """One volume in one book, or in none."""

    position: int  # among the whole's volumes
    work: WorkView
    expression: ExpressionView | None = None
    book: BookView | None = None
    publisher: str = ""
    series: str = ""
    year: int = 0

    @property
    def translators(self) -> list[CreditView]:
        credits = self.expression.credits if self.expression else []
        return [credit for credit in credits if credit.role == "translator"]

    @property
    def place(self) -> tuple[int, ...]:
        return volumes.place_of(self.work.title) or (1,)

    @property
    def edition(self) -> _Edition:
        first_number = "".join(volumes.title_and_numbers(self.work.title)[1][:1])
        return _Edition(
            _KINDS_OF_NUMBERING.get(first_number, ""),
            self.expression.language if self.expression else "",
            self.expression.content_type if self.expression else "",
            frozenset(credit.agent_id for credit in self.translators),
            text.key(self.publisher),
            text.key(self.series),
        )


@dataclass
class VolumeSet:
    """One way in which a whole was published."""

    volumes: list[Volume]

    @property
    def works(self) -> list[WorkView]:
        return list({each.work.id: each.work for each in self.volumes}.values())

    @property
    def books(self) -> list[BookView]:
        return list(dict.fromkeys(each.book for each in self.volumes if each.book))

    @property
    def translators(self) -> list[CreditView]:
        return list(dict.fromkeys(credit for each in self.volumes for credit in each.translators))

    @property
    def publisher(self) -> str:
        return next(filter(None, (each.publisher for each in self.volumes)), "")

    @property
    def series(self) -> str:
        return next(filter(None, (each.series for each in self.volumes)), "")

    @property
    def year(self) -> int:
        return max(each.year for each in self.volumes)

    @property
    def imprint(self) -> list[str]:
        return list(filter(None, [self.publisher, self.series]))


def sets_of(works: Sequence[WorkView]) -> dict[int, list[VolumeSet]]:
    """Gives the sets of each Work that has volumes."""
    volume_ids = volumes.volumes_of(works)
    loaded = {work.id: work for work in load_works({pk for each in volume_ids.values() for pk in each})}
    of_wholes = {whole: [loaded[pk] for pk in ids if pk in loaded] for whole, ids in volume_ids.items()}
    return divided(of_wholes, expressions_of(loaded.values()))


def divided(
    of_wholes: Mapping[int, Sequence[WorkView]], expressions: Mapping[int, list[ExpressionView]]
) -> dict[int, list[VolumeSet]]:
    """Divides volumes that have been loaded already. The newest set comes first."""
    texts = (each for works in of_wholes.values() for work in works for each in expressions[work.id])
    books = sql.described_books({book.id for each in texts for book in each.books})

    def in_books(position: int, work: WorkView) -> list[Volume]:
        found = [
            _in_a_book(Volume(position, work, expression, book), books[book.id])
            for expression in expressions[work.id]
            for book in expression.books
            if book.id in books
        ]
        return found or [Volume(position, work, next(iter(expressions[work.id]), None))]

    return {
        whole: _sets([each for position, work in enumerate(works) for each in in_books(position, work)])
        for whole, works in of_wholes.items()
    }


def divisions(sets: Sequence[VolumeSet]) -> list[list[VolumeSet]]:
    """Puts together the sets that are divided alike, as a hardback and its paperback may be. They share volumes."""
    found: list[tuple[set[int], list[VolumeSet]]] = []
    for each in sets:
        ids = {work.id for work in each.works}
        alike = [division for division in found if not division[0].isdisjoint(ids)]
        found = [division for division in found if division[0].isdisjoint(ids)]
        found.append(
            (ids.union(*(its for its, _sets in alike)), [*(s for _ids, its in alike for s in its), each])
        )
    return [its for _ids, its in found]


def set_of_book(sets: list[VolumeSet], book_id: int) -> list[Volume]:
    """Gives the book's set in order. A volume that it lacks comes from an edition that is divided alike."""
    for alike in divisions(sets):
        if own := [
            v for each in alike if any(book.id == book_id for book in each.books) for v in each.volumes
        ]:
            held = {volume.work.id for volume in own}
            lacking = (volume for each in alike for volume in each.volumes if volume.work.id not in held)
            return sorted([*own, *lacking], key=lambda volume: volume.position)
    return []


def _in_a_book(volume: Volume, book: sql.DescribedBook) -> Volume:
    said = book.description
    return volume._replace(
        publisher=said.get("publisher", ""),
        series=_SERIES_NUMBER.sub("", "".join(said.get("series", ())[:1])),
        year=year_of(said.get("date", "")) or 0,
    )


def _sets(found: list[Volume]) -> list[VolumeSet]:
    by_edition: dict[_Edition, list[Volume]] = defaultdict(list)
    for volume in found:
        by_edition[volume.edition].append(volume)
    runs = [(edition, run) for edition, each in by_edition.items() for run in _without_rivals(each)]
    joined: list[tuple[list[_Edition], list[Volume]]] = []
    # The longest come first, so that a volume whose record says less joins one of them.
    for edition, run in sorted(runs, key=lambda each: -len(each[1])):
        places = {volume.place for volume in run}
        for editions, its in joined:
            if all(_may_continue(edition, each) for each in editions) and places.isdisjoint(
                v.place for v in its
            ):
                editions.append(edition)
                its += run
                break
        else:
            joined.append(([edition], run))
    sets = [VolumeSet(sorted(its, key=lambda each: (each.position, -each.year))) for _editions, its in joined]
    return sorted(sets, key=lambda each: (-each.year, each.volumes[0].position))


def _without_rivals(found: list[Volume]) -> list[list[Volume]]:
    """Two Works with one number are in two sets, even from one publisher. Their years say which."""
    runs: list[tuple[dict[tuple[int, ...], int], list[Volume]]] = []
    for volume in sorted(found, key=lambda each: (each.year, each.work.id)):
        place, pk = volume.place, volume.work.id
        own = (run for run in runs if run[0].get(place) == pk)
        free = (run for run in reversed(runs) if place not in run[0])
        if (run := next(chain(own, free), None)) is None:
            runs.append(run := ({}, []))
        run[0][place] = pk
        run[1].append(volume)
    return [its for _holders, its in runs]


def _may_continue(one: _Edition, other: _Edition) -> bool:
    """A record may leave something out, and a publisher may change its name in the middle of a set."""

    def agree(name: str) -> bool:
        ours, theirs = getattr(one, name), getattr(other, name)
        return not ours or not theirs or ours == theirs

    has_translator = not one.translators.isdisjoint(other.translators)
    has_series = bool(one.series) and one.series == other.series
    return (
        one.numbering == other.numbering
        and all(map(agree, ("language", "content_type", "series")))
        and (has_translator or agree("translators"))
        and (
            has_translator
            or has_series
            or one.publisher in other.publisher
            or other.publisher in one.publisher
        )
    )
