"""Whether two titles in Latin letters are one title, spelt in two ways."""

import re
from functools import cache
from itertools import pairwise
from operator import itemgetter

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
_AFTER_A_NOUN = frozenset(["and", "of", "in", "for", "to"])
_PREFIX = 3  # a letter that is changed this early makes macro of micro
_FEW_USES = 100
_TERM = 10  # letters. Few names are as long


def spelled_alike(ours: str, theirs: str) -> bool:
    """The same words but for articles, habits of spelling, and a slip or two of one letter."""
    one, other = _telling_words(ours), _telling_words(theirs)
    if len(one) != len(other) or not one:
        return False
    differing = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    language = _language_of(ours, theirs)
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
        # Two long words that the dictionary lacks may be two terms, as cycloalkanes and cycloalkenes are.
        is_slip = len(one) >= 8 and (
            sorted(one) == sorted(other)
            or (
                one[:_PREFIX] == other[:_PREFIX]
                and (len(one) < _TERM or not _dictionary(language).keys().isdisjoint([one, other]))
            )
        )
    else:
        is_slip = max(len(one), len(other)) >= (5 if words_in_title >= 3 else 6)
    return is_slip and not (one in _dictionary(language) and other in _dictionary(language))


def holds_a_name(title: str) -> bool:
    """Or any other word that its language's dictionary lacks, or has hardly met."""
    uses = _dictionary(_language_of(title))
    return any(len(word) > 3 and word.isalpha() and uses.get(word, 0) <= _FEW_USES for word in title.split())


def _language_of(*titles: str) -> str:
    return max(_LANGUAGES, key=lambda name: len(_LANGUAGES[name].intersection(*map(str.split, titles))))


def _telling_words(title: str) -> list[str]:
    """The A of `Vitamin A` and `Vitamin A and health` is no article."""
    words = title.split() or [""]
    kept = (
        word
        for word, then in pairwise(words)
        if word not in SMALL_WORDS or (word == "a" and then in _AFTER_A_NOUN)
    )
    return [*kept, words[-1]]


def _by_one_habit(word: str) -> str:
    for pattern, spelling in _HABITS:
        word = pattern.sub(spelling, word)
    return word


@cache
def _dictionary(language: str) -> dict[str, int]:
    """How often its corpus uses each word."""
    by_use = sorted(SpellChecker(language).word_frequency.items(), key=itemgetter(1))
    return {text.fold(word): uses for word, uses in by_use}
