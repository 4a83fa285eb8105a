"""A series with its number, which every format gives as `name ; number`."""

import re

from shared.base import text
from shared.biblio.records.numerals import KANJI_NUMBER, WESTERN_NUMBER, value_of

_NUMBER = r"\d{1,5}(?:[-.－‐]\d{1,4})*"
_LABELLED = (
    rf"第\s?{_NUMBER}\s?[巻集冊号輯期]?|{_NUMBER}[巻集冊号]|(?i:no|vol|v|bd|nr|book|volume)\.? ?{_NUMBER}"
)
_NUMBERED = re.compile(
    rf"(.*?[^\s,，.;；])(?:[,，.]?\s+(?:({_LABELLED})|[#＃]({_NUMBER}))|\s?[(（]({_NUMBER})[)）]|([,，.]?\s+)({_NUMBER}))"
)
_LONGEST = 300
# The patterns below are for folded text.
_SAYS_SERIES = re.compile(r"^the |^しりーず[ ・]|[ ・]?しりーず$| series$")
_COUNT = re.compile(
    rf"(?:第|巻の?|その|#|(?:no|vol|v|bd|nr|book|bk|volume|part)\.?)? ?"
    rf"(?!\d{{5}})({WESTERN_NUMBER}|{KANJI_NUMBER}) ?[巻集冊号輯話編]?\.?"
)
_A_PUBLISHERS_LINE = re.compile(
    r"文庫|新書|[叢双選]書|らいぶらり|ぶっくす|のべるす|こみっくす|傑作集|\b(?:classics|library|paperbacks?|editions)\b"
)
_KIND_OF_COMPANY = re.compile(
    r"株式会社|(?:書店|書房|出版社?)$|\b(?:books|press|publishing|publishers?|inc|ltd)\b"
)


def with_number(name: str, number: str = "") -> str:
    """Returns `name ; number`. With no number given, one that ends the name is set off in the same way."""
    if number:
        return f"{name.rstrip(' ;；,')} ; {number}"
    found = None if ";" in name or len(name) > _LONGEST else _NUMBERED.fullmatch(name)
    # The 51 of `Area 51` is part of the name.
    if not found or (found[6] and found[1].isascii() and found[5].isspace()):
        return name
    head, number = found[1], found[2] or found[3] or found[4] or found[6]
    return f"{head} ; {number}"


def name_and_number(statement: str) -> tuple[str, str]:
    name, _semicolon, number = with_number(statement.replace("；", ";")).partition(";")
    return name.strip(), number.strip()


def bare_name(name: str) -> str:
    """Gives the name without the words that only say that it is a series, which some records leave out."""
    return _SAYS_SERIES.sub("", text.fold(name)).strip() or name


def place_of(number: str) -> int | None:
    """Gives 3 for `第3巻` and `v. 3`, and nothing for a number that is no count, such as `赤501-1`."""
    found = _COUNT.fullmatch(text.fold(number).strip("[] "))
    return int(value) if found and (value := value_of(found[1])).isdecimal() else None


def is_a_publishers(name: str, publisher: str) -> bool:
    """Says whether the name alone shows that the series is a publisher's line of unrelated books."""
    house = text.key(_KIND_OF_COMPANY.sub("", text.fold(publisher)))
    return bool(_A_PUBLISHERS_LINE.search(text.fold(name))) or (len(house) > 1 and house in text.key(name))
