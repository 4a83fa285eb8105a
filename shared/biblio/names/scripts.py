"""Tells whether two names in different scripts are one person's."""

import re

from rapidfuzz import fuzz

from shared.base import analyser, text
from shared.biblio.names import personal_names
from shared.biblio.names.sounds import consonants, loose_romaji, loose_sound
from shared.biblio.records.record import Credit

_LATIN_WORD = re.compile("[a-z]{2,}")
_KANA = re.compile("[ぁ-ゖー]+")
_KANJI = re.compile(f"[{personal_names.KANJI}]")
_BEFORE_A_CAPITAL = re.compile("(?<=[a-z])(?=[A-Z])")
_VAGUE = ("", "contributor")
_MOST_PEOPLE = 30
_LONGEST = 100
_LEAST_LIKENESS = 75  # in per cent


def in_one_script(credits: list[Credit]) -> list[Credit]:
    """Keeps the first credit of a person who is given twice, as `Carle, Eric` and as カール, エリック."""
    kept: list[Credit] = []
    doubled: list[Credit] = []  # a name has one twin, and its next likeness is a relative's
    for credit in credits[:_MOST_PEOPLE]:
        twins = (one for one in kept if one not in doubled and _are_twins(one, credit))
        if not (first := max(twins, key=lambda one: _likeness(one, credit), default=None)):
            kept.append(credit)
            continue
        doubled.append(first)
        first.role = first.role if first.role not in _VAGUE else credit.role or first.role
        first.reading = (
            first.reading or credit.reading or ("" if _script(credit.name) != "kana" else credit.name)
        )
    return kept + credits[_MOST_PEOPLE:]


def is_romanised(latin: str, japanese: str) -> bool:
    """Whether `Aoki Ichiro` spells 青木一郎, or `Carle, Eric` is what エリック・カール transcribes."""
    return _likeness(Credit(latin), Credit(japanese)) >= _LEAST_LIKENESS


def _are_twins(one: Credit, other: Credit) -> bool:
    roles = {one.role, other.role} - set(_VAGUE)
    return (
        len(roles) < 2
        and _script(one.name) != _script(other.name)
        and _likeness(one, other) >= _LEAST_LIKENESS
    )


def _likeness(one: Credit, other: Credit) -> float:
    """Gives the likeness of two names in different scripts, in per cent."""
    sounds = [loose_sound(_sound_of(each.name, each.reading)) for each in (one, other)]
    if all(sounds) and sounds[0] == sounds[1]:
        return 100
    latin, japanese = sorted((one, other), key=lambda each: _script(each.name) != "latin")
    if _script(latin.name) != "latin":
        return 0
    words = _LATIN_WORD.findall(text.fold(_BEFORE_A_CAPITAL.sub(" ", latin.name[:_LONGEST])))
    sound = _sound_of(japanese.name, japanese.reading)
    if not words or not sound:
        return 0
    turns = [words[at:] + words[:at] for at in range(len(words))]
    if _script(japanese.name) != "kana":
        return max(fuzz.ratio(loose_romaji("".join(turn)), loose_sound(sound)) for turn in turns)
    # A transcription may leave out the given names.
    heard = consonants(sound)
    surname = _LATIN_WORD.findall(text.fold(latin.name[:_LONGEST].partition(",")[0]))
    spelt = ("".join(turn).replace("chr", "kr").replace("x", "ks") for turn in (*turns, surname, words[-1:]))
    return max(fuzz.ratio(consonants(each), heard) if each else 0 for each in spelt)


def _script(name: str) -> str:
    return (
        "kanji"
        if _KANJI.search(name)
        else "kana"
        if personal_names.is_japanese(name) and _KANA.search(text.fold(name))
        else "latin"
    )


def _sound_of(name: str, reading: str = "") -> str:
    """Returns the name in hiragana, by the dictionary where no reading is given."""
    spoken = reading or "".join(
        kana or word for word, kana in analyser.readings(name[:_LONGEST]) if text.key(word)
    )
    return "".join(_KANA.findall(text.fold(spoken)))
