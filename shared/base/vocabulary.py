"""The controlled values that records and the WE system have in common."""

import re
from functools import lru_cache

import langcodes

from shared.base import text


def N_(message: str) -> str:
    """Marks a label for translation without Django, which the readers of files do not load."""
    return message


WORK_ROLES = {
    "author": N_("author"),
    "compiler": N_("compiler"),
    "composer": N_("composer"),
    "artist": N_("artist"),
    "director": N_("director"),
    "adapter": N_("adapter"),
}
EXPRESSION_ROLES = {
    "translator": N_("translator"),
    "editor": N_("editor"),
    "illustrator": N_("illustrator"),
    "narrator": N_("narrator"),
    "performer": N_("performer"),
    "commentator": N_("commentator"),
    "supervisor": N_("supervisor"),
    "contributor": N_("contributor"),
}
ROLES = WORK_ROLES | EXPRESSION_ROLES

# The common ones of RDA's content types.
CONTENT_TYPES = {
    "text": N_("text"),
    "spoken word": N_("spoken word"),
    "tactile text": N_("tactile text"),
    "still image": N_("still image"),
    "moving image": N_("moving image"),
    "notated music": N_("notated music"),
    "performed music": N_("performed music"),
    "sounds": N_("sounds"),
    "cartographic image": N_("cartographic image"),
    "computer program": N_("computer program"),
    "computer dataset": N_("computer dataset"),
    "three-dimensional form": N_("three-dimensional form"),
    "other": N_("other"),
}
_CONTENT_TYPE_SPELLINGS = {  # the MARC code first
    "text": "txt テキスト 文字 図書 book",
    "spoken word": "spw audio audiobook 話声 音声 朗読",
    "tactile text": "tct braille 点字 テキスト（触知）",
    "still image": "sti image 静止画",
    "moving image": "tdi two-dimensional-moving-image video film 動画 二次元動画 映像",
    "notated music": "ntm score 楽譜",
    "performed music": "prm music 演奏",
    "sounds": "snd sound",
    "cartographic image": "cri map 地図",
    "computer program": "cop コンピュータ・プログラム",
    "computer dataset": "cod コンピュータ・データセット",
    "three-dimensional form": "tdf 三次元資料",
    "other": "xxx その他",
}
CONTENT_TYPE_CODES = {name: spellings.split()[0] for name, spellings in _CONTENT_TYPE_SPELLINGS.items()}
_CONTENT_TYPE_OF = {
    text.key(spelling): name
    for name, spellings in _CONTENT_TYPE_SPELLINGS.items()
    for spelling in (name, *spellings.split())
}
_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}([-_][a-z0-9]{2,8})*")


def content_type(value: str) -> str | None:
    """The content type that a name, a MARC code or a Japanese term stands for."""
    return _CONTENT_TYPE_OF.get(text.key(value))


@lru_cache(maxsize=4096)
def language_code(value: str) -> str | None:
    """The three-letter code, as in MARC, for `ja`, `jpn`, `ja-JP`, `Japanese` or `日本語`."""
    folded = text.fold(value).strip()
    try:
        if _LANGUAGE_TAG.fullmatch(folded) and langcodes.tag_is_valid(folded):
            return langcodes.Language.get(folded).to_alpha3(variant="B")
        found = langcodes.find(value.strip())
        # find() also takes a name with anything after it.
        names = {text.key(found.display_name(display)) for display in ("en", "ja", found)}
        return found.to_alpha3(variant="B") if text.key(value) in names else None
    except (LookupError, ValueError):
        return None


@lru_cache(maxsize=4096)
def language_tag(code: str) -> str:
    """The BCP 47 tag that RDF and HTML use for a three-letter code. Empty where there is none."""
    return langcodes.standardize_tag(code) if code and langcodes.tag_is_valid(code) else ""


@lru_cache(maxsize=4096)
def language_name(code: str, in_language: str) -> str:
    return langcodes.Language.get(code).display_name(in_language) if language_tag(code) else code
