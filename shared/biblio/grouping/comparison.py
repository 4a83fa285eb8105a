"""The score of a pair of texts: the product of what their titles, creators and other clues say."""

import math

from shared.biblio.grouping.creator_comparison import SOUND_ALIKE, compare_creators, weighed
from shared.biblio.grouping.evidence import DOUBTFUL, Evidence, Match, Thresholds
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.objections import is_retranslated, objections, weak_title
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.title_comparison import Setting, compare_titles

_NO_FREQUENCIES = Frequencies()
_TUNED = Thresholds()
_NOT_SETTLED_BY_ISBN = ("one title holds the other", "different words that sound alike")


def compare(
    one: Profile,
    other: Profile,
    *,
    same_isbn: bool = False,
    frequencies: Frequencies = _NO_FREQUENCIES,
    thresholds: Thresholds = _TUNED,
) -> Match:
    if one.work_number and one.work_number == other.work_number:
        return Match(1.0, ("same call number",))
    if (
        one.work_uri
        and one.work_uri == other.work_uri
        and one.titles[0].numbering == other.titles[0].numbering
    ):
        return _match([(1.0, "same Work identifier"), *objections(one, other)])
    creators = compare_creators(one, other)
    setting = Setting(
        frequencies,
        thresholds,
        (one.creators or other.creators or ("",))[0]
        if creators[0] > 0.96 or creators[1] == SOUND_ALIKE
        else "",
        bool(one.clues.translators and other.clues.translators),
        is_retranslated(one.clues, other.clues),
        frequencies.is_early(one.clues) or frequencies.is_early(other.clues),
        "+" in one.titles[0].numbering + other.titles[0].numbering,
    )
    title = compare_titles(one.titles, other.titles, setting)
    # ISBNs are reused and shared by sets, so one settles only what is already likely.
    if (
        same_isbn
        and title[0] >= DOUBTFUL
        and creators[0] >= DOUBTFUL
        and title[1] not in _NOT_SETTLED_BY_ISBN
    ):
        evidence = [
            (1.0, "same ISBN"),
            (max(title[0], 0.97), title[1]),
            (max(creators[0], 0.97), creators[1]),
        ]
    elif title[0] >= 0.9:
        evidence = [title, *weighed(creators, one, other, frequencies, thresholds)]
    else:
        evidence = [title, creators]
    return _match([*evidence, *objections(one, other)])


def identifies_a_work(profile: Profile) -> bool:
    """Whether another text with the very same profile is surely the same Work."""
    return bool(profile.work_number) or not weak_title(profile)


def _match(evidence: list[Evidence]) -> Match:
    factors, reasons = zip(*evidence, strict=True)
    return Match(round(math.prod(factors), 3), tuple(dict.fromkeys(reasons)))
