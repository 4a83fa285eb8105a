"""The score of a pair of texts: the product of what their titles, creators and content say."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz

from shared.biblio.grouping.names import same_person, surname_of
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.title_comparison import Evidence, compare_titles

SAME = 0.9  # one Work, without asking
DOUBTFUL = 0.6  # for a cataloguer to decide

_UNTITLED = frozenset(["無題", "失題", "題名なし", "untitled", "no title", "sans titre", "ohne titel"])
_COMMON_TITLE = re.compile(
    r"(annual |selected |collected |complete )?"
    r"(report|bulletin|newsletter|proceedings|journal|catalog(ue)?|poems|works|stories|essays|papers|letters)"
    r"|年報|紀要|会報|報告書?|研究紀要|詩集|句集|歌集|目録|要覧|論文集"
)


class Match(NamedTuple):
    score: float
    reasons: tuple[str, ...]  # in English; stored with doubtful pairs, and translated on pages


def compare(one: Profile, other: Profile, *, same_isbn: bool = False) -> Match:
    if one.work_number and one.work_number == other.work_number:
        return Match(1.0, ("same call number",))
    title, creators = compare_titles(one.titles, other.titles), _compare_creators(one, other)
    evidence = [title, creators, *_objections(one, other)]
    if (
        one.work_uri
        and one.work_uri == other.work_uri
        and one.titles[0].numbering == other.titles[0].numbering
    ):
        evidence[:2] = [(1.0, "same Work identifier")]
    # ISBNs are reused and shared by sets, so one settles only what is already likely.
    elif same_isbn and title[0] >= DOUBTFUL and creators[0] >= DOUBTFUL:
        evidence[:2] = [
            (1.0, "same ISBN"),
            (max(title[0], 0.97), title[1]),
            (max(creators[0], 0.97), creators[1]),
        ]
    score = 1.0
    for factor, _ in evidence:
        score *= factor
    return Match(round(score, 3), tuple(reason for _, reason in evidence))


def identifies_a_work(profile: Profile) -> bool:
    """Whether another text with the very same profile is surely the same Work."""
    return bool(profile.work_number) or not _weak_title(profile)


def _weak_title(profile: Profile) -> str:
    title = profile.titles[0]
    if title.rest or title.numbering or profile.work_uri:
        return ""
    if title.main in _UNTITLED:
        return "no real title"
    return "a very common title" if not profile.creators and _COMMON_TITLE.fullmatch(title.main) else ""


def _objections(one: Profile, other: Profile) -> list[Evidence]:
    found = []
    if one.family != other.family:
        found.append((0.5, "different kinds of content"))
    if (one.adapters or other.adapters) and not _share(one.adapters, other.adapters):
        found.append((0.75, "one is an adaptation"))
    if one.work_number and other.work_number:
        found.append((0.75, "different call numbers"))
    if weak := _weak_title(one) or _weak_title(other):
        found.append((0.55, weak))
    return found


def _compare_creators(one: Profile, other: Profile) -> Evidence:
    ours, theirs = one.creators or one.adapters, other.creators or other.adapters
    if not ours or not theirs:
        return (0.7, "only one names a creator") if ours or theirs else (0.96, "neither names a creator")
    if ours[0] == theirs[0]:
        return 1.0, "same creator"
    if _share(ours[:1], theirs) and _share(theirs[:1], ours):
        return 0.98, "same creator"
    if _share(ours, theirs):
        # A name in two scripts is listed twice, so that its romanised form is not the first.
        return (
            (0.98, "same creator")
            if ours[0].isascii() != theirs[0].isascii()
            else (0.8, "one creator in common")
        )
    if ours[0].isascii() != theirs[0].isascii():
        return 0.7, "creators in different scripts"
    if surname_of(ours[0]) == surname_of(theirs[0]) or fuzz.ratio(ours[0], theirs[0]) >= 80:
        return 0.7, "similar creators"
    return 0.3, "different creators"


def _share(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    return any(same_person(one, other) for one in ours[:8] for other in theirs[:8])
