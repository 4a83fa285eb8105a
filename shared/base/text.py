"""Folding for search and matching. Stored text is never folded."""

import re
import unicodedata
from functools import cache

import joyokanji

# Variants, common in names, that the table of old and new kanji leaves apart.
_KANJI_VARIANTS = "髙高 﨑崎 嵜崎 𠮷吉 濵浜 邉辺 嶋島 嶌島 冨富 峯峰 槇槙 檜桧 舘館 栁柳 桒桑 籔藪 薮藪 萠萌"
_LATIN_LETTERS = "øo łl đd ðd þth æae œoe ıi"
_OLD_KANA = "ゐい ゑえ"
_VOICING_MARKS = "\u3099\u309a"
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_REPEATED_BY_MARK = re.compile(r"(\w)[々ゝ]")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class _FoldingTable(dict[int, str]):
    """A table for str.translate that works out each character when it is first met."""

    def __missing__(self, code: int) -> str:
        self[code] = folded = "".join(_fold_character(part) for part in _decomposed(chr(code)))
        return folded


def _decomposed(character: str) -> str:
    parts = unicodedata.normalize("NFKD", character.casefold()).casefold()
    # Voicing marks distinguish Japanese words; accents and variation selectors do not.
    kept = (
        part for part in parts if part in _VOICING_MARKS or unicodedata.category(part) not in ("Mn", "Cf")
    )
    return unicodedata.normalize("NFC", "".join(kept))


@cache
def _replacements() -> dict[str, str]:
    return {pair[0]: pair[1:] for pair in f"{_KANJI_VARIANTS} {_LATIN_LETTERS} {_OLD_KANA}".split()}


def _fold_character(character: str) -> str:
    if "ァ" <= character <= "ヶ" or character in "ヽヾ":
        character = chr(ord(character) - 0x60)
    character = joyokanji.convert(character)
    return _replacements().get(character, character)


_TABLE = _FoldingTable()


def fold(text: str) -> str:
    """Folds width, case, accents, katakana, and old or variant kanji. Keeps spaces and punctuation."""
    if text.isascii():
        return text.lower()
    folded = unicodedata.normalize("NFKC", text).translate(_TABLE)
    return _REPEATED_BY_MARK.sub(r"\1\1", folded) if "々" in folded or "ゝ" in folded else folded


def key(text: str) -> str:
    """Folded letters and digits alone: equal for `宮澤, 賢治` and `宮沢賢治`."""
    return _NOT_ALPHANUMERIC.sub("", fold(text))


def without_controls(text: str) -> str:
    """Drops the characters that XML, PostgreSQL or UTF-8 cannot carry."""
    return _CONTROLS.sub("", text)


def as_spreadsheet_cell(text: str) -> str:
    """Keeps a spreadsheet from running the text as a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
