"""Whether two titles in Latin letters are one title, spelt in two ways."""

import re
from functools import cache

from rapidfuzz.distance import OSA
from spellchecker import SpellChecker

from shared.base import text

_LANGUAGES = {
    "en": {"the", "a", "an", "of", "and", "mr"},
    "fr": {"le", "la", "les", "de", "et", "du", "des"},
    "de": {"der", "die", "das", "und"},
    "es": {"el", "los", "las", "del"},
}
SMALL_WORDS = frozenset().union(*_LANGUAGES.values())
# What differs between British and American spelling, or between one century's and the next.
_HABITS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in (
        (r"(?<=\w\w\w)our", "or"),
        (r"(?<=\w\w[iy])s(?=e|ing|ation)", "z"),
        (r"(?<=\w\w[tb])re(?=s?$)", "er"),
        (r"(?<=\w)[ao]e(?=\w\w)", "e"),
        (r"(?<=\w\w\w\w)ll", "l"),
        (r"(?<=\w\w\w)ogue", "og"),
        (r"(?<=\wfen)c(?=e)", "s"),
        (r"(?<=\w\w)mme$", "m"),
        (r"(?<=\w\w\w\w)ick$", "ic"),
        (r"^grey", "gray"),
    )
]
_PREFIX = 3  # a letter that is changed this early makes macro of micro


def spelled_alike(ours: str, theirs: str) -> bool:
    """The same words but for articles, habits of spelling, and a slip or two of one letter."""
    one, other = _telling_words(ours), _telling_words(theirs)
    if len(one) != len(other) or not one:
        return False
    differing = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    language = max(
        _LANGUAGES, key=lambda name: len(_LANGUAGES[name].intersection(ours.split(), theirs.split()))
    )
    return len(differing) <= 1 + len(one) // 6 and all(
        is_one_word(*pair, words_in_title=len(one), language=language) for pair in differing
    )


def is_one_word(one: str, other: str, *, words_in_title: int = 3, language: str = "en") -> bool:
    if _by_one_habit(one) == _by_one_habit(other):
        return True
    if one + "s" == other or other + "s" == one:  # Sister and Sisters can be two novels
        return words_in_title >= 3
    if not (one + other).isalpha() or one[:1] != other[:1] or OSA.distance(one, other) > 1:
        return False
    if len(one) == len(other):
        is_slip = len(one) >= 8 and (one[:_PREFIX] == other[:_PREFIX] or sorted(one) == sorted(other))
    else:
        is_slip = max(len(one), len(other)) >= (5 if words_in_title >= 3 else 6)
    return is_slip and not (one in _dictionary(language) and other in _dictionary(language))


def _telling_words(title: str) -> list[str]:
    *words, last = title.split() or [""]
    return [*(word for word in words if word not in SMALL_WORDS), last]  # the A of Vitamin A is no article


def _by_one_habit(word: str) -> str:
    for pattern, spelling in _HABITS:
        word = pattern.sub(spelling, word)
    return word


@cache
def _dictionary(language: str) -> frozenset[str]:
    return frozenset(map(text.fold, SpellChecker(language).word_frequency.keys()))
