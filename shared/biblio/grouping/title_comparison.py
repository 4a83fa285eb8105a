"""How strongly two texts' titles say that they are one Work."""

import re

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from shared.biblio.grouping.titles import Source, Title

Evidence = tuple[float, str]  # a factor of the score, and the reason for it

_TRUST = {
    Source.PROPER: 1.0,
    Source.UNIFORM: 1.0,
    Source.PARALLEL: 0.98,
    Source.VARIANT: 0.85,
    Source.READING: 0.93,
}
_REASONS = {
    Source.UNIFORM: "same uniform title",
    Source.PARALLEL: "same variant title",
    Source.VARIANT: "same variant title",
    Source.READING: "same reading",
}
# A subtitle that begins like this describes the book, and publishers change it freely.
_DESCRIPTIVE = re.compile(
    r"(an?|or|ou|being|with|containing|translated|illustrated|edited|by|from|in|une?|eine?) "
)
# One that holds such a word names no part of a series, whatever the other subtitle says.
_GENRE = re.compile(
    r"(an? |une? )?(\w+ )?"
    r"(novel|romance|tale|story|roman|recit|choix|extraits|texte|edition|adaptation|translated)\b"
)
_SMALL_WORDS = frozenset(["the", "a", "an", "of", "and", "mr", "le", "la", "les", "de", "et"])
_DIGITS = re.compile(r"\d+")
_LONG_TITLE = 30


def compare_titles(ours: tuple[Title, ...], theirs: tuple[Title, ...]) -> Evidence:
    best = max(_weighed(one, other) for one in ours for other in theirs)
    uniform = [[title for title in titles if title.source is Source.UNIFORM] for titles in (ours, theirs)]
    # Cataloguers add to a uniform title only to tell it from another Work's.
    if all(uniform) and best[0] > 0.8 and uniform[0][0].whole != uniform[1][0].whole:
        return 0.8, "different uniform titles"
    return best


def _weighed(one: Title, other: Title) -> Evidence:
    score, reason = _compare(one, other)
    source = max(one.source, other.source)
    if source is Source.PROPER:
        return score, reason
    trust = _TRUST[one.source] * _TRUST[other.source]
    return score * trust, _REASONS[source] if score >= 0.9 else reason


def _compare(one: Title, other: Title) -> Evidence:
    score, reason = _compare_words(one, other)
    if one.numbering == other.numbering or score < 0.6:
        return score, reason
    if one.numbering and other.numbering:
        return score * 0.4, "different volumes"
    return score * 0.55, "only one is a part or a collection"


def _compare_words(one: Title, other: Title) -> Evidence:
    ours, theirs = one.whole, other.whole
    if ours == theirs:
        return 1.0, "same title"
    if one.main.replace(" ", "") == other.main.replace(" ", ""):
        return _compare_subtitles(one, other)
    if one.is_spaced and other.is_spaced:
        short, long = sorted((one, other), key=lambda title: len(title.main))
        # Cataloguers end the title proper of a long title at different places, or cut it short.
        shared = min(len(ours), len(theirs))
        if (
            (short.rest or shared >= _LONG_TITLE)
            and ours[:shared] == theirs[:shared]
            and shared >= len(long.main) * 0.7
        ):
            return 0.94, "similar subtitles"
        if _spelled_alike(f"{one.main} {one.rest}", f"{other.main} {other.rest}") or (
            _spelled_alike(one.main, other.main) and _compare_subtitles(one, other)[0] >= 0.9
        ):
            return 0.94, "titles differ only in spelling"
    likeness = max(fuzz.ratio(ours, theirs), fuzz.ratio(one.main, other.main) * 0.95) / 100
    if _DIGITS.findall(one.main) != _DIGITS.findall(other.main):
        return likeness * 0.4, "different volumes" if likeness > 0.8 else "different titles"
    if likeness >= 0.9 and one.is_spaced:
        return likeness * 0.8, "similar titles"
    if f" {one.main} " in f" {other.main} " or f" {other.main} " in f" {one.main} ":
        likeness = max(likeness, 0.75)
    return likeness * 0.58, "similar titles" if likeness >= 0.6 else "different titles"


def _compare_subtitles(one: Title, other: Title) -> Evidence:
    if not one.rest or not other.rest:
        if one.rest == other.rest:
            return 1.0, "same title"
        return 0.75 if one.rest_may_be_a_part or other.rest_may_be_a_part else 0.95, "only one has a subtitle"
    short, long = sorted((one.rest, other.rest), key=len)
    numbers = _DIGITS.findall(short)
    if numbers and numbers != _DIGITS.findall(long)[: len(numbers)] and _DIGITS.search(long):
        return 0.4, "different volumes"
    if not one.is_spaced:
        return 0.5, "different subtitles"
    if fuzz.partial_ratio(short, long) >= 88 or (_DESCRIPTIVE.match(short) and _DESCRIPTIVE.match(long)):
        return 0.95, "similar subtitles"
    return (
        (0.93, "similar subtitles")
        if _GENRE.match(short) or _GENRE.match(long)
        else (0.7, "different subtitles")
    )


def _spelled_alike(ours: str, theirs: str) -> bool:
    """The same words but for articles and a slip or two of one letter."""
    one, other = ([word for word in title.split() if word not in _SMALL_WORDS] for title in (ours, theirs))
    if len(one) != len(other) or not one:
        return False
    differing = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    return len(differing) <= 1 + len(one) // 6 and all(_is_slip(*pair, len(one)) for pair in differing)


def _is_slip(one: str, other: str, words_in_title: int) -> bool:
    if not (one + other).isalpha() or one[0] != other[0] or OSA.distance(one, other) > 1:
        return False
    if len(one) == len(other):  # a changed letter may well make another word
        return len(one) >= 8
    if one + "s" == other or other + "s" == one:  # Sister and Sisters can be two novels
        return words_in_title >= 3
    return max(len(one), len(other)) >= (5 if words_in_title >= 3 else 6)
