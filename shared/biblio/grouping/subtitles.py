"""What the subtitles say, where two titles proper are the same."""

import re

from rapidfuzz import fuzz
from rapidfuzz.distance import Postfix

from shared.biblio.grouping.evidence import Evidence
from shared.biblio.grouping.japanese_spelling import Likeness, likeness
from shared.biblio.grouping.titles import Title
from shared.biblio.grouping.western_spelling import is_one_word

# A subtitle that begins like this describes the book, and publishers change it freely.
_DESCRIPTIVE = re.compile(
    r"(an?|or|ou|being|with|containing|translated|illustrated|edited|by|from|in|une?|eine?) "
)
# One that holds such a word names no part of a series, whatever the other subtitle says.
_GENRES = "novel|romance|tale|story|roman|recit|choix|extraits|texte|edition|adaptation|translated"
_GENRE = re.compile(rf"(an? |une? )?(\w+ )?({_GENRES})\b")
_DIGITS = re.compile(r"\d+")
_SHORT_SUBTITLE = 6  # words. In a longer one, only a changed last word or prefix is likely to be meant
_STEM = 5  # letters
_DIFFERENT = (0.7, "different subtitles")


def compare_subtitles(one: Title, other: Title) -> Evidence:
    if one.rest == other.rest:
        return 1.0, "same title"
    if not one.rest or not other.rest:
        return 0.75 if one.rest_may_be_a_part or other.rest_may_be_a_part else 0.95, "only one has a subtitle"
    short, long = sorted((one.rest, other.rest), key=len)
    numbers = _DIGITS.findall(short)
    if numbers and numbers != _DIGITS.findall(long)[: len(numbers)] and _DIGITS.search(long):
        return 0.4, "different volumes"
    if not one.is_spaced:
        return _compare_japanese(one, other)
    if _contrast(short, long):
        return _DIFFERENT
    if fuzz.partial_ratio(short, long) >= 88 or (_DESCRIPTIVE.match(short) and _DESCRIPTIVE.match(long)):
        return 0.95, "similar subtitles"
    return (0.93, "similar subtitles") if _GENRE.match(short) or _GENRE.match(long) else _DIFFERENT


def _compare_japanese(one: Title, other: Title) -> Evidence:
    ours, theirs = (f"{one.written_main} {title.written.partition(':')[2]}" for title in (one, other))
    if likeness(ours, theirs, one.reading, other.reading) in (
        Likeness.SAME_WORDS,
        Likeness.SAME_READING,
        Likeness.SAME_FOREIGN_NAME,
    ):
        return 0.97, "similar subtitles"
    return 0.5 if one.rest_may_be_a_part or other.rest_may_be_a_part else 0.65, "different subtitles"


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
    return not (
        is_cut_short
        or is_one_word(word, rival)
        or re.fullmatch(_GENRES, word)
        or re.fullmatch(_GENRES, rival)
    )
