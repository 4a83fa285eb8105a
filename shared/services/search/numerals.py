"""One spelling for numbers and for common abbreviations, so that 24の瞳 finds 二十四の瞳."""

import re
from functools import lru_cache

from shared.base import text
from shared.biblio.records.numerals import KANJI_NUMBER, value_of

_UNITS = "one two three four five six seven eight nine"
_TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_VALUES = {word: value for value, word in enumerate(f"{_UNITS} {_TEENS}".split(), 1)}
_VALUES |= {word: 10 * value for value, word in enumerate(_TENS.split(), 2)}
_SHORT = {"doctor": "dr", "mister": "mr", "saint": "st", "mount": "mt", "professor": "prof", "versus": "vs"}
_SHORT |= {
    word: f"{value}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(value, 'th') }"
    for value, word in enumerate(_ORDINALS.split(), 1)
}
_SPELT = re.compile(
    rf"(?<![a-z'’])(?:({_TENS.replace(' ', '|')})[- ]({_UNITS.replace(' ', '|')})|({'|'.join([*_VALUES, *_SHORT])})"
    # A lone I is a number only at the end of a title.
    r"|(x[vi]*x?|x?(?:iv|ix|vi{0,3}|iii?)|(?<=.)i(?=\W*$)))(?![a-z'’])"
)
_KANJI = re.compile(KANJI_NUMBER)
_VOLUME = re.compile(
    r"(?:第 ?)?(\d+) ?[巻集冊]|(?<![a-z])(?:vol|volume|book|no)\.? ?(\d+)|([上中下前後])[巻編篇]"
)


def _western(found: re.Match[str]) -> str:
    tens, unit, word, roman = found.groups()
    if tens:
        return str(_VALUES[tens] + _VALUES[unit])
    return value_of(roman) if roman else _SHORT.get(word) or str(_VALUES[word])


@lru_cache(maxsize=1 << 13)
def respelt(value: str) -> str:
    """Gives the folded text with numbers in digits, and volumes by their number alone. It is empty if none changes."""
    folded = text.fold(value)
    in_digits = _KANJI.sub(lambda found: value_of(found[0]), _SPELT.sub(_western, folded))
    plain = _VOLUME.sub(lambda found: f" {found[1] or found[2] or found[3]} ", in_digits).strip()
    return "" if plain == folded.strip() else plain
