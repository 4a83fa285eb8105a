"""The parts of a plain title that tell one volume, or a companion, from another."""

import re
import sys

from shared.biblio.records.numerals import KANJI_NUMBER, WESTERN_NUMBER, value_of

_UNITS = (
    "volume|vol|v|part|partie|pt|book|bk|livre|tome|t|tomo|band|bd|teil|heft|no|series|serie|season|episode"
)
_WESTERN = re.compile(
    rf"\b(?:{_UNITS})\b\.? ?({WESTERN_NUMBER})\b"
    rf"|\b(?<!\bin )(?!i )({WESTERN_NUMBER})(?:st|nd|rd|th|e)? (?:volume|part|partie|series|serie|band|teil)\b"
    r"|(?<=[.,:;(]) ?(\d{1,3}|[ivx]{1,5})(?=\)| ?[.,:;]|$)"
)
_JAPANESE = re.compile(
    rf"(?:第|その|其[のノ]?|巻[のノ之]?)(\d+|{KANJI_NUMBER})(?:[巻部編篇集冊輯号稿話回]|\b)"
    rf"|\b(\d+|{KANJI_NUMBER}|[上中下前後続正])(?:[巻部編篇冊]|[のノ]巻)?\b"
    r"|([上中下]巻|[前中後続][編篇])$"
)
_MAY_BE_NUMBERED = re.compile(rf"[.,:;(\d]|\b(?:{_UNITS})\b")
_COMPANION = re.compile(
    r"\b(sequel|workbook|study guide|teacher'?s|solutions|answer key|corriges?|supplement|screenplay|"
    r"graphic novel|bande dessinee|manga|dramati[sz]ation|du film|libretto|"
    r"beginners?|(?:pre |upper )?intermediate|advanced|young readers?|"
    rf"(?:level|grade|stage|step|year|unit|niveau|stufe) (?:{WESTERN_NUMBER}|[a-z]\d?))\b"
    r"|解答|問題集|指導書|教師用|別冊|補遺|漫画版|(?:まんが|マンガ|漫画|こみっく|コミック|劇画)(?:版|で|$)|[初中上]級"
)
_PLACES = {"上": 1, "前": 1, "正": 1, "中": 2, "下": 3, "後": 3}


def split_numbering(plain: str) -> tuple[str, str]:
    """The title without its volume numbers, and those numbers: `essais : `, `2` for `essais : book ii`."""
    numbers = []

    def taken(match: re.Match[str]) -> str:
        if match.start() == 0:
            return match[0]
        number = match[match.lastindex or 0]
        numbers.append(number[0] if number[0] in "上中下前後続正" else value_of(number))
        return " "

    if _MAY_BE_NUMBERED.search(plain):
        plain = _WESTERN.sub(taken, plain)
    if not plain.isascii() and max(plain) > "\u3000":
        plain = _JAPANESE.sub(taken, plain)
    return plain, sys.intern(" ".join(numbers))


def companion_word(subtitle: str) -> str:
    """The word by which a subtitle marks a sequel, a level, a workbook or an adaptation of the title proper."""
    match = _COMPANION.search(subtitle)
    return match[0] if match else ""


def place_in_whole(numbering: str) -> tuple[int, ...]:
    """What volumes are put in order by. Empty for what is no volume, such as a sequel or a workbook."""
    places = [
        int(each) if each.isdecimal() and len(each) < 4 else _PLACES.get(each, -1)
        for each in numbering.split()
    ]
    return () if -1 in places else tuple(places)
