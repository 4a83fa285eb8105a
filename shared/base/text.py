"""Folding for search and matching. Stored text is never folded."""

import re
import unicodedata
from collections.abc import Callable

from shared.base import kanji

# In the scripts of India and South-East Asia a mark is a vowel or a tone, and so a letter of its word.
SIGNS = "".join(
    sign
    for first, last in ((0x900, 0x109F), (0x1780, 0x17FF))
    for sign in map(chr, range(first, last + 1))
    if unicodedata.category(sign) in ("Mn", "Mc")
)
_VOICING_MARKS = "\u3099\u309a"
_SPELLINGS = "øo łl đd ðd þth æae œoe ıi ゐい ゑえ ヰイ ヱエ ヶケ ヵカ ゖけ ゕか"
_LETTERS = {pair[0]: pair[1:] for pair in _SPELLINGS.split()}
_NOT_ALPHANUMERIC = re.compile(rf"[^\w{SIGNS}]+|_")
_REPEATED_BY_MARK = re.compile(r"(\w)([々ゝゞ])")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
HIRAGANA = {code: code - 0x60 for code in (*range(ord("ァ"), ord("ヶ") + 1), ord("ヽ"), ord("ヾ"))}


class _FoldingTable(dict[int, str]):
    """A table for str.translate that works out each character when it is first met."""

    def __init__(self, folded: Callable[[str], str]) -> None:
        self._folded = folded

    def __missing__(self, code: int) -> str:
        self[code] = found = self._folded(chr(code))
        return found


def _plain_character(character: str) -> str:
    parts = unicodedata.normalize("NFKD", character.casefold()).casefold()
    # Voicing marks distinguish Japanese words; accents and variation selectors do not.
    kept = (
        part
        for part in parts
        if part in _VOICING_MARKS or part in SIGNS or unicodedata.category(part) not in ("Mn", "Cf")
    )
    composed = unicodedata.normalize("NFC", "".join(kept))
    return "".join(_LETTERS.get(each) or kanji.usual_form(each) for each in composed)


_PLAIN = _FoldingTable(_plain_character)
_FOLDED = _FoldingTable(lambda character: _plain_character(character).translate(HIRAGANA))


def _repeated(match: re.Match[str]) -> str:
    voiced = unicodedata.normalize("NFC", match[1] + _VOICING_MARKS[0])[0]
    return match[1] + (voiced if match[2] == "ゞ" else match[1])


def fold(text: str) -> str:
    """Folds width, case, accents, katakana, and old or variant kanji. Keeps spaces and punctuation."""
    if text.isascii():
        return text.lower()
    return without_repeat_marks(unicodedata.normalize("NFKC", text).translate(_FOLDED))


def plain(text: str) -> str:
    """Folds text as `fold` does, but keeps the katakana and the repeat marks by which a dictionary knows a word."""
    return text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).translate(_PLAIN)


def without_repeat_marks(text: str) -> str:
    """Spells out the repeat marks of a text in hiragana and kanji."""
    return _REPEATED_BY_MARK.sub(_repeated, text) if "々" in text or "ゝ" in text or "ゞ" in text else text


def key(text: str) -> str:
    """Folded letters and digits alone: equal for `宮澤, 賢治` and `宮沢賢治`."""
    folded = fold(text)
    return folded if folded.isalnum() else _NOT_ALPHANUMERIC.sub("", folded)


def without_controls(text: str) -> str:
    """Drops the characters that XML, PostgreSQL or UTF-8 cannot carry."""
    return _CONTROLS.sub("", text)


def as_spreadsheet_cell(text: str) -> str:
    """Keeps a spreadsheet from running the text as a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def as_caption(label: str) -> str:
    """Shows as a step down the ＠ with which NDC's data joins a class to its subdivision."""
    return label.replace("＠", " › ")
