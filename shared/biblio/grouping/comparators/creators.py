"""Compares who made two texts, and in which roles."""

from rapidfuzz import fuzz

from shared.base import text
from shared.biblio.grouping.credits import Credits
from shared.biblio.grouping.evidence import Reasons
from shared.biblio.grouping.names import (
    differ_in_one_kanji,
    is_read_alike,
    may_be_read_alike,
    may_be_transcriptions,
    same_person,
    surname_of,
)
from shared.biblio.grouping.rules.active import cached_for_the_words, words
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.names.marks import NO_MARKS, Verdict, verdict

AGREEMENTS = frozenset(
    [Reason.SAME_AUTHORITY_RECORD, Reason.SAME_CREATOR, Reason.SAME_STATEMENT, Reason.CREATORS_READ_ALIKE]
)
_MOST_NAMES = 8
_SIMILAR = 80  # of 100


def compare_creators(one: Credits, other: Credits) -> Reason:
    ours, theirs = one.creators or one.adapters, other.creators or other.adapters
    by_marks = Verdict.POSSIBLE if NO_MARKS in (one.marks, other.marks) else verdict(one.marks, other.marks)
    if by_marks is Verdict.SAME:
        return Reason.SAME_AUTHORITY_RECORD
    if by_marks is not Verdict.POSSIBLE and share(ours[:1], theirs[:1]):
        return Reason.NAMESAKES if by_marks is Verdict.DIFFERENT else Reason.PERHAPS_NAMESAKES
    if by_marks is Verdict.DIFFERENT and not share(ours, theirs):
        return Reason.DIFFERENT_CREATORS
    if one.stated and other.stated and not (ours or theirs):
        return _compare_names(one.stated, other.stated)
    found = _compare_names(ours, theirs)
    if found in AGREEMENTS or (
        (one.aliases or other.aliases) and share(ours[:1] + one.aliases, theirs[:1] + other.aliases)
    ):
        return found if found in AGREEMENTS else Reason.SAME_CREATOR
    if (one.stated or other.stated) and _compare_names(
        one.stated or ours, other.stated or theirs
    ) is Reason.SAME_CREATOR:
        return Reason.SAME_STATEMENT
    if bool(ours) != bool(theirs) and share(ours or theirs, (other if ours else one).translators):
        return Reason.CREATOR_IS_THE_TRANSLATOR
    if found is Reason.ONLY_ONE_NAMES_A_CREATOR and (other if ours else one).supervisors:
        return Reason.SAME_SUPERVISOR if _share_a_supervisor(one, other) else Reason.DIFFERENT_SUPERVISORS
    if one.has_an_author or other.has_an_author or found is Reason.ONE_CREATOR_IN_COMMON:
        return found
    return _compare_without_authors(one, other, found)


def compare_adapters(one: Credits, other: Credits) -> Reasons:
    """A list that gives no roles shows a retelling only by the second name under a teller of tales."""
    if one.adapters or other.adapters:
        hands = [
            each.adapters or each.creators[1:] + each.translators + each.illustrators for each in (one, other)
        ]
        return () if share(*hands) else (Reason.ADAPTATION,)
    if len(one.creators) > 1 and len(other.creators) > 1 and _is_retold(one.creators[0]):
        return () if share(one.creators[1:], other.creators[1:]) else (Reason.RETELLINGS,)
    return ()


def compare_translators(one: Credits, other: Credits, creators: Reason, *, are_contemporary: bool) -> Reasons:
    """A publisher shares a series out among translators, and does not have one book translated twice at once."""
    if share(one.translators + one.editors, other.translators + other.editors):
        return (Reason.SAME_TRANSLATOR,)
    is_of_one_author = creators in AGREEMENTS or creators is Reason.CREATORS_SOUND_ALIKE
    return (
        (Reason.RETRANSLATED,)
        if is_of_one_author and one.translators and other.translators and not are_contemporary
        else ()
    )


def share(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    return any(same_person(one, other) for one in ours[:_MOST_NAMES] for other in theirs[:_MOST_NAMES])


@cached_for_the_words(1 << 10)
def _is_retold(name: str) -> bool:
    return any(text.fold(each) in name.split() for each in words("retold_authors"))


def _share_a_supervisor(one: Credits, other: Credits) -> bool:
    return share(one.supervisors, other.supervisors + other.creators) or share(
        one.creators, other.supervisors
    )


def _compare_without_authors(one: Credits, other: Credits, by_names: Reason) -> Reason:
    if _share_a_supervisor(one, other):
        return Reason.SAME_SUPERVISOR
    if (one.supervisors or other.supervisors) and one.main_name and other.main_name:
        return Reason.DIFFERENT_SUPERVISORS
    is_briefer = not all(each.creators or each.editors or each.translators for each in (one, other))
    is_by_one_hand = share(one.editors + one.translators, other.editors + other.translators)
    return by_names if is_briefer or is_by_one_hand else Reason.DIFFERENT_EDITORS


def _compare_names(ours: tuple[str, ...], theirs: tuple[str, ...]) -> Reason:
    if not ours or not theirs:
        return Reason.ONLY_ONE_NAMES_A_CREATOR if ours or theirs else Reason.NEITHER_NAMES_A_CREATOR
    if ours[0] == theirs[0] or (share(ours[:1], theirs) and share(theirs[:1], ours)):
        return Reason.SAME_CREATOR
    if share(ours, theirs):
        return Reason.ONE_CREATOR_IN_COMMON
    if is_read_alike(ours[0], theirs[0]):
        return Reason.CREATORS_READ_ALIKE
    if may_be_transcriptions(ours[0], theirs[0]) or may_be_read_alike(ours[0], theirs[0]):
        return Reason.CREATORS_SOUND_ALIKE
    if ours[0].isascii() != theirs[0].isascii():
        return Reason.CREATORS_IN_DIFFERENT_SCRIPTS
    is_similar = (
        surname_of(ours[0]) == surname_of(theirs[0])
        or fuzz.ratio(ours[0], theirs[0]) >= _SIMILAR
        or differ_in_one_kanji(ours[0], theirs[0])
    )
    return Reason.SIMILAR_CREATORS if is_similar else Reason.DIFFERENT_CREATORS
