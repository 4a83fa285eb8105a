"""Compares what follows two titles proper that agree."""

import re

from rapidfuzz import fuzz
from rapidfuzz.distance import Postfix, Prefix

from shared.biblio.grouping.evidence import Reasons
from shared.biblio.grouping.japanese_spelling import SURE_LIKENESSES, likeness
from shared.biblio.grouping.notes import may_be_a_series
from shared.biblio.grouping.rules.active import pattern, words
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.titles import Title
from shared.biblio.grouping.western_spelling import is_one_word
from shared.biblio.records.numerals import KANJI_NUMBER

# Publishers change such a subtitle freely, and it names no book of a series.
_DESCRIBES = pattern(r"(?:<articles> )?(?:\w+ )?(?=[a-z])<genres>|<descriptions>|(?:\w+ ){1,2}edition\b")
_OF_THE_EDITION = pattern(r"<descriptions>|(?:\w+ ){1,2}edition\b")
_DIGITS = re.compile(r"\d+")
_SHORT_SUBTITLE = 6  # words. In a longer one, only a changed last word or prefix is likely to be meant
_KANJI_NUMBER = re.compile(KANJI_NUMBER)
_SHORT_WORD = 5  # characters
_STEM = 5  # letters
_CUT_SHORT, _REWORDED = 88, 60  # of 100


def compare_subtitles(one: Title, other: Title) -> Reasons:
    ours, theirs = (each.rest.replace(" ", "") for each in (one, other))
    if ours == theirs:
        return ()
    if one.part not in theirs or other.part not in ours:
        return (Reason.DIFFERENT_PARTS if one.part and other.part else Reason.ONLY_ONE_NAMES_A_PART,)
    only_ours = [each for each in one.subtitles if each not in other.subtitles]
    only_theirs = [each for each in other.subtitles if each not in one.subtitles]
    if not only_ours or not only_theirs:
        added = (one if only_ours else other).written.partition(":")[2]
        if added and not (one.subtitles and other.subtitles) and may_be_a_series(added):
            return (Reason.SERIES_IN_THE_TITLE,)
        describes = all(map(_DESCRIBES().match, (only_ours or only_theirs)[:1]))
        return (Reason.DESCRIPTIVE_SUBTITLE if describes else Reason.ONLY_ONE_HAS_A_SUBTITLE,)
    short, long = sorted((one.rest, other.rest), key=len)
    numbers = _DIGITS.findall(short)
    if numbers and numbers != _DIGITS.findall(long)[: len(numbers)] and _DIGITS.search(long):
        return (Reason.DIFFERENT_SUBTITLES if one.written else Reason.DIFFERENT_VOLUMES,)
    return (
        _compare_japanese(one, other) if one.written and other.written else _compare_western(short, long),
    )


def _compare_japanese(one: Title, other: Title) -> Reason:
    ours, theirs = (f"{one.written_main} {title.written.partition(':')[2]}" for title in (one, other))
    if likeness(ours, theirs, one.reading, other.reading) in SURE_LIKENESSES:
        return Reason.SIMILAR_SUBTITLES
    # Subtitles that differ in a number, or in one short word alone, were written to differ.
    same_ends = Prefix.similarity(one.rest, other.rest) + Postfix.similarity(one.rest, other.rest)
    is_contrasted = all(0 < len(each.rest) - same_ends <= _SHORT_WORD for each in (one, other))
    has_other_numbers = _KANJI_NUMBER.findall(one.rest) != _KANJI_NUMBER.findall(other.rest)
    is_reworded = not (is_contrasted or has_other_numbers) and fuzz.ratio(one.rest, other.rest) >= _REWORDED
    return Reason.REWORDED_SUBTITLE if is_reworded else Reason.DIFFERENT_SUBTITLES


def _compare_western(short: str, long: str) -> Reason:
    if _contrast(short, long):
        return Reason.DIFFERENT_SUBTITLES
    if fuzz.partial_ratio(short, long) >= _CUT_SHORT:
        return Reason.SIMILAR_SUBTITLES
    # `A story of the earthquake` may still be another book than `A walking guide`.
    if all(map(_DESCRIBES().match, (short, long))) or any(map(_OF_THE_EDITION().match, (short, long))):
        return Reason.DESCRIPTIVE_SUBTITLE
    return Reason.REWORDED_SUBTITLE if fuzz.ratio(short, long) >= _REWORDED else Reason.DIFFERENT_SUBTITLES


def _contrast(ours: str, theirs: str) -> bool:
    """`A guide for parents` and `A guide for teachers` were written to differ."""
    one, other = ours.split(), theirs.split()
    differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
    if len(one) != len(other) or len(differing) != 1:
        return False
    ((word, rival),) = differing
    if len(one) > _SHORT_SUBTITLE and word != one[-1] and Postfix.similarity(word, rival) < _STEM:
        return False
    is_cut_short = rival.startswith(word) and word == one[-1] and len(one) > 3
    describing = words("genres") | words("descriptions")
    return not (is_cut_short or is_one_word(word, rival) or word in describing or rival in describing)
