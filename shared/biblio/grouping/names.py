"""Creators' names in a form that can be compared, whichever way round they were written."""

import re
import sys
from functools import lru_cache

from rapidfuzz.distance import OSA

from shared.base import text

_QUALIFIERS = re.compile(r"[(\[].*?([)\]]|$)|\d.*")
_APOSTROPHES = re.compile("['’ʹʺʻʼ]")
_WORDS = re.compile(r"[^\W_]+")
_HONORIFICS = frozenset(
    ["sir", "mrs", "mr", "miss", "dr", "lady", "lord", "rev", "jr", "sr", "baron", "pseud"]
)
_NOBODY = frozenset(
    ["", "anonymous", "anon", "anonyme", "unknown", "various", "collectif", "作者不詳", "不詳", "不明"]
)
_KANJI = re.compile("[\u3400-\u9fff\uac00-\ud7af]")


@lru_cache(maxsize=1 << 16)
def name_form(name: str) -> str:
    """Folded words with the surname last: `jean de la fontaine`. A name in kanji is one word."""
    folded = _APOSTROPHES.sub("", text.fold(name))
    plain = _QUALIFIERS.sub("", folded).strip() or folded
    if _KANJI.search(plain):
        form = "".join(_WORDS.findall(plain))
    else:
        surname, _, forenames = plain.partition(",")
        words = _WORDS.findall(f"{forenames.partition(',')[0]} {surname}")
        # Katakana names come in either order with no comma to tell which, and often with Latin initials.
        if not plain.isascii() and any("ぁ" <= word[0] <= "ゖ" for word in words):
            words = sorted(word for word in words if not word.isascii())
        form = " ".join([word for word in words if word not in _HONORIFICS] or words)
    return "" if form in _NOBODY else sys.intern(form)


def surname_of(form: str) -> str:
    return form.rpartition(" ")[2]


def same_person(one: str, other: str) -> bool:
    """Whether one name is the other, shortened or slightly misspelt."""
    if one == other or one.replace(" ", "") == other.replace(" ", ""):
        return True
    short, long = sorted((one.split(), other.split()), key=len)
    if sorted(short) == sorted(long):
        return True
    if not one.isascii() and not other.isascii() and set(short) <= set(long):
        return True
    if not _nearly(short[-1], long[-1], 7):
        return False
    if len(short) > 1 and not _abbreviates(short[0], long[0]):
        return False
    remaining = iter(long[1:-1])
    return all(any(_abbreviates(word, candidate) for candidate in remaining) for word in short[1:-1])


def _abbreviates(one: str, other: str) -> bool:
    return one.startswith(other) or other.startswith(one) or _nearly(one, other, 6)


def _nearly(one: str, other: str, least_length: int) -> bool:
    return one == other or (one.isascii() and len(one) >= least_length and OSA.distance(one, other) == 1)
