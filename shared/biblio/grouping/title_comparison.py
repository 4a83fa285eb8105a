"""How strongly two texts' titles say that they are one Work."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz

from shared.biblio.grouping import japanese_spelling
from shared.biblio.grouping.evidence import Evidence, Thresholds
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.japanese_spelling import Likeness
from shared.biblio.grouping.subtitles import compare_subtitles
from shared.biblio.grouping.titles import Source, Title
from shared.biblio.grouping.western_spelling import spelled_alike
from shared.biblio.records.numerals import KANJI_NUMBER, value_of

_TRUST = {
    Source.PROPER: 1.0,
    Source.UNIFORM: 1.0,
    Source.PARALLEL: 0.98,
    Source.VARIANT: 0.85,
    Source.READING: 0.93,
    Source.SHORTENED: 0.98,
}
_REASONS = {
    Source.UNIFORM: "same uniform title",
    Source.PARALLEL: "same variant title",
    Source.VARIANT: "same variant title",
    Source.READING: "same reading",
    Source.SHORTENED: "same title but for a word about the edition",
}
_SPELLINGS = {
    Likeness.SAME_WORDS: (0.98, "titles differ only in spelling"),
    Likeness.SAME_READING: (0.97, "same reading"),
    Likeness.SAME_FOREIGN_NAME: (0.97, "a name in the title is transcribed in two ways"),
    Likeness.SIMILAR_FOREIGN_NAME: (0.8, "a name in the title is transcribed in two ways"),
    Likeness.LIKELY_READING: (0.85, "likely the same reading"),
    Likeness.OTHER_WORDS: (0.65, "different words that sound alike"),
}
# Digits, a kanji number with its counter, or the letter of 数学A and Plan B.
_NUMBER = re.compile(
    rf"\d+|{KANJI_NUMBER}(?=[年級巻号編篇集輯部回期]$|年生)|[初中上]級"
    r"|(?<![a-z])(?:[a-z]|[ivx]{2,4})$|(?<=[^ -z])[a-z](?![a-z])"
)
_SEQUEL = re.compile(
    "^(?:続続?|新|又|後|帰つてきた|more |further |return (?:of|to) (?:the )?)"
    "|(?:続[編篇]?|[後別外][集伝]|拾遺|補遺|[附付]録|後日[談譚]|ふたたび| again| returns)$"
)
_ABOUT = re.compile(".{0,3}(?:序|跋|後記|あとがき|解説|について|に就い?て|作者の言葉|めも|のーと)")
_LEAD_IN = re.compile(
    "(?:(?:personal|true|strange) )?(?:history|(?:life and )?adventures|story|case) of (?:the )?"
)
_GOES_ON = re.compile(r"(?:and|with|in|or|of|to|for|being|as|by|from|who|et|ou|und|oder)\b")
_LONG_TITLE = 30


class Setting(NamedTuple):
    """What is known of a pair besides its titles."""

    frequencies: Frequencies
    thresholds: Thresholds
    creator: str  # that they share, if any
    are_translations: bool
    is_retranslated: bool
    is_early: bool
    has_several_texts: bool


def compare_titles(ours: tuple[Title, ...], theirs: tuple[Title, ...], setting: Setting) -> Evidence:
    if ours[0] == theirs[0] and len(ours) == 1:
        return 1.0, "same title"
    best = max(_weighed(one, other, setting) for one in ours for other in theirs)
    uniform = [title for title in (*ours[1:2], *theirs[1:2]) if title.source is Source.UNIFORM]
    # Cataloguers add to a uniform title only to tell it from another Work's.
    if len(uniform) == 2 and best[0] > 0.8 and len({(each.whole, each.numbering) for each in uniform}) == 2:
        return 0.8, "different uniform titles"
    return best


def _weighed(one: Title, other: Title, setting: Setting) -> Evidence:
    score, reason = _compare_words(one, other, setting)
    if one.numbering != other.numbering and score >= 0.6:
        both = one.numbering and other.numbering
        return (
            (score * 0.4, "different volumes")
            if both
            else (score * 0.55, "only one is a part or a collection")
        )
    source = max(one.source, other.source)
    if source is Source.PROPER:
        return score, reason
    return score * _TRUST[one.source] * _TRUST[other.source], _REASONS[source] if score >= 0.9 else reason


def _compare_words(one: Title, other: Title, setting: Setting) -> Evidence:
    is_japanese = one.written and other.written
    if one.whole == other.whole or one.main.replace(" ", "") == other.main.replace(" ", ""):
        if (
            is_japanese
            and one.written != other.written
            and japanese_spelling.is_other_word_in_kana(one.written_main, other.written_main)
        ):
            return _SPELLINGS[Likeness.OTHER_WORDS]
        return (1.0, "same title") if one.whole == other.whole else compare_subtitles(one, other)
    if is_japanese:
        found = _compare_japanese(one, other, setting)
    else:
        found = _compare_western(one, other) if one.is_spaced and other.is_spaced else None
    return found or _compare_unlike(one, other, setting)


def _compare_japanese(one: Title, other: Title, setting: Setting) -> Evidence | None:
    likeness = japanese_spelling.likeness(one.written_main, other.written_main, one.reading, other.reading)
    if likeness is Likeness.NONE or (
        likeness is not Likeness.SAME_WORDS and _numbers(one.main) != _numbers(other.main)
    ):
        return None
    score, reason = _SPELLINGS[likeness]
    is_expected = {
        Likeness.SIMILAR_FOREIGN_NAME: setting.is_retranslated,
        # Early books choose their kanji by sound.
        Likeness.LIKELY_READING: setting.is_early,
        Likeness.OTHER_WORDS: setting.is_early and bool(setting.creator),
    }
    score = 0.96 if is_expected.get(likeness) else score
    of_subtitles = compare_subtitles(one, other)
    return score * of_subtitles[0], reason if of_subtitles[0] >= 0.97 else of_subtitles[1]


def _compare_western(one: Title, other: Title) -> Evidence | None:
    if _is_cut_short(*sorted((one, other), key=lambda title: len(title.main))):
        return 0.94, "similar subtitles"
    if spelled_alike(f"{one.main} {one.rest}", f"{other.main} {other.rest}") or (
        spelled_alike(one.main, other.main) and compare_subtitles(one, other)[0] >= 0.9
    ):
        return 0.94, "titles differ only in spelling"
    return None


def _is_cut_short(short: Title, long: Title) -> bool:
    """Cataloguers end the title proper of a long title at different places."""
    shared = min(len(short.whole), len(long.whole))
    if short.whole[:shared] != long.whole[:shared] or shared < len(long.main) * 0.7:
        return False
    more = long.main.removeprefix(short.main)
    return bool(short.rest or (shared >= _LONG_TITLE and (more[:1] != " " or _GOES_ON.match(more[1:]))))


def _compare_unlike(one: Title, other: Title, setting: Setting) -> Evidence:
    likeness = max(fuzz.ratio(one.whole, other.whole), fuzz.ratio(one.main, other.main) * 0.95) / 100
    short, long = sorted((one.main, other.main), key=len)
    if _numbers(short) != _numbers(long):
        return likeness * 0.4, "different volumes" if likeness > 0.7 else "different titles"
    holds = f" {short} " in f" {long} " if one.is_spaced else len(short) > 1 and short in long
    if holds and (found := _by_what_is_added(short, long, setting.creator)):
        return found[0] * compare_subtitles(one, other)[0], found[1]
    if likeness >= 0.9 and one.is_spaced:
        return likeness * 0.8, "similar titles"
    if (setting.creator or setting.is_early) and (found := _by_overlap(one, other, holds, setting)):
        return found
    likeness = max(likeness, 0.75) if holds else likeness
    return likeness * 0.58, "similar titles" if likeness >= 0.6 else "different titles"


def _by_what_is_added(short: str, long: str, creator: str) -> Evidence | None:
    if _SEQUEL.sub("", long, count=1).strip() == short:
        return 0.5, "one may be a sequel"
    if _ABOUT.fullmatch(long.removeprefix(short).strip()):
        return 0.5, "one may be about the other"
    before = long.removesuffix(short) if long.endswith(short) and creator else ""
    if before and _is_the_creators_name(before, creator):
        return 0.96, "same title but for the creator's name"
    return (0.95, "one title holds the other") if " " in short and _LEAD_IN.fullmatch(before) else None


def _by_overlap(one: Title, other: Title, holds: bool, setting: Setting) -> Evidence | None:
    if setting.has_several_texts:  # each of which is compared by itself
        return None
    overlap, thresholds = setting.frequencies.overlap(one, other), setting.thresholds
    reason = "one title holds the other" if holds else "similar titles"
    # An early book has one title on its cover, another on its first leaf, and a third at its end.
    if holds and setting.is_early and setting.creator and overlap >= thresholds.early_overlap:
        return 0.92, reason
    is_one_of_several = not one.is_spaced and (
        one.main in other.main.split() or other.main in one.main.split()
    )
    if setting.is_retranslated:
        least = thresholds.retitled_overlap
    elif is_one_of_several or (setting.is_early and (holds or setting.creator)):
        least = thresholds.loose_overlap
    elif setting.are_translations:
        least = thresholds.loose_overlap * 1.3
    else:
        least = thresholds.doubtful_overlap if holds else 1.0
    is_of_one_hero = setting.is_retranslated and japanese_spelling.share_a_name(
        one.written_main, other.written_main
    )
    return (0.66 + overlap / 5, reason) if overlap >= least or is_of_one_hero else None


def _numbers(main: str) -> list[str]:
    return [value_of(number) for number in _NUMBER.findall(main)]


def _is_the_creators_name(words: str, creator: str) -> bool:
    """As in `Shakespeare's Hamlet` and 石川啄木歌集."""
    if not words.isascii():
        return words.strip().removesuffix("の").removesuffix("先生") in creator and bool(words.strip(" の"))
    return words.endswith("s ") and set(words[:-2].split()) <= set(creator.split())
