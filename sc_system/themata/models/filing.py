"""How labels file: in 五十音 order by their readings, or from A to Z, with 2 before 10."""

import re
import unicodedata
from functools import lru_cache

from shared.base import analyser, text

KANA_ROWS = "あいうえお かきくけこ さしすせそ たちつてと なにぬねの はひふへほ まみむめも やゆよ らりるれろ わをん".split()  # noqa: SIM905
DIGITS, OTHER = "0-9", "*"
MAX_KEY_LENGTH = 60
_KANA = "".join(KANA_ROWS)
_KANJI = re.compile("[々\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f]")
_NUMBER = re.compile("0*([0-9]+)")
_GAPS = re.compile(r"[\W_]+")
_GAP_BESIDE_KANA = re.compile("(?<=[ぁ-ゖ]) | (?=[ぁ-ゖ])")
# Voicing and size do not count in filing, and the mark of a long vowel is passed over.
_PLAIN_KANA = {
    **{code: unicodedata.normalize("NFD", chr(code))[0] for code in range(ord("ぁ"), ord("ゖ") + 1)},
    **str.maketrans("ぁぃぅぇぉっゃゅょゎゕゖ", "あいうえおつやゆよわかけ", "ー"),
}


def needs_a_reading(label: str, reading: str, language: str) -> bool:
    return not reading and language in ("ja", "") and _KANJI.search(label) is not None


@lru_cache(maxsize=64)
def reading_of(label: str, reading: str, language: str) -> str:
    """The stated reading. Failing that, a Japanese label files by the dictionary's, which is never stored."""
    if not needs_a_reading(label, reading, language):
        return reading or label
    words = analyser.readings(label[:MAX_KEY_LENGTH])
    return "".join(said if said and _KANJI.search(word) else word for word, said in words)


def form(name: str) -> str:
    """What is compared in filing."""
    return _GAP_BESIDE_KANA.sub("", _GAPS.sub(" ", text.fold(name).translate(_PLAIN_KANA)).strip())


def naturally(name: str) -> str:
    """Each number behind its length, so that the shorter comes first."""
    return _NUMBER.sub(lambda number: f"{min(len(number[1]), 9)}{number[1]}", name)


def key(name: str) -> str:
    """Hexadecimal, so that every database collation keeps it in character order."""
    return name[:MAX_KEY_LENGTH].encode("utf-16-be").hex()


def label_key(label: str) -> str:
    """Gives the key for looking a label up, whole or by its start."""
    return key(text.key(label))


def letter(filing_form: str) -> str:
    first = filing_form[:1]
    if first.isdigit():
        return DIGITS
    is_alphabetic = first.isalpha() and first.upper() != first
    return first if first and first in _KANA else first.upper() if is_alphabetic else OTHER
