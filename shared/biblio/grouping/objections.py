"""What speaks against one Work, even where title and creator agree."""

from collections.abc import Iterator

from shared.biblio.grouping.clues import Clues
from shared.biblio.grouping.creator_comparison import share
from shared.biblio.grouping.evidence import Evidence
from shared.biblio.grouping.generic_titles import is_collective, is_generic, is_untitled
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.titles import kana_key

_NEIGHBOURS_IN_A_SERIES = 5


def objections(one: Profile, other: Profile) -> Iterator[Evidence]:
    if one.family != other.family:
        yield 0.5, "different kinds of content"
    forms = {one.clues.form, other.clues.form}
    has_adapter = (one.adapters or other.adapters) and not share(one.adapters, other.adapters)
    if has_adapter or (
        "adaptation" in forms and len(forms) == 2 and "comic" not in forms and not one.adapters
    ):
        yield 0.75, "one is an adaptation"
    elif len(forms - {"", "adaptation"}) == 2 or (
        forms == {"", "comic"}
        and (
            len(one.creators) != len(other.creators)
            or one.clues.has_other_hands
            or other.clues.has_other_hands
        )
    ):
        yield 0.7, "different genres"
    if one.work_number and other.work_number:
        yield 0.75, "different call numbers"
    if weak := weak_title(one) or weak_title(other):
        yield 0.55, weak
    if one.clues != other.clues:
        yield from _by_publication(one, other)


def weak_title(profile: Profile) -> str:
    title = profile.titles[0]
    if title.rest or title.numbering or profile.work_uri or profile.clues.issn:
        return ""
    if is_untitled(title.main):
        return "no real title"
    return "a very common title" if not profile.creators and is_generic(title.main) else ""


def is_retranslated(one: Clues, other: Clues) -> bool:
    return bool(one.translators and other.translators) and not share(one.translators, other.translators)


def _by_publication(one: Profile, other: Profile) -> Iterator[Evidence]:
    ours, theirs, title = one.clues, other.clues, one.titles[0]
    if _differ(ours.issn, theirs.issn):
        yield 0.7, "different ISSNs"
    if (
        _differ(ours.imprint, theirs.imprint)
        and is_collective(title.main)
        and not (title.rest and other.titles[0].rest)
    ):
        yield 0.8, "perhaps another selection"
    if ours.series and theirs.series and ours.series[0] == theirs.series[0] and not title.numbering:
        distance = abs(ours.series[1] - theirs.series[1])
        if distance and kana_key(ours.series[0]).removeprefix("the").startswith(title.main.replace(" ", "")):
            yield 0.5, "different numbers in a series"
        # A reissue gets a new number too, but not the next one.
        elif 0 < distance <= _NEIGHBOURS_IN_A_SERIES and not is_retranslated(ours, theirs):
            yield 0.75, "different numbers in a series"


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other
