"""The likely reading of Japanese that has none recorded.

It serves matching, search and sorting. It may be wrong, so it is never shown or published as a cataloguer's.
"""

import re

from shared.base import analyser, text

_KANJI = re.compile("[々\u3400-\u9fff\U00020000-\U0003ffff]")
_KATAKANA = {hiragana: katakana for katakana, hiragana in text.HIRAGANA.items()}
_BETWEEN_NAMES = re.compile(r"(?<=[^\x00-\x7f])[ ,]+(?=[^\x00-\x7f])")


def has_kanji(written: str) -> bool:
    return not written.isascii() and _KANJI.search(written) is not None


def derived_reading(title: str) -> str:
    """In katakana: `ギンガテツドウノヨル`. Empty for a title with no kanji, or with one that cannot be read.

    Digits, Latin letters and punctuation stay as they are.
    """
    if not has_kanji(title):
        return ""
    words = analyser.readings(text.plain(title))
    reading = "".join(read if _KANJI.search(written) else written for written, read in words)
    return "" if _KANJI.search(reading) else reading.translate(_KATAKANA)


def derived_name_reading(name: str) -> str:
    """`モリオウガイ` for `森, 鷗外`. The dictionary reads a given name best straight after its family name."""
    return derived_reading(_BETWEEN_NAMES.sub("", text.plain(name)))
