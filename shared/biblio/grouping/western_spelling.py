"""Whether two titles in Latin letters are one title, spelt in two ways."""

import re
import unicodedata
from functools import cache
from itertools import pairwise
from operator import itemgetter

from rapidfuzz.distance import OSA
from spellchecker import SpellChecker

from shared.base import text
from shared.biblio.grouping.rules.active import cached_for_the_words, rules, words
from shared.biblio.grouping.rules.reasons import Reason

_LANGUAGES = ("en", "fr", "de", "es")  # that have a dictionary
_UMLAUTS = str.maketrans(dict(zip("äöüåøÄÖÜÅØ", ["ae", "oe", "ue", "aa", "oe"] * 2, strict=True)))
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
_NUMBER = re.compile(r"\d+(?:st|nd|rd|th)?")
_FEW_USES = 100
_LONG_TITLE = 50  # characters
_TERM = 10  # letters. Few names are as long


def likeness(ours: str, theirs: str) -> Reason | None:
    """Finds the same words but for articles, habits of spelling, and a slip or two of one letter."""
    one, other = _telling_words(usual_words(ours)), _telling_words(usual_words(theirs))
    if len(one) != len(other):
        return Reason.SPELLING if "".join(one) == "".join(other) else None
    # An export may cut every long title off at one length, in the middle of a word.
    cut, whole = sorted((one[-1], other[-1]), key=len)
    if min(len(ours), len(theirs)) >= _LONG_TITLE and whole.startswith(cut):
        one[-1] = other[-1]
    pairs = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    differing = [pair for pair in pairs if _by_one_habit(pair[0]) != _by_one_habit(pair[1])]
    if not differing:
        return Reason.SPELLING
    language = _language_of(ours, theirs)
    are_slips = len(differing) <= 1 + len(one) // 6 and all(
        is_one_word(*pair, words_in_title=len(one), language=language) for pair in differing
    )
    return Reason.SLIP if are_slips else None


def usual_words(title: str) -> str:
    """Gives `39 doors` for `thirty nine doors`, and `dr lyle` for `doctor lyle`."""
    usual, found = _usual_spellings(), list[str]()
    for word in title.split():
        word = usual.get(word, word)
        if (
            word.isdecimal()
            and len(word) < 5
            and found[-1:] == ["and"]
            and found[-2:-1]
            and found[-2].endswith("00")
        ):
            found.pop()
        if _NUMBER.fullmatch(word) and found and found[-1].isdecimal() and len(found[-1] + word) < 10:
            found[-1:] = _as_one_number(found[-1], word)
        else:
            found.append(word)
    return " ".join(found)


def without_umlauts(written: str) -> str:
    """Spells them with an e, as a keyboard without them does."""
    return written if written.isascii() else unicodedata.normalize("NFC", written).translate(_UMLAUTS)


def _as_one_number(first: str, second: str) -> list[str]:
    if not second.isdecimal():  # twenty-first
        return [first[:-1] + second] if first.endswith("0") and not second[1].isdecimal() else [first, second]
    if second == "000":
        return [first + second]
    if second in ("100", "1000") and int(first) < int(second):
        return [str(int(first) * int(second))]
    return [str(int(first) + int(second))] if first.endswith("0" * len(second)) else [first, second]


@cached_for_the_words(1)
def _usual_spellings() -> dict[str, str]:
    return {word: each.split()[0] for each in sorted(words("same_words")) for word in each.split()}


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
    """Says whether the title has a name, or any other word that its language's dictionary lacks or has hardly met."""
    uses = _dictionary(_language_of(title))
    return any(len(word) > 3 and word.isalpha() and uses.get(word, 0) <= _FEW_USES for word in title.split())


def _language_of(*titles: str) -> str:
    small = rules().words["small_words"]
    return max(
        _LANGUAGES, key=lambda name: len(set(small.get(name, ())).intersection(*map(str.split, titles)))
    )


def _telling_words(title: str) -> list[str]:
    """The A of `Vitamin A` and `Vitamin A and health` is no article."""
    every, small = title.split() or [""], words("small_words")
    kept = (
        word for word, then in pairwise(every) if word not in small or (word == "a" and then in _AFTER_A_NOUN)
    )
    return [*kept, every[-1]]


def _by_one_habit(word: str) -> str:
    for pattern, spelling in _HABITS:
        word = pattern.sub(spelling, word)
    return word


@cache
def _dictionary(language: str) -> dict[str, int]:
    """How often its corpus uses each word."""
    by_use = sorted(SpellChecker(language).word_frequency.items(), key=itemgetter(1))
    return {text.fold(word): uses for word, uses in by_use}
