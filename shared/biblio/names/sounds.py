"""Keys that are equal for two transcriptions of one foreign name, and for a name in kana and in romaji."""

import re
import unicodedata
from functools import lru_cache

import jaconv

# On folded text, in this order.
_RESPELLINGS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in (
        ("わ ?[\u3099゛]|ゔ[ぁあ]", "ば"),
        ("い ?[\u3099゛]|ゔ[ぃい]", "び"),
        ("え ?[\u3099゛]|ゔ[ぇえ]", "べ"),
        ("を ?[\u3099゛]|ゔ[ぉお]", "ぼ"),
        ("ゔ", "ぶ"),
        ("てぃ|つぃ", "ち"),
        ("でぃ|ぢ", "じ"),
        ("とぅ", "つ"),
        ("づ", "ず"),
        ("いぇ", "え"),
        ("(?<=.)つ(?=[かきくけこさしすせそたちてとどぱぴぷぺぽ])", ""),  # old print has no small kana
        ("む(?=[ばびぶべぼぱぴぷぺぽ])", "ん"),
    )
]
_FULL_SIZE = str.maketrans("ぁぃぅぇぉゃゅょゎ", "あいうえおやゆよわ", "っー")
_LONG_VOWEL = re.compile(r"([aiueo])\1+|(?<=e)i|(?<=o)u|(?<=o)h(?![aiueoy])|(?<=[ie])y(?=a)")
_HEPBURN = [
    ("shi", "si"),
    ("chi", "ti"),
    ("tsu", "tu"),
    ("ji", "zi"),
    ("fu", "hu"),
    ("sh", "sy"),
    ("ch", "ty"),
    ("j", "zy"),
]
_M_BEFORE_LIPS = re.compile("m(?=[bmp])")
_CONSONANT_KINDS = str.maketrans("lvwcqxzjdf", "rbbkksssth", "aiueoy' ")
_SILENT = re.compile(r"(.)\1+")


@lru_cache(maxsize=1 << 14)
def loose_sound(kana: str) -> str:
    """Gives folded kana as romaji without length, so that ホメロス equals ホメーロス and シェイクスピア シェークスピヤ."""
    for pattern, spelling in _RESPELLINGS:
        kana = pattern.sub(spelling, kana)
    return loose_romaji(jaconv.kana2alphabet(unicodedata.normalize("NFC", kana).translate(_FULL_SIZE)))


def loose_romaji(romaji: str) -> str:
    """Gives a key that is equal for `Ogai`, `Ougai` and `Ohgai`, and for Hepburn and Kunrei spellings."""
    for hepburn, kunrei in _HEPBURN:
        romaji = romaji.replace(hepburn, kunrei)
    return _LONG_VOWEL.sub(r"\1", _M_BEFORE_LIPS.sub("n", romaji))


def consonants(word: str) -> str:
    """What is left of a name from one age's transcription to the next: `sr` for シラー and シルレル."""
    romaji = (
        word.replace("sch", "s").replace("th", "t").replace("ph", "f")
        if word.isascii()
        else loose_sound(word)
    )
    kinds = _SILENT.sub(r"\1", romaji.translate(_CONSONANT_KINDS))
    # An old transcription spells out the r of -er and -or.
    return kinds[:2] + kinds[2:].replace("r", "")
