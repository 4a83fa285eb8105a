"""Numbers, however a folded title or name spells them."""

import re

KANJI_NUMBER = "[〇一二三四五六七八九十百]+"
_SPELLED = [
    "one first premier premiere erster erste i",
    "two second deuxieme seconde zweiter zweite ii",
    "three third troisieme dritter dritte iii",
    "four fourth quatrieme iv",
    "five fifth cinquieme v",
    *("six sixth vi", "seven seventh vii", "eight eighth viii", "nine ninth ix", "ten tenth x"),
    *("xi", "xii", "xiii", "xiv", "xv", "xvi", "xvii", "xviii", "xix", "xx"),
]
_VALUES = {word: str(value) for value, words in enumerate(_SPELLED, 1) for word in words.split()}
WESTERN_NUMBER = rf"\d+|{'|'.join(_VALUES)}"
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_WITH_UNITS = re.compile(r"(?:(\d?)(百))?(?:(\d?)(十))?(\d?)")


def value_of(number: str) -> str:
    """`12` for `xii`, `012` and `十二`. What is no number stays as it is."""
    digits = number.translate(_KANJI_DIGITS)
    if (found := _WITH_UNITS.fullmatch(digits)) and (found[2] or found[4]):
        hundreds, tens = (found[at] or "1" if found[at + 1] else "0" for at in (1, 3))
        digits = hundreds + tens + (found[5] or "0")
    return _VALUES.get(digits) or digits.lstrip("0") or "0"
