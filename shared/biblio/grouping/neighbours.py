"""Which pairs are worth comparing. Each text meets a fixed number of others, however prolific its author."""

from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz

from shared.biblio.grouping.names import surname_of
from shared.biblio.grouping.profiles import Profile

_SAME_TITLE_WINDOW = 6
_SAME_CREATOR_WINDOW = 2
_LEAST_LIKENESS = 85
_SHARED_START = 12


def candidate_pairs(profiles: Sequence[Profile]) -> Iterator[tuple[int, int]]:
    """Neighbours in three sort orders. A pair may come more than once."""
    yield from _with_the_same_title(profiles)
    # A misspelling near the start of a title leaves its neighbours only when it is read backwards.
    for direction in (1, -1):
        yield from _with_the_same_creator(profiles, direction)


def _surname(profile: Profile) -> str:
    return surname_of(profile.creators[0]) if profile.creators else ""


def _with_the_same_title(profiles: Sequence[Profile]) -> Iterator[tuple[int, int]]:
    entries = sorted(
        (title.main.replace(" ", ""), title.numbering, _surname(profile), profile.creators, title.rest, node)
        for node, profile in enumerate(profiles)
        for title in profile.titles
    )
    for at, entry in enumerate(entries):
        for other in entries[at + 1 : at + 1 + _SAME_TITLE_WINDOW]:
            if other[0] != entry[0] or other[1] != entry[1]:
                break
            if other[-1] != entry[-1]:
                yield entry[-1], other[-1]


def _with_the_same_creator(profiles: Sequence[Profile], direction: int) -> Iterator[tuple[int, int]]:
    entries = sorted(
        (_surname(profile), title.numbering, title.whole if direction == 1 else title.main[::-1], node)
        for node, profile in enumerate(profiles)
        for title in profile.titles[:2]
    )
    for at, (surname, numbering, letters, node) in enumerate(entries):
        for other in entries[at + 1 : at + 1 + _SAME_CREATOR_WINDOW]:
            if other[0] != surname or other[1] != numbering:
                break
            alike = letters[:_SHARED_START] == other[2][:_SHARED_START] and direction == 1
            if node != other[3] and (alike or fuzz.ratio(letters, other[2], score_cutoff=_LEAST_LIKENESS)):
                yield node, other[3]
