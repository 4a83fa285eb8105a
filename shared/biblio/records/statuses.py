"""The words by which a library's system says that a copy is weeded, or that the public is not to see it."""

import re

from shared.base import text

_GONE = re.compile(
    r"(?:除籍|廃棄|除却|抹消|払出し?|払い出し)(?:済み?|資料|本|図書)?(?: ?[(:・/-].*)?|.{2,4}除籍(?:済み?)?"
    r"|(?:withdrawn|weeded|discard(?:ed)?|removed|deaccessioned)(?: from .*| ?[(:/-].*)?"
)
_HIDDEN = re.compile(
    r"(?:opac ?)?(?:非公開|非表示)|hidden|shadow(?:ed)?|masked|suppress(?:ed)?(?: (?:from|in) .*)?|staff[ -]only"
)
_YES = re.compile(r"[1-9]\d?(?:\.0)?|-1|y|yes|t|true|on|x|はい|する|有り?|あり|済み?|[○◯〇●✓✔]")
_NO = re.compile(
    r"0(?:\.0)?|n|no|f|false|off|いいえ|しない|(?:表示|公開)しない|不可|否|無し?|なし|×|private|librarian|administrator|staff"
)
_LONGEST = 80


def says_gone(status: str) -> bool:
    """Whether a status, such as 除籍 or Suppressed, takes a copy from the public. 除籍予定 does not."""
    folded = _folded(status)
    return bool(_GONE.fullmatch(folded) or _HIDDEN.fullmatch(folded))


def says_hidden(status: str) -> bool:
    return _HIDDEN.fullmatch(_folded(status)) is not None


def says_yes(flag: str) -> bool:
    return _YES.fullmatch(_folded(flag)) is not None


def says_no(flag: str) -> bool:
    return _NO.fullmatch(_folded(flag)) is not None


def _folded(value: str) -> str:
    return text.fold(value[:_LONGEST]).strip(" .")
