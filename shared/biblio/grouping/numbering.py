"""The parts of a folded title that tell one volume, or a companion, from another."""

import re
import sys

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
_NUMBER = rf"\d+|{'|'.join(_VALUES)}"
_UNITS = (
    "volume|vol|v|part|partie|pt|book|bk|livre|tome|t|tomo|band|bd|teil|heft|no|series|serie|season|episode"
)
_WESTERN = re.compile(
    rf"\b(?:{_UNITS})\b\.? ?({_NUMBER})\b"
    rf"|\b(?<!\bin )(?!i )({_NUMBER})(?:st|nd|rd|th|e)? (?:volume|part|partie|series|serie|band|teil)\b"
    r"|(?<=[.,:;(]) ?(\d{1,3}|[ivx]{1,5})(?=\)| ?[.,:;]|$)"
)
_KANJI_NUMBER = "[〇一二三四五六七八九十百]+"
_JAPANESE = re.compile(
    rf"(?:第|その|其の?|巻[の之]?)(\d+|{_KANJI_NUMBER})(?:[巻部編篇集冊輯号稿話回]|\b)"
    rf"|\b(\d+|{_KANJI_NUMBER}|[上中下前後続正])(?:[巻部編篇冊]|の巻)?\b"
    r"|([上中下]巻|[前中後続][編篇])$"
)
_MAY_BE_NUMBERED = re.compile(rf"[.,:;(\d]|\b(?:{_UNITS})\b")
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_COMPANION = re.compile(
    r"\b(sequel|workbook|study guide|teacher'?s|solutions|answer key|corriges?|supplement|screenplay|"
    r"graphic novel|bande dessinee|manga|dramati[sz]ation|du film|libretto)\b"
    r"|解答|問題集|指導書|教師用|別冊|補遺|漫画版"
)


def split_numbering(folded: str) -> tuple[str, str]:
    """The title without its volume numbers, and those numbers: `essais : `, `2` for `essais : book ii`."""
    numbers = []

    def taken(match: re.Match[str]) -> str:
        if match.start() == 0:
            return match[0]
        numbers.append(_value(match[match.lastindex or 0]))
        return " "

    if _MAY_BE_NUMBERED.search(folded):
        folded = _WESTERN.sub(taken, folded)
    if not folded.isascii() and max(folded) > "\u3000":
        folded = _JAPANESE.sub(taken, folded)
    return folded, sys.intern(" ".join(numbers))


def companion_word(subtitle: str) -> str:
    """The word by which a subtitle marks a sequel, a workbook or an adaptation of the title proper."""
    match = _COMPANION.search(subtitle)
    return match[0] if match else ""


def _value(number: str) -> str:
    if number[0] in "上中下前後続正":
        return number[0]
    digits = re.sub(
        r"(\d?)十(\d?)", lambda ten: (ten[1] or "1") + (ten[2] or "0"), number.translate(_KANJI_DIGITS)
    )
    return _VALUES.get(digits) or digits.lstrip("0") or "0"
