"""The usual form of an old or variant kanji, from published tables.

They are the old and new forms of Adobe-Japan1, the Moji Joho (MJ) shrink map, and the National Tax Agency's.
The last two come with jntajis, which is not installed on Python 3.14 and later. There, only the variants that are
common in names are folded in their place.
"""

from functools import cache

from yosina.transliterators.kanji_old_new import KANJI_OLD_NEW_MAPPINGS

try:
    import jntajis
except ModuleNotFoundError:
    jntajis = None  # type: ignore[assignment]

_NEW_FORMS = {old[0]: new[0] for old, new in KANJI_OLD_NEW_MAPPINGS.items() if old[0] != new[0]}
VARIANTS_IN_NAMES = dict(
    zip(
        "髙﨑嵜邉嶋嶌冨濵栁桒𠮷舘峯埜曾薗渕蘆苅萠舩愼",
        "高崎崎辺島島富浜柳桑吉館峰野曽園淵芦刈萌船慎",
        strict=True,
    )
)
# Family registers let these stand for another character, but in a title each is a word of its own.
_NO_VARIANTS = "功吊宍師書玉着"
_EVERYDAY, _UNUSUAL, _RARE = range(3)
_FIRST_OF_LEVEL_2 = "弌".encode("shift_jis")
_LONGEST_CHAIN = 4


def is_kanji(character: str) -> bool:
    return (
        "\u3400" <= character <= "\u9fff"
        or "\uf900" <= character <= "\ufaff"
        or ("\U00020000" <= character <= "\U0003ffff")
    )


@cache
def usual_form(character: str) -> str:
    """鴎 for 鷗, and 辺 for 邉. Anything but a kanji stays as it is."""
    for _ in range(_LONGEST_CHAIN if is_kanji(character) else 0):
        character = _NEW_FORMS.get(character) or _shrunk(character)
    return character


def _shrunk(character: str) -> str:
    if jntajis is None:
        return VARIANTS_IN_NAMES.get(character, character)
    if character in _NO_VARIANTS:
        return character
    own = _level(character)
    # The other two schemes of the MJ map guess from a character's shape, or only name a stand-in.
    same_character = (
        jntajis.MJShrinkSchemeCombo.JIS_INCORPORATION_UCS_UNIFICATION_RULE
        | jntajis.MJShrinkSchemeCombo.MOJ_FAMILY_REGISTER_ACT_RELATED_NOTICE
    )
    candidates = jntajis.mj_shrink_candidates(character, same_character)
    candidates.append(jntajis.jnta_shrink_translit(character, character))
    commoner = [
        each
        for each in candidates
        if len(each) == 1 and each != character and _NEW_FORMS.get(each) != character
        if _level(each) < own or _level(each) == _EVERYDAY
    ]
    return min(commoner, key=lambda each: (_level(each), each), default=character)


def _level(character: str) -> int:
    """Gives the character's level in JIS X 0208."""
    code = character.encode("shift_jis", "ignore")
    return _RARE if not code else _EVERYDAY if code < _FIRST_OF_LEVEL_2 else _UNUSUAL
