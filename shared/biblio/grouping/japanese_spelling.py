"""Whether two Japanese titles are one title, spelt in two ways. Only pairs that are worth it come here."""

import re
from functools import lru_cache
from itertools import accumulate

from rapidfuzz.distance import OSA, Prefix

from shared.base import analyser, readings, text
from shared.base.analyser import Word
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.titles import kana_key
from shared.biblio.names.sounds import consonants, loose_sound

SURE_LIKENESSES = (Reason.SPELLING, Reason.SAME_READING, Reason.TRANSCRIBED_NAME)
_FULL_SIZE = str.maketrans("ゃゅょっ", "やゆよつ")
_KATAKANA = re.compile("([ァ-ヺー\u3099]{2,}(?: [ァ-ヺー\u3099]+)*)")
_NOT_KANJI = re.compile("[^\u3400-\u9fff\U00020000-\U0003ffff]")
_UNVOICED = str.maketrans(
    "がぎぐげござじずぜぞだでどばびぶべぼぱぴぷぺぽ", "かきくけこさしすせそたてとわいうえおわいうえお"
)
_INFLECTED = ("動詞", "形容詞", "助動詞")
_CLASSICAL = {("たり", "タル"): ("た", "タ"), ("なり", "ナル"): ("だ", "ナ"), ("ず", "ヌ"): ("ない", "ナイ")}


def likeness(one: str, other: str, our_reading: str = "", their_reading: str = "") -> Reason | None:
    """Says how two titles as written are alike, given the readings that cataloguers gave them."""
    if _usual(one) == _usual(other) or sorted(one.split()) == sorted(other.split()):
        return Reason.SPELLING
    # A reading that stops before the titles part says nothing of the rest.
    unread = len(sound_of(one[: Prefix.similarity(one, other)])) if our_reading or their_reading else 0
    our_reading, their_reading = (each if len(each) > unread else "" for each in (our_reading, their_reading))
    ours, theirs = {our_reading, sound_of(one)} - {""}, {their_reading, sound_of(other)} - {""}
    if ours & theirs:
        if _has_other_words(one, other):
            return Reason.WORDS_SOUND_ALIKE
        is_vouched = bool(our_reading) and our_reading == their_reading
        is_in_kana = _has_only_kanji_of(one, other) or _has_only_kanji_of(other, one)
        return Reason.SAME_READING if is_vouched or is_in_kana else Reason.LIKELY_SAME_READING
    if any(_is_voiced_in_kana(*pair) or _is_spelt_out(*pair) for pair in ((one, other), (other, one))):
        return Reason.SAME_READING
    return _foreign_likeness(one, other)


@lru_cache(maxsize=1 << 10)  # a comparison asks for each several times
def sound_of(written: str) -> str:
    """Gives the text's sound, which is empty if it cannot be read."""
    kana = readings.derived_reading(written) if readings.has_kanji(written) else written
    return kana_key(kana).replace(" ", "")


def unvoiced(kana: str) -> str:
    return kana.translate(_UNVOICED)


def with_loose_names(written: str) -> str:
    """Gives a key that ignores how foreign names are transcribed. It is empty for a title with no katakana."""
    loose, names = _KATAKANA.subn(lambda name: consonants(text.key(name[0])), written)
    return loose if names else ""


def share_a_name(one: str, other: str) -> bool:
    """A foreign one, in any transcription."""
    ours, theirs = (
        {consonants(text.key(name)) for run in _KATAKANA.findall(each) for name in run.split()}
        for each in (one, other)
    )
    return any(len(name) > 1 for name in ours & theirs)


def difference_in_kana(one: str, other: str) -> Reason | None:
    """Looks again at titles with one kana_key, which はし and わし share as おもひで and おもいで do."""
    if text.key(one) == text.key(other) or _usual(one) == _usual(other):
        return None
    if _is_other_word(one, other):
        return Reason.WORDS_SOUND_ALIKE
    ours, theirs = text.key(one), text.key(other)
    # Old print has no small kana at all, so only a single one may make another word.
    is_in_size = (
        ours.translate(_FULL_SIZE) == theirs.translate(_FULL_SIZE) and OSA.distance(ours, theirs) == 1
    )
    return Reason.SMALL_KANA if is_in_size else None


def _is_other_word(one: str, other: str) -> bool:
    starts_otherwise = {one[0], other[0]} not in ({"を", "お"}, {"ぢ", "じ"}) and text.fold(
        one[0]
    ) != text.fold(other[0])
    pairs = (
        (ours.surface, theirs.surface)
        for ours, theirs in zip(analyser.words(one), analyser.words(other), strict=False)
    )
    return starts_otherwise or any(
        len(word) > 2 and kana_key(word) == kana_key(rival) and _are_two_nouns(word, rival)
        for word, rival in pairs
    )


def _usual(written: str) -> list[tuple[str, str]]:
    found = (
        (word.usual_spelling, _inflection(word))
        for word in analyser.words(written)
        if not word.surface.isspace()
    )
    return [_CLASSICAL.get(word, word) for word in found]


def _inflection(word: Word) -> str:
    if word.part_of_speech[0] == "形容詞":  # 若き is the classical 若い
        return re.sub("キ$", "イ", word.reading)
    return word.reading if word.part_of_speech[0] in _INFLECTED else ""


def _is_voiced_in_kana(one: str, other: str) -> bool:
    """A word is often voiced at the end of a compound, as in ごん狐 and ごんぎつね."""
    ours, theirs = sound_of(one), sound_of(other)
    if not ours or unvoiced(ours) != unvoiced(theirs) or not _has_only_kanji_of(other, one):
        return False
    words = analyser.words(one.replace(" ", ""))
    starts = accumulate(len(word.reading) for word in words)
    in_kanji = {
        at for at, word in zip(starts, words[1:], strict=False) if readings.has_kanji(word.surface[0])
    }
    return all(at in in_kanji for at, pair in enumerate(zip(ours, theirs, strict=True)) if pair[0] != pair[1])


def _is_spelt_out(one: str, other: str) -> bool:
    """Whether the other has kana for some of its words, in any of their readings: 伯父 as おじ."""
    if not _has_only_kanji_of(other, one) or _has_only_kanji_of(one, other):
        return False
    rests = {kana_key(other).replace(" ", "")}
    for word in analyser.words(one.replace(" ", "")):
        spellings = {
            word.surface,
            *(analyser.all_readings(word.surface) if readings.has_kanji(word.surface) else ()),
        }
        rests = {
            rest.removeprefix(each)
            for rest in rests
            for each in map(kana_key, spellings)
            if rest.startswith(each)
        }
    return "" in rests


def _has_only_kanji_of(one: str, other: str) -> bool:
    remaining = iter(text.fold(other))
    return all(kanji in remaining for kanji in _NOT_KANJI.sub("", text.fold(one)))


def _has_other_words(one: str, other: str) -> bool:
    ours, theirs = _dictionary_words(one), _dictionary_words(other)
    return any(
        (word.reading, word.part_of_speech[0]) == (rival.reading, rival.part_of_speech[0])
        and word.usual_spelling != rival.usual_spelling
        and not (
            _has_only_kanji_of(word.surface, rival.surface) or _has_only_kanji_of(rival.surface, word.surface)
        )
        for word in ours
        if word.surface not in other
        for rival in theirs
        if rival.surface not in one
    )


def _dictionary_words(written: str) -> list[Word]:
    """A single kanji among others is only a piece of a word that the dictionary lacks."""
    words = analyser.words(written)
    is_kanji = [False, *(not _NOT_KANJI.search(word.surface) for word in words), False]
    # 心理学 is one word, and 真理学 two.
    compounds = (
        word.surface for word in words if len(word.surface) > 2 and word.part_of_speech[1] == "普通名詞"
    )
    ends = (
        analyser.words(end)
        for each in compounds
        if not _NOT_KANJI.search(each)
        for end in (each[:2], each[-2:])
    )
    return [found[0] for found in ends if len(found) == 1 and found[0].part_of_speech[1] == "普通名詞"] + [
        word
        for at, word in enumerate(words, 1)
        if word.is_known and word.part_of_speech[2] != "地名"
        if len(word.surface) > 1 or not (is_kanji[at - 1] or is_kanji[at + 1])
    ]


def _foreign_likeness(one: str, other: str) -> Reason | None:
    ours, theirs = _KATAKANA.split(one), _KATAKANA.split(other)
    if (
        len(ours) != len(theirs)
        or len(ours) == 1
        or list(map(_usual, ours[::2])) != list(map(_usual, theirs[::2]))
    ):
        return None
    names = [pair for pair in zip(ours[1::2], theirs[1::2], strict=True) if pair[0] != pair[1]]
    if any(_are_two_nouns(*pair) for pair in names):
        return None
    keys = [[text.fold(name).replace(" ", "") for name in pair] for pair in names]
    if all(loose_sound(name) == loose_sound(rival) for name, rival in keys):
        return Reason.TRANSCRIBED_NAME
    skeletons = [list(map(consonants, pair)) for pair in keys]
    if all(OSA.distance(*pair) <= min(map(len, pair)) // 4 for pair in skeletons):
        return Reason.SIMILAR_NAME
    return None


def _are_two_nouns(one: str, other: str) -> bool:
    """Says whether these are two different nouns, as ビル and ビール are."""
    found = [analyser.words(each) for each in (one, other)]
    return _usual(one) != _usual(other) and all(
        word.is_known and word.part_of_speech[1] == "普通名詞" for words in found for word in words
    )
