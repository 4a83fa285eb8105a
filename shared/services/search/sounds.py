"""How a text sounds, so loosely that its kanji, kana and romaji agree: キンカテツトノヨル for 銀河鉄道の夜.

A sound is in katakana, and folded text is in hiragana, so their tokens share an index without meeting.
"""

import re
from functools import cache, lru_cache
from itertools import islice, product

import jaconv

from shared.base import analyser, text
from shared.base.readings import has_kanji

_SYLLABLE = r"(?:sh|ch|ts|[kgszjtdnhbpmr]y|[kgszjtdnhfbpmyrwv])?[aiueo]"
_ROMAJI_PART = re.compile(rf"{_SYLLABLE}|n|([0-9]+)|[a-z]")
_ROMAJI = re.compile(rf"(?:{_SYLLABLE}|n|[0-9])+")
# A doubled consonant, the h of Ohgai, and the m of shimbun.
_UNSOUNDED = re.compile(r"([kgszjtdhfbpc])(?=\1)|t(?=ch)|(?<=o)h(?![aiueoy])|d(?=zu)|[\W_]")
_M_FOR_N = re.compile("m(?=[bmp])")
_UNFINISHED = re.compile("[^aiueon0-9]{1,2}$")

_RESPELT = {
    "ゔぁ": "ば",
    "ゔぃ": "び",
    "ゔぇ": "べ",
    "ゔぉ": "ぼ",
    "てぃ": "ち",
    "でぃ": "じ",
    "とぅ": "つ",
    "くゎ": "か",
    "ぐゎ": "が",
    "わたくし": "わたし",
}
# Romaji seldom says whether an n ends a syllable or begins one.
_RESPELT |= {f"ん{after}": joined for after, joined in zip("あいうえおを", "なにぬねのの", strict=True)}
_RESPELT |= {f"ん{after}": f"に{after}" for after in "やゆよ"}
_RESPELLING = re.compile("|".join(_RESPELT) + "|ん(?=[なにぬねの])")
_FULL_SIZE = str.maketrans("ぁぃぅぇぉゃゅょゎをぢづゔ", "あいうえおやゆよわおじずぶ", "っー")
_LONG_VOWEL = re.compile(
    "(?<=[あかがさざただなはばぱまやらわ])あ|(?<=[いきぎしじちにひびぴみり])い|(?<=[うくぐすずつぬふぶぷむゆる])う"
    "|(?<=[えけげせぜてでねへべぺめれ])[いえ]|(?<=[おこごそぞとどのほぼぽもよろ])[うお]"
)
# Voicing comes and goes in compounds, and は and へ are also read as わ and え.
_MERGED = dict(
    zip(
        "がぎぐげござじずぜぞだでどばびぶべぼぱぴぷぺぽはへ",
        "かきくけこさしすせそたてとわひふえほわひふえほわえ",
        strict=True,
    )
)
_IN_KATAKANA = str.maketrans(
    {kana: chr(ord(_MERGED.get(kana, kana)) + 0x60) for kana in map(chr, range(ord("ぁ"), ord("ゖ") + 1))}
)
_OLD_KANA = re.compile("(?<=[ぁ-ゖ\u3400-\u9fff])[ひふへほ]")
_MODERN = dict(zip("ひふへほ", "いうえお", strict=True))
_BETWEEN_WORDS = re.compile(r"(?<=[^\x00-\x7f])[ ,]+(?=[^\x00-\x7f])")
_JAPANESE = re.compile("[々ぁ-ヺｦ-ﾝ\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
_LONGEST, _MOST_WAYS = 200, 400


@cache
def _kana(syllable: str) -> str:
    return {"we": "うぇ"}.get(syllable) or jaconv.alphabet2kana(syllable).replace("っ", "")


def _of_kana(written: str) -> str:
    respelt = _RESPELLING.sub(lambda found: _RESPELT.get(found[0], ""), text.key(written))
    return _LONG_VOWEL.sub("", respelt.translate(_FULL_SIZE)).translate(_IN_KATAKANA)


def of_romaji(written: str, *, is_unfinished: bool = False, is_mistyped: bool = False) -> str:
    """Hepburn or Kunrei, with or without macrons. Empty for what is no romaji."""
    letters = _UNSOUNDED.sub("", _M_FOR_N.sub("n", text.fold(written)))
    letters = _UNFINISHED.sub("", letters) if is_unfinished else letters
    if not (letters.isascii() if is_mistyped else _ROMAJI.fullmatch(letters)) or letters.isdecimal():
        return ""

    def kana(found: re.Match[str]) -> str:
        return found[1] or (_kana(found[0]) if found[0][-1] in "aiueon" else "")

    return _of_kana(_ROMAJI_PART.sub(kana, letters))


@lru_cache(maxsize=1 << 12)
def _read(plain: str) -> str:
    if not has_kanji(plain):
        return plain
    words = analyser.readings(_BETWEEN_WORDS.sub("", plain))
    return "".join(reading if reading and has_kanji(word) else word for word, reading in words)


def reading_of(written: str) -> str:
    """A guess, to file it by. A kanji that the analyser cannot read stays as it is."""
    return _read(text.plain(written[:_LONGEST]))


def is_japanese(written: str) -> bool:
    return not written.isascii() and _JAPANESE.search(written) is not None


@lru_cache(maxsize=1 << 14)
def sounds_of(written: str) -> tuple[str, ...]:
    """Gives the text's sound: none in another language, and a second one if it may be in the old kana spelling."""
    written = written[:_LONGEST]
    if not is_japanese(written):
        return tuple(filter(None, [of_romaji(written)]))
    plain = text.plain(written)
    spellings = dict.fromkeys([plain, _OLD_KANA.sub(lambda found: _MODERN[found[0]], plain)])
    return tuple(dict.fromkeys(filter(None, (_of_kana(_read(each)) for each in spellings))))


def other_sounds(written: str, most: int) -> list[str]:
    """Gives the sounds with words read in other ways, the fewest first: 秋風記 is guessed wrongly to begin アキカゼ."""
    if not has_kanji(written):
        return []
    words = analyser.readings(_BETWEEN_WORDS.sub("", text.plain(written[:_LONGEST])))
    ways = [
        list(dict.fromkeys([reading or word, *analyser.all_readings(word)])) if has_kanji(word) else [word]
        for word, reading in words
    ]
    choices = islice(product(*(range(len(each)) for each in ways)), 1, _MOST_WAYS)
    likeliest = sorted(choices, key=lambda choice: (sum(map(bool, choice)), sum(choice)))[:most]
    read = ("".join(each[at] for each, at in zip(ways, choice, strict=True)) for choice in likeliest)
    return list(dict.fromkeys(filter(None, map(_of_kana, read))))
