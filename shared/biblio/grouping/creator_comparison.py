"""How strongly two texts' creators say that they are one Work. A rare title makes up for a weak agreement."""

from rapidfuzz import fuzz

from shared.biblio.grouping.clues import Lead
from shared.biblio.grouping.evidence import Evidence, Thresholds
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.generic_titles import is_an_editors_own, is_like_a_classic
from shared.biblio.grouping.names import (
    differ_in_one_kanji,
    is_read_alike,
    may_be_transcriptions,
    same_person,
    surname_of,
)
from shared.biblio.grouping.profiles import Profile
from shared.biblio.names.marks import NO_MARKS, Verdict, verdict

SAME_CREATOR = "same creator"
SOUND_ALIKE = "creators sound alike"
_SEVERAL_EDITORS = 3
_MOST_NAMES = 8


def compare_creators(one: Profile, other: Profile) -> Evidence:
    ours, theirs = one.creators or one.adapters, other.creators or other.adapters
    marks = one.clues.marks, other.clues.marks
    by_marks = Verdict.POSSIBLE if NO_MARKS in marks else verdict(*marks)
    if by_marks is Verdict.SAME:
        return 1.0, "same authority record"
    found = _compare_names(ours, theirs)
    if by_marks is not Verdict.POSSIBLE and share(ours[:1], theirs[:1]):
        return (0.3, "namesakes") if by_marks is Verdict.DIFFERENT else (0.7, "perhaps namesakes")
    if by_marks is Verdict.DIFFERENT and not share(ours, theirs):
        return 0.3, "different creators"
    stated = one.clues.stated, other.clues.stated
    if all(stated) and not (ours or theirs):
        return _compare_names(*stated)
    if (
        found[0] < 0.9
        and any(stated)
        and _compare_names(stated[0] or ours, stated[1] or theirs)[1] == SAME_CREATOR
    ):
        return 0.97, "same statement of responsibility"
    if bool(ours) != bool(theirs) and share(ours or theirs, (other if ours else one).clues.translators):
        return 0.97, "one's creator is the other's translator"
    return found


def weighed(
    creators: Evidence, one: Profile, other: Profile, frequencies: Frequencies, thresholds: Thresholds
) -> list[Evidence]:
    """The creators' evidence, in the light of how much the shared title says."""
    factor, reason = creators
    title = min(one.titles[0], other.titles[0], key=lambda each: (len(each.main), each.main))
    if factor > 0.96 or "namesakes" in reason or (factor < 0.6 and not _have_only_editors(one, other)):
        return [creators]
    bits, authors = frequencies.bits(title), frequencies.authors(title)
    if _have_only_editors(one, other):
        # Many have edited an `Environmental ethics`.
        is_old_text = Lead.TEXT_EDITOR in (one.clues.lead, other.clues.lead) or (
            frequencies.editors(title) >= _SEVERAL_EDITORS
            and title.main.isascii()
            and is_like_a_classic(title.main)
        )
        is_one = is_old_text and bits >= thresholds.telling_bits and not is_an_editors_own(title.main)
        return [(0.96, "one text under different editors") if is_one else (0.65, "different editors")]
    hands = [each.clues.translators + each.clues.editors for each in (one, other)]
    if reason in (SOUND_ALIKE, "only one names a creator") and bits and share(*hands):
        return [(0.97, reason), (1.0, "same translator or editor")]
    if reason == "neither names a creator":
        is_common = authors > thresholds.most_authors and one.clues.imprint != other.clues.imprint
        return [creators, (0.8, "a very common title")] if is_common else [creators]
    if reason == SOUND_ALIKE:
        is_enough = bits >= thresholds.telling_bits and authors <= thresholds.most_authors + 1
    else:
        is_enough = reason == "only one names a creator" and bits >= thresholds.rare_bits and authors == 1
    if is_enough:
        return [(0.96, reason), (1.0, "a rare title")]
    return [(factor + 0.1 * min(1.0, bits / thresholds.rare_bits) / authors * (factor == 0.7), reason)]


def share(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    return any(same_person(one, other) for one in ours[:_MOST_NAMES] for other in theirs[:_MOST_NAMES])


def _have_only_editors(one: Profile, other: Profile) -> bool:
    return bool(one.creators or other.creators) and all(
        not each.adapters
        and not each.clues.stated
        and (each.clues.lead is not Lead.AUTHOR or not each.creators)
        for each in (one, other)
    )


def _compare_names(ours: tuple[str, ...], theirs: tuple[str, ...]) -> Evidence:
    if not ours or not theirs:
        return (0.7, "only one names a creator") if ours or theirs else (0.96, "neither names a creator")
    if ours[0] == theirs[0]:
        return 1.0, SAME_CREATOR
    in_two_scripts = ours[0].isascii() != theirs[0].isascii()
    if share(ours[:1], theirs) and share(theirs[:1], ours):
        return 0.98, SAME_CREATOR
    if share(ours, theirs):
        # A name in two scripts is listed twice, so that its romanised form is not the first.
        return (0.98, SAME_CREATOR) if in_two_scripts else (0.8, "one creator in common")
    if is_read_alike(ours[0], theirs[0]):
        return 0.97, "creators' names are read alike"
    if may_be_transcriptions(ours[0], theirs[0]):
        return 0.85, SOUND_ALIKE
    if in_two_scripts:
        return 0.7, "creators in different scripts"
    if (
        surname_of(ours[0]) == surname_of(theirs[0])
        or fuzz.ratio(ours[0], theirs[0]) >= 80
        or differ_in_one_kanji(ours[0], theirs[0])
    ):
        return 0.7, "similar creators"
    return 0.3, "different creators"
