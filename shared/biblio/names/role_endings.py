"""Tells a role that is written onto a name (森鴎外作) from the end of a name (遠藤周作)."""

import re
from dataclasses import dataclass

from shared.base import analyser, text
from shared.biblio.names import personal_names as names
from shared.biblio.names.roles import ROLE_PHRASE

_LONGEST_PHRASE = 14
# No name ends in these, though one may end in the first character of a longer word: 藤原著.
_SURE = re.compile(
    r"[著訳譯译編篇编纂輯註]|主[編编]|総[編監]|日本語?版|監[修訳譯督]|共[著訳譯編]|校[訂注註閲]|解[説說題]|翻[訳譯案]|責任|現代語|ほか|原案|再話|朗読|挿[絵画]|脚[本色]|[ァ-ヶー]{4}"
)
# Two roles that are often written together, of which the first might otherwise end a name.
PAIRED = re.compile("作[詞曲]|[作文絵画][・･]?[文絵画]|[作文絵][・･]?写真|さく[・･]?え|ぶん[・･]?え")
# The dictionary has nearly every character before 作 as a given name. These are the usual ones.
_USUAL_GIVEN_NAMES = {first + "作" for first in "周栄榮耕久健大優万晋秀俊良勇雄幸亮英祐裕啓謙研善庄平豊伊与"}
_ENDS_OF_FIRMS = ("企画", "制作", "製作", "音楽", "デザイン", "調査", "プロデュース")
_HALF_A_KANA_NAME = re.compile("[ぁ-ゖ]{1,4}")
_NAME_STARTS = re.compile(r"[,，、・･/／∥‖&]")


@dataclass(frozen=True, eq=False)
class Habits:
    """How the rest of a column is written."""

    joins_roles: bool = False  # nearly all its names have a role written onto them
    inverts: bool = False  # its names are like `Fox, Al`
    slashes_names: bool = False  # a slash stands between people, and not before a role or a given name
    names: frozenset[str] = frozenset()  # the keys of those that are beyond doubt


def role_start(
    before: str, word: str, habits: Habits, *, expects_role: bool, among_roles: bool
) -> int | None:
    """Finds where in the word its role begins. `before` is what leads up to it since the last role."""
    starts = [
        at for at in range(max(1, len(word) - _LONGEST_PHRASE), len(word)) if ROLE_PHRASE.fullmatch(word, at)
    ]
    for at in starts:
        stem = _NAME_STARTS.split(before + word[:at])[-1].strip()
        phrase = word[at:]
        if len(before + word[:at]) < 2 or not stem:
            continue
        if _HALF_A_KANA_NAME.fullmatch(stem) and _HALF_A_KANA_NAME.fullmatch(phrase):  # なかえ よしを
            continue
        if phrase == "え" and _HALF_A_KANA_NAME.fullmatch(stem[-1]) and not (expects_role or among_roles):
            continue
        if phrase.endswith("担当") and not _is_complete(stem):  # an office, such as 社史編集担当
            return None
        if (
            (_SURE.match(phrase) and not phrase.startswith(_ENDS_OF_FIRMS))
            or stem[-1] in ")）"
            or stem[-1].isascii()
        ):
            return at
        if phrase in _ENDS_OF_FIRMS and not (expects_role or among_roles or names.given_name_in(stem)):
            return None
        if phrase.startswith(("他", "等")):
            if _is_complete(stem) or not names.is_surname(stem):
                return at
        elif at != starts[-1] and not PAIRED.match(phrase):
            # Part of it is a role in any case, so the only question is how much of it ends the name.
            if not _ends_name(stem, word[at : starts[starts.index(at) + 1]], habits):
                return at
        elif _is_role(stem, phrase, habits, expects_role, among_roles):
            return at
    return None


def _is_complete(stem: str) -> bool:
    return bool(names.given_name_in(stem)) or names.is_famous(stem) or names.is_katakana(stem[-2:])


def _ends_name(stem: str, ending: str, habits: Habits) -> bool:
    if ending.endswith(("・", "･")):  # 作・訳
        return False
    if (
        names.is_surname(stem + ending)
        or names.is_body(stem + ending)
        or text.key(stem + ending) in habits.names
    ):
        return True
    if ending in ("作", "文", "絵", "え") and not names.is_famous(stem) and not names.is_katakana(stem[-2:]):
        return True
    if names.is_famous(stem) and not names.is_surname(stem):
        return names.is_famous(stem + ending)
    given = names.given_name_in(stem + ending)
    return len(given) in (len(ending), len(ending) + 1) or (bool(given) and not _is_complete(stem))


def _is_role(stem: str, phrase: str, habits: Habits, expects_role: bool, among_roles: bool) -> bool:
    whole = stem + phrase
    if text.key(whole) in habits.names or names.is_famous(whole):
        return False
    if text.key(stem) in habits.names or names.is_katakana(stem[-2:]) or names.is_body(stem):
        return True
    if PAIRED.match(phrase):
        return not (names.given_name_in(stem + phrase[0]) in _USUAL_GIVEN_NAMES or _is_lone_surname(stem))
    if _is_lone_surname(stem):
        return (expects_role or among_roles) and not names.is_given_name(phrase)
    if names.is_famous(stem):
        return True
    given = names.given_name_in(whole)
    if given and (len(given) == len(phrase) + 1 or not _is_complete(stem) or phrase == "え"):
        is_usual = given in _USUAL_GIVEN_NAMES or (phrase == "え" and not among_roles)
        return _is_complete(stem) and (among_roles or (expects_role and not is_usual))
    if _is_complete(stem):
        return True
    last = analyser.words(whole)[-1]
    is_inside_a_word = last.is_known and len(last.surface) > len(phrase)  # 東宝映画, 第一小学校
    if last.part_of_speech[2] == "人名" and len(stem) > 4:  # too long to end in that given name
        is_inside_a_word = False
    return among_roles or (not is_inside_a_word and (expects_role or _is_person_with_role(stem, phrase)))


def _is_lone_surname(stem: str) -> bool:
    return names.is_surname(stem) and not names.is_katakana(stem)


def _is_person_with_role(stem: str, phrase: str) -> bool:
    """Judges a name that the dictionary lacks. Few given names are longer than two characters."""
    letters = "".join(stem.split())
    return phrase in ("作", "文", "絵", "画", "さく", "ぶん", "やく") and len(letters) > (
        3 if names.is_native(letters) else 5
    )
