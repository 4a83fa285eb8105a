"""Which pairs are worth comparing. Each text meets a fixed number of others, however prolific its author."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from rapidfuzz import fuzz

from shared.base.readings import has_kanji
from shared.biblio.grouping.japanese_spelling import sound_of, unvoiced, with_loose_names
from shared.biblio.grouping.names import sorting_names
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.western_spelling import usual_words
from shared.biblio.records.numerals import KANJI_NUMBER, value_of

_SAME_TITLE_WINDOW = 6
_ALWAYS_COMPARED = 2
_SAME_CREATOR_WINDOW = 3
_LEAST_LIKENESS = 85
_LEAST_JAPANESE_LIKENESS = 66
_SHARED_START = 12
_MOST_TRANSLATIONS = 12
_NUMERAL = re.compile(rf"\d+|{KANJI_NUMBER}")
Keys = Callable[[Profile], Iterable[tuple[str, str]]]  # each with its numbering
Pairs = Iterator[tuple[int, int]]


def candidate_pairs(profiles: Sequence[Profile]) -> Pairs:
    """Neighbours in several sort orders. A pair may come more than once."""
    yield from _with_the_same(profiles, _spellings)
    yield from _with_the_same(profiles, _sounds_worth_knowing(profiles))
    # A misspelling near the start of a title leaves its neighbours only when it is read backwards.
    for direction in (1, -1):
        yield from _with_the_same_creator(profiles, direction)
    yield from _translations_of_one_creator(profiles)
    yield from _editions_of_one_publisher(profiles)


def _spellings(profile: Profile) -> Iterable[tuple[str, str]]:
    keys = {(title.main.replace(" ", ""), title.numbering) for title in profile.titles}
    title = profile.titles[0]
    if title.subtitles:
        keys.add((title.whole, title.numbering))
    if title.numbering:
        keys.add((title.main.replace(" ", "") + title.numbering, ""))
    if not title.written:
        keys.add((usual_words(title.main).replace(" ", ""), title.numbering))
    return keys


def _surnames(profile: Profile) -> tuple[str, ...]:
    credits = profile.credits
    names = sorting_names(credits.main_name) if credits.main_name else ("",)
    for other in (*credits.stated[:1], *credits.aliases):
        names += sorting_names(other)
    return names


def _sounds_worth_knowing(profiles: Sequence[Profile]) -> Keys:
    """The analyser is spared the only Japanese title of a creator."""
    titles = Counter(name for profile in profiles if profile.titles[0].written for name in _surnames(profile))

    def sounds(profile: Profile) -> Iterable[tuple[str, str]]:
        title = profile.titles[0]
        if not title.written:
            return ()
        has_siblings = any(titles[name] > 1 for name in _surnames(profile))
        written = [each.written_main for each in profile.titles[:2] if each.written]
        in_any_order = "".join(sorted(title.main.split())) if " " in title.main else ""
        derived = (sound_of(each) for each in written if has_siblings or not has_kanji(each))
        in_digits = (
            _NUMERAL.sub(lambda number: value_of(number[0]), title.main)
            if _NUMERAL.search(title.main)
            else ""
        )
        keys = {title.reading, with_loose_names(written[0]), in_any_order, in_digits, *derived}
        return [(key, title.numbering.rstrip(" +")) for key in set(map(unvoiced, keys)) if key]

    return sounds


def _with_the_same(profiles: Sequence[Profile], keys_of: Keys) -> Pairs:
    entries = sorted(
        (key, numbering, surname, profile.credits.creators, profile.titles[0].subtitles, node)
        for node, profile in enumerate(profiles)
        for key, numbering in keys_of(profile)
        for surname in _surnames(profile)
    )
    for at, entry in enumerate(entries):
        for distance, other in enumerate(entries[at + 1 : at + 1 + _SAME_TITLE_WINDOW]):
            if other[0] != entry[0] or other[1] != entry[1]:
                break
            if other[-1] != entry[-1] and (distance < _ALWAYS_COMPARED or _may_be_one(entry[2], other[2])):
                yield entry[-1], other[-1]


def _may_be_one(surname: str, other: str) -> bool:
    """Spares a common title most of its comparisons."""
    return not surname or surname[0] == other[0] or surname.isascii() != other.isascii()


def _with_the_same_creator(profiles: Sequence[Profile], direction: int) -> Pairs:
    entries = sorted(
        (surname, title.numbering, title.whole if direction == 1 else title.main[::-1], node)
        for node, profile in enumerate(profiles)
        for title in profile.titles[:2]
        for surname in _surnames(profile)
    )
    for at, (surname, numbering, letters, node) in enumerate(entries):
        for other in entries[at + 1 : at + 1 + _SAME_CREATOR_WINDOW]:
            if other[0] != surname or other[1] != numbering:
                break
            if node != other[3] and _are_near(letters, other[2], is_start=direction == 1):
                yield node, other[3]


def _editions_of_one_publisher(profiles: Sequence[Profile]) -> Pairs:
    """A new edition may have other editors, who put it far from the old one among the books of its title."""
    entries = sorted(
        (
            profile.titles[0].main,
            profile.titles[0].numbering,
            profile.publication.publisher,
            profile.publication.year,
            node,
        )
        for node, profile in enumerate(profiles)
        if profile.publication.publisher
    )
    for at, entry in enumerate(entries):
        nearest = entries[at + 1 : at + 1 + _SAME_CREATOR_WINDOW]
        yield from ((entry[-1], other[-1]) for other in nearest if other[:3] == entry[:3])


def _are_near(one: str, other: str, *, is_start: bool) -> bool:
    if other.startswith(one[:_SHARED_START] if is_start else one):
        return len(one) > 1
    least = _LEAST_LIKENESS if one < "\u3000" else _LEAST_JAPANESE_LIKENESS
    return bool(fuzz.ratio(one, other, score_cutoff=least))


def _translations_of_one_creator(profiles: Sequence[Profile]) -> Pairs:
    """A new translator may choose any title."""
    entries = sorted(
        (surname, profile.titles[0].numbering, profile.titles[0].main, node)
        for node, profile in enumerate(profiles)
        if profile.credits.translators and profile.credits.creators
        for surname in _surnames(profile)
    )
    for at, (surname, numbering, main, node) in enumerate(entries):
        for other in entries[at + 1 : at + 1 + _MOST_TRANSLATIONS]:
            if other[:2] != (surname, numbering):
                break
            if node != other[3] and fuzz.ratio(main, other[2], score_cutoff=30 if main > "\u3000" else 55):
                yield node, other[3]
