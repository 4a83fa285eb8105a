"""Which Works are the volumes of one whole, and which Work is that whole."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shared.biblio.grouping.comparison import compare
from shared.biblio.grouping.evidence import SAME
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.titles import parse_title

_MOST_SETS_OF_ONE_TITLE = 30  # that a volume is compared with
_BEFORE_A_NUMBER = re.compile(r"[\s.,:;(（\[〔【<〈・．：―-]+$")
_LONGEST_TITLE = 300


class Volumes(NamedTuple):
    parts: list[int]  # in order
    whole: int | None  # if some book holds all of it, or it has been made before
    is_omnibus: bool = False  # `whole` is a book of only these volumes, and not the whole of their set


def sets_of_volumes(works: Iterable[tuple[int, Profile]]) -> Iterator[Volumes]:
    """Each Work comes with one or more profiles. A volume with no sibling and no whole makes no set."""
    listed = list(works)
    numbered = {_title(profile) for _work, profile in listed if place_of(profile)}
    by_title = defaultdict(list)
    for work, profile in listed if numbered else ():
        if (title := _title(profile)) in numbered:
            by_title[title].append((work, profile))
    for of_title in by_title.values():
        for parts in _by_creator([each for each in of_title if place_of(each[1])]):
            for volumes in _by_subtitle(parts):
                yield from _with_whole(volumes, of_title)


def place_of(profile: Profile) -> tuple[int, ...]:
    return place_in_whole(profile.titles[0].numbering) if profile.titles[0].numbering else ()


def title_of_whole(titles: list[str]) -> str:
    """As the first of the volumes writes it: `ノルウェイの森` for `ノルウェイの森. 上`."""
    title, parsed = titles[0], [parse_title(each) for each in titles]
    wanted = parsed[0].whole if len({each.rest for each in parsed}) == 1 else parsed[0].main.replace(" ", "")
    for end in range(1, min(len(title), _LONGEST_TITLE) + 1):
        if parse_title(title[:end]).whole == wanted:
            closing = re.match("[!?！？」』)）]*", title[end:])
            return _BEFORE_A_NUMBER.sub("", title[:end]) + (closing[0] if closing else "")
    return title


def _title(profile: Profile) -> str:
    return profile.titles[0].main.replace(" ", "")


def _as_whole(profile: Profile) -> Profile:
    title = profile.titles[0]
    bare = title._replace(rest="", numbering="", written=title.written_main, reading="")
    clues = profile.clues._replace(series=None, imprint="")
    return profile._replace(titles=(bare,), work_uri="", work_number="", clues=clues)


def _are_one(one: Profile, other: Profile) -> bool:
    return compare(_as_whole(one), _as_whole(other)).score >= SAME


def _by_creator(parts: list[tuple[int, Profile]]) -> list[dict[int, Profile]]:
    sets: list[dict[int, Profile]] = []
    placed: set[int] = set()
    for work, profile in sorted(parts, key=lambda part: (part[1].creators, part[0])):
        if work not in placed:
            placed.add(work)
            recent = reversed(sets[-_MOST_SETS_OF_ONE_TITLE:])
            if found := next((each for each in recent if _are_one(next(iter(each.values())), profile)), None):
                found[work] = profile
            else:
                sets.append({work: profile})
    return sets


def _by_subtitle(parts: dict[int, Profile]) -> list[dict[int, Profile]]:
    """Each volume of a comic may have its own. But where each subtitle has a volume 1, it names a set."""
    by_subtitle: dict[str, dict[int, Profile]] = defaultdict(dict)
    for work, profile in parts.items():
        by_subtitle[profile.titles[0].rest][work] = profile
    are_sets = sum(len(each) > 1 for subtitle, each in by_subtitle.items() if subtitle) > 1
    return list(by_subtitle.values()) if are_sets else [parts]


def _with_whole(parts: dict[int, Profile], of_title: list[tuple[int, Profile]]) -> Iterator[Volumes]:
    first = next(iter(parts.values()))
    wholes = (
        work
        for work, profile in of_title
        if not profile.titles[0].numbering and profile.titles[0].rest in ("", first.titles[0].rest)
        if work not in parts and _are_one(first, profile)
    )
    whole = next(wholes, None)
    if whole is not None or len(set(map(place_of, parts.values()))) > 1:
        yield Volumes(sorted(parts, key=lambda work: (place_of(parts[work]), work)), whole)
