"""Tells whether two names in different scripts are one person's."""

import re

from rapidfuzz import fuzz

from shared.base import analyser, text
from shared.biblio.names import personal_names
from shared.biblio.names.sounds import consonants, loose_romaji, loose_sound

_LATIN_WORD = re.compile("[a-z]{2,}")
_KANA = re.compile("[ぁ-ゖー]+")
_LONGEST = 100
_LEAST_LIKENESS = 75  # of the consonants of a name and of its transcription, in per cent


def is_romanised(latin: str, japanese: str, reading: str = "") -> bool:
    """Whether `Aoki Ichiro` spells 青木一郎, or `Carle, Eric` is what エリック・カール transcribes."""
    words = _LATIN_WORD.findall(text.fold(latin[:_LONGEST]))
    sound = loose_sound(sound_of(japanese, reading))
    if not words or not sound:
        return False
    if personal_names.is_katakana(japanese.replace(",", "")):
        heard = consonants(sound_of(japanese, reading))
        orders = (words, words[1:] + words[:1], words[:1], words[-1:])
        spelt = (consonants("".join(order)) for order in orders)
        return any(one and fuzz.ratio(one, heard) >= _LEAST_LIKENESS for one in spelt)
    return any(len(word) > 2 and loose_romaji(word) in sound for word in words)


def sound_of(name: str, reading: str = "") -> str:
    """Returns the name in hiragana, by the dictionary where no reading is given."""
    spoken = reading or "".join(
        kana or word for word, kana in analyser.readings(name[:_LONGEST]) if word.isalpha()
    )
    return "".join(_KANA.findall(text.fold(spoken)))
