"""The series that Works are in, and each series with its members in order."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from shared.base import text
from shared.biblio.records.series import place_of
from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import SeriesStatement
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.facets import Facet

MOST_READ_IN_ORDER, MOST_LISTED = 300, 20_000
_SHARE_OF_ONE_CREATOR = 2 / 3
_DIGITS = re.compile(r"\d+")
_KEY = re.compile("[0-9a-f]{16}")


class Membership(NamedTuple):
    """A Work's place in one series."""

    key: str
    title: str  # of the series
    number: str
    date: str
    is_publishers: bool
    is_corrected: bool

    @property
    def url(self) -> str:
        return SeriesStatement.url_of(self.key)


class Member(NamedTuple):
    """One Work of a series."""

    work_id: int
    number: str
    place: int | None  # the number, if it is a count
    date: str


class Gap(NamedTuple):
    """A run of numbers that the library lacks."""

    first: int
    last: int


@dataclass
class Series:
    """A series with the members that the library has, in order."""

    key: str
    title: str
    members: list[Member]
    is_read_in_order: bool

    @property
    def url(self) -> str:
        return SeriesStatement.url_of(self.key)

    def gaps(self) -> dict[int, Gap]:
        """Gives the gap before each Work that has one. A member with no number may fill the gap that it is in."""
        found = {}
        expected: int | None = 1
        for member in self.members if self.is_read_in_order else ():
            if expected is not None and member.place is not None and member.place > expected:
                found[member.work_id] = Gap(expected, member.place - 1)
            expected = None if member.place is None else member.place + 1
        return found

    def around(self, work_ids: Collection[int]) -> tuple[Member | None, Member | None]:
        """Gives the members before and after these Works, but none that has one of their numbers."""
        own = [at for at, member in enumerate(self.members) if member.work_id in work_ids]
        places = {self.members[at].place for at in own} - {None}

        def first(members: Iterable[Member]) -> Member | None:
            return next((each for each in members if each.place not in places), None)

        if not (own and self.is_read_in_order):
            return None, None
        return first(reversed(self.members[: own[0]])), first(self.members[own[-1] + 1 :])


def key_in(url: str) -> str:
    """Gives the key of a series from its URL, or from the key alone. It is empty for anything else."""
    key = url.removeprefix(SeriesStatement.url_of("")).removesuffix(".json")
    return key if _KEY.fullmatch(key) else ""


def _settled(statements: Sequence[Membership]) -> Iterator[Membership]:
    """A correction outweighs the books, and a book that gives a number outweighs one that does not."""
    for key in dict.fromkeys(each.key for each in statements):
        said = [each for each in statements if each.key == key]
        chosen = next((each for each in said if each.is_corrected or each.number), said[0])
        if chosen.number != SeriesStatement.TAKEN_OUT:
            yield chosen._replace(date=next(filter(None, (each.date for each in said)), ""))


def memberships(work_ids: Collection[int]) -> dict[int, list[Membership]]:
    statements = sql.statements_of_series(work_ids, Membership)
    return {pk: list(_settled(statements[pk])) for pk in work_ids}


def _in_order(members: list[Member], *, are_counted: bool) -> list[Member]:
    """Members go by their numbers. In a series that is counted, one with none is put in by its date."""
    if not are_counted:
        return sorted(
            members, key=lambda each: (not each.number, _sortable(each.number), each.date, each.work_id)
        )
    ordered = sorted(
        (each for each in members if each.place is not None), key=lambda each: (each.place, each.work_id)
    )
    others = (each for each in members if each.place is None)
    for member in sorted(others, key=lambda each: (not each.date, each.date, each.work_id)):
        later = (at for at, each in enumerate(ordered) if member.date and each.date > member.date)
        ordered.insert(next(later, len(ordered)), member)
    return ordered


def _sortable(number: str) -> str:
    place = place_of(number)
    return _DIGITS.sub(lambda run: run[0].zfill(8), text.fold(number) if place is None else str(place))


def _is_read_in_order(found: dict[int, Membership]) -> bool:
    """A series is one to read if one creator made most of it, or if a cataloguer has numbered a member."""
    if len(found) > MOST_READ_IN_ORDER or any(each.is_publishers for each in found.values()):
        return False
    if any(each.is_corrected and each.number for each in found.values()):
        return True
    credited = sql.credits("work", found, lambda agent_id, *_others: agent_id)
    creators = Counter(pk for of_work in credited.values() for pk in set(of_work))
    return max(creators.values(), default=0) >= _SHARE_OF_ONE_CREATOR * len(credited)


@cached_until_a_change
def find(key: str, most: int = MOST_LISTED) -> Series | None:
    """Loads a series. With a lower `most`, a longer one is cut short."""
    of_works = memberships(sorted(sql.works_in_series(key, most)))
    found = {pk: each for pk, of_work in of_works.items() for each in of_work if each.key == key}
    if not found:
        return None
    title = Counter(each.title for each in found.values()).most_common(1)[0][0]
    members = [Member(pk, each.number, place_of(each.number), each.date) for pk, each in found.items()]
    is_read_in_order = _is_read_in_order(found)
    return Series(key, title, _in_order(members, are_counted=is_read_in_order), is_read_in_order)


def to_read_in_order(membership: Membership) -> Series | None:
    """Gives the series if it is one to read in order, without loading a long one."""
    found = None if membership.is_publishers else find(membership.key, 2 * MOST_READ_IN_ORDER)
    return found if found and found.is_read_in_order else None


def _titles(values: Sequence[str]) -> dict[str, str]:
    statements = SeriesStatement.objects.order_by("pk").values_list("title", flat=True)
    return {value: title for value in values if (title := statements.filter(key=key_in(value)).first())}


class _SeriesFacet(Facet):
    def keyword(self, value: str) -> str:
        return super().keyword(key_in(value))


FACET = _SeriesFacet("series", _("Series"), _titles, "series")
