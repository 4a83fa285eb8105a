"""What a heading means, with its number, remark or suffix: 著者名2, 出版年（西暦）, ISBN番号, 書名ヨミ."""

import re
from functools import lru_cache
from typing import NamedTuple

from shared.base import text
from shared.biblio.tables.fields import HEADINGS
from shared.biblio.tables.tables import REMARK

_LONGEST = 100
_LOOSE = 1000  # added to the rank of a heading that is known only once something is taken off
_RANKED = {
    text.key(heading): (name, rank)
    for name, others in HEADINGS.items()
    for rank, heading in enumerate((name, *others))
}
# These patterns are tried on keys, in which katakana has become hiragana.
_READING = re.compile(
    r"(.*?)の?(?:よみがな|読み仮名|読みがな|よみかた|読み方|ふりがな|振り仮名|よみ|読み?|かな|仮名|transcription|reading)(\d*)"
)
_NUMBER = re.compile(r"(.+?)(\d\d?)|第(\d)(.+)")
_SUFFIX = re.compile(r"(?:漢字形?|表記|名称|情報|等|名)$")
_CODE_SUFFIX = re.compile(r"(?:番号|こーど|記号|no|number|code)$")
_CODES = ("isbn", "issn", "ncid", "ndl", "jpno", "lccn", "copy_id", "bib_id", "class_number", "call_number")
_SCHEME = re.compile(
    r"(?:分類(?:記号|番号)?|件名|classification|subject)?(ndc|ndlc|ddc|udc|lcc|ndlsh|bsh|lcsh)"
    r"(?:分類)?(?:記号|番号|こーど)?(?:新訂)?第?(\d*)版?(?:分類)?"
)
_SCHEME_NAMES = {"dewey": "ddc", "deweydecimal": "ddc", "deweynumber": "ddc", "lcclassification": "lcc"}
_KOHA_TABLE = re.compile(r"^(?:biblio|biblioitems|items)\.")
_ABOUT_A_LOAN = re.compile("利用者|貸出|借[り受用]|予約|返却|生徒|児童(?!書)|寄贈者|受入|patron|borrower")


class Meaning(NamedTuple):
    """The field that a column's heading stands for."""

    field: str  # empty for a heading that is known, and of no use
    rank: int = 0  # the lowest of a field's columns is read
    number: int = 0  # the 2 of 著者2
    scheme: str = ""


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    if len(heading) > _LONGEST:
        return None
    key = text.key(_KOHA_TABLE.sub("", heading))
    key = _SCHEME_NAMES.get(key, key)
    if match := _SCHEME.fullmatch(key):
        scheme = match[1] + match[2] * (match[1] == "ndc" and match[2] in ("6", "7", "8", "9", "10"))
        field = "ndc" if match[1] == "ndc" else "subject" if match[1].endswith("sh") else "class_number"
        return Meaning(field, scheme=scheme)
    if found := _of_key(key):
        return found
    if _ABOUT_A_LOAN.match(key):
        return Meaning("")
    found = _of_key(text.key(REMARK.sub("", heading)))
    return found and found._replace(rank=found.rank + _LOOSE)


def is_bare_reading(heading: str) -> bool:
    """Says whether the heading is one such as ヨミ, which gives the reading of the column before it."""
    match = _READING.fullmatch(text.key(heading)[:_LONGEST])
    return bool(match and not match[1])


def _of_key(key: str) -> Meaning | None:
    if key in _RANKED:
        return Meaning(*_RANKED[key])
    if (match := _READING.fullmatch(key)) and (of := _of_key(match[1] or "title")):
        field = f"{of.field}_reading" if of.field in ("title", "creator") else ""
        return Meaning(field, of.rank + (_LOOSE if match[1] else 2 * _LOOSE), int(match[2] or of.number))
    if (match := _NUMBER.fullmatch(key)) and (of := _unnumbered(match[1] or match[4])):
        return of._replace(number=int(match[2] or match[3]))
    return _unnumbered(key)


def _unnumbered(key: str) -> Meaning | None:
    if key in _RANKED:
        return Meaning(*_RANKED[key])
    for suffix in (_SUFFIX, _CODE_SUFFIX):
        # 著者番号 is not an author, though ISBN番号 is an ISBN.
        if (found := _RANKED.get(suffix.sub("", key))) and (suffix is _SUFFIX or found[0] in _CODES):
            return Meaning(found[0], found[1] + 2 * _LOOSE)
    return None
