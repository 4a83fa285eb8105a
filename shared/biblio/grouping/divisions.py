"""Into how many volumes each edition of a title is divided, as far as the catalogue shows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shared.biblio.grouping.names import sorting_names
from shared.biblio.grouping.profiles import Profile

_NAMED = ("上", "中", "下", "前", "後")


class Division(NamedTuple):
    """What is known of the set that a volume came in."""

    at_least: int
    is_whole: bool  # the catalogue has its volumes from the first on, with no gap

    def contradicts(self, other: "Division") -> bool:
        shorter, longer = sorted((self, other))
        return shorter.is_whole and shorter.at_least < longer.at_least


def divisions_of(profiles: Iterable[Profile]) -> dict[Profile, Division]:
    editions = defaultdict(list)
    for profile in profiles:
        title, book = profile.titles[0], profile.publication
        *within, last = title.numbering.split(" ")
        is_published = book.publisher or book.series or profile.credits.translators
        if is_published and (last in _NAMED or (last.isdecimal() and len(last) < 4)):
            creator = sorting_names(profile.credits.main_name)[-1]
            edition = (book.publisher, book.series, profile.credits.translators[:1], last in _NAMED)
            editions[title.main, creator, *within, edition].append(profile)
    return {
        profile: _division({_last(each) for each in volumes})
        for of_edition in editions.values()
        for volumes in _printings(of_edition)
        for profile in volumes
    }


def _last(profile: Profile) -> str:
    return profile.titles[0].numbering.rpartition(" ")[2]


def _printings(volumes: list[Profile]) -> Iterator[list[Profile]]:
    """A record may not name its series. Then a publisher's next set shows only by its first volume coming again."""
    years: dict[str, int] = {}
    printing: list[Profile] = []
    for volume in sorted(
        volumes, key=lambda each: (each.publication.year, _last(each) not in ("1", "上", "前"))
    ):
        number, year = _last(volume), volume.publication.year
        if number in ("1", "上", "前") and len(years) > 1 and years.get(number, year) != year:
            yield printing
            years, printing = {}, []
        years.setdefault(number, year)
        printing.append(volume)
    yield printing


def _division(numbers: set[str]) -> Division:
    if numbers.isdisjoint(_NAMED):
        highest = max(map(int, numbers))
        return Division(highest, highest > 1 and len(numbers - {"0"}) == highest)
    return Division(3, True) if "中" in numbers else Division(2, len(numbers) > 1)
