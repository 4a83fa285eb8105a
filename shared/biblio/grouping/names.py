"""Creators' names in a form that can be compared, whichever way round they were written."""

import re
import sys
from functools import lru_cache
from itertools import product

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA, Hamming

from shared.base import readings, text
from shared.biblio.grouping.rules.active import cached_for_the_words
from shared.biblio.grouping.rules.active import words as listed_words
from shared.biblio.names.marks import HONORIFICS
from shared.biblio.names.sounds import consonants, loose_romaji, loose_sound

# A number that is followed by a word, as in 第1中学校, is part of the name.
_QUALIFIERS = re.compile(r"[(\[].*?([)\]]|$)|(?<![\w-])\d{3,4}(?!\w| \w).*|\d{3,4}\??-.*")
_APOSTROPHES = re.compile("['’ʹʺʻʼ]")
_WORDS = re.compile(rf"(?:[^\W_]|[{text.SIGNS}]| ?\u3099)+")
_KANJI = re.compile("[\u3400-\u9fff\uac00-\ud7af]")
_KANA = re.compile("[ぁ-ゖー\u3099 ]+")
_LEAST_CONSONANTS = 2
_LEAST_LIKENESS_OF_READINGS = 75  # of 100
_FILLERS = frozenset(["the", "of", "and", "for", "on", "de", "la"])


@cached_for_the_words(1 << 16)
def name_form(name: str) -> str:
    """Folded words with the surname last: `jean de la fontaine`. A name in kanji is one word."""
    folded = _APOSTROPHES.sub("", text.fold(name))
    plain = _QUALIFIERS.sub("", folded).strip() or folded
    if _KANJI.search(plain):
        form = "".join(_WORDS.findall(plain))
    else:
        surname, _, forenames = plain.partition(",")
        words = [word.replace(" ", "") for word in _WORDS.findall(f"{forenames.partition(',')[0]} {surname}")]
        # Katakana names come in either order with no comma to tell which, and often with Latin initials.
        if not plain.isascii() and any("ぁ" <= word[0] <= "ゖ" for word in words):
            words = sorted(word for word in words if not word.isascii())
        form = " ".join([word for word in words if word not in HONORIFICS] or words)
    return "" if form in listed_words("nobody") else sys.intern(form)


def surname_of(form: str) -> str:
    return form.rpartition(" ")[2]


def is_kana(form: str) -> bool:
    return _KANA.fullmatch(form) is not None


@lru_cache(maxsize=1 << 16)
def sorting_names(form: str) -> tuple[str, ...]:
    """Two forms of one name share one of these. Any word of a name in kana may be its surname."""
    if not is_kana(form):
        return (surname_of(form),)
    longest = sorted(form.split(), key=len)[-2:]
    return tuple(dict.fromkeys(map(consonants, [*_run_together(form), *longest])))


def same_person(one: str, other: str) -> bool:
    """Whether one name is the other, shortened or slightly misspelt."""
    if not one or not other:
        return False
    if one == other or one.replace(" ", "") == other.replace(" ", ""):
        return True
    if min(one[0], other[0]) >= "\u3400":  # in kanji, and so one word
        return False
    short, long = sorted((one.split(), other.split()), key=len)
    if sorted(short) == sorted(long):
        return True
    if is_kana(one) and is_kana(other):
        if len(short) == 1 and loose_sound(short[0]) in map(loose_sound, _run_together(" ".join(long))):
            return True
        return set(map(loose_sound, short)) <= set(map(loose_sound, long))
    if not one.isascii() and not other.isascii() and set(short) <= set(long):
        return True
    if not _nearly(short[-1], long[-1], 7):
        return False
    if not listed_words("bodies").isdisjoint(long):  # it has no middle name to leave out
        ours, theirs = ([word for word in words if word not in _FILLERS] for words in (short, long))
        return len(ours) == len(theirs) and all(_nearly(*pair, 9) for pair in zip(ours, theirs, strict=True))
    if len(short) > 1 and not _abbreviates(short[0], long[0]):
        return False
    remaining = iter(long[1:-1])
    return all(any(_abbreviates(word, candidate) for candidate in remaining) for word in short[1:-1])


def is_read_alike(one: str, other: str) -> bool:
    """Says whether they are one name in kanji, kana or romaji. Two names in kanji that sound alike are two names."""
    if readings.has_kanji(one) == readings.has_kanji(other) and one.isascii() == other.isascii():
        return False
    return not name_sounds(one).isdisjoint(name_sounds(other))


def may_be_read_alike(one: str, other: str) -> bool:
    """An author of picture books signs in kana, and the dictionary often misreads part of the name in kanji."""
    if not (is_kana(one) or is_kana(other)) or not readings.has_kanji(one + other):
        return False
    pairs = product(name_sounds(one), name_sounds(other))
    return any(fuzz.ratio(*pair) >= _LEAST_LIKENESS_OF_READINGS for pair in pairs)


def differ_in_one_kanji(one: str, other: str) -> bool:
    """Says whether two names sound alike and differ in one kanji, as 斎藤 and 斉藤 do. They are often confused."""
    return (
        readings.has_kanji(one)
        and Hamming.distance(one, other) == 1
        and not name_sounds(one).isdisjoint(name_sounds(other))
    )


@lru_cache(maxsize=1 << 14)
def name_sounds(form: str) -> frozenset[str]:
    """How a Japanese name may sound, in either order."""
    if readings.has_kanji(form):
        reading = readings.derived_name_reading(form)
        return frozenset([loose_sound(text.fold(reading))] if reading else [])
    orders = ("".join(form.split()), "".join(reversed(form.split())))
    return frozenset(map(loose_sound if is_kana(form) else loose_romaji, orders))


def may_be_transcriptions(one: str, other: str) -> bool:
    """Whether they may be one foreign name, as シラー, シルレル and Schiller are."""
    if not (is_kana(one) or is_kana(other)) or readings.has_kanji(one + other):
        return False
    if is_kana(one) and is_kana(other) and fuzz.ratio(loose_sound(one), loose_sound(other)) >= 80:
        return True
    short, long = sorted(([consonants(word) for word in form.split()] for form in (one, other)), key=len)
    return (
        all(any(word == each or _nearly(word, each, 5) for each in long) for word in short)
        and len("".join(short)) >= _LEAST_CONSONANTS
    )


def _run_together(form: str) -> list[str]:
    """A name of two words in kana is also written with no space, and its form has lost their order."""
    words = form.split()
    return [words[0] + words[1], words[1] + words[0]] if len(words) == 2 else []


def _abbreviates(one: str, other: str) -> bool:
    return one.startswith(other) or other.startswith(one) or _nearly(one, other, 6)


def _nearly(one: str, other: str, least_length: int) -> bool:
    is_long = min(len(one), len(other)) >= least_length - 1 and max(len(one), len(other)) >= least_length
    return one == other or (one.isascii() and is_long and OSA.distance(one, other) == 1)
