"""The designations that tell one volume from another, in plain text: `第2巻`, `上`, `vol. 3`, `2021年版`."""

import re

from shared.biblio.grouping.rules.active import pattern
from shared.biblio.records.numerals import KANJI_NUMBER, WESTERN_NUMBER, value_of

_PLACES = {"上": 1, "前": 1, "正": 1, "中": 2, "下": 3, "後": 3}
_FIRST_YEARS = {"明治": 1868, "大正": 1912, "昭和": 1926, "平成": 1989, "令和": 2019}
_NUMBER = rf"\d{{1,4}}(?:\.\d(?!\d))?(?!\d)|{KANJI_NUMBER}|(?:{WESTERN_NUMBER})(?![a-z])"
_ONE_OF_SEVERAL = pattern(
    rf"(?:(?P<era>{'|'.join(_FIRST_YEARS)})(?P<year>\d\d?|元|{KANJI_NUMBER})|(?P<ad>[12]\d\d\d))"
    r"(?:年度?(?:(?P<month>\d\d?)月)?(?:<editions>|<edition_kinds>){0,3}版?|版)"
    rf"|(?:<before_a_number>\.? ?|#)?(?P<first>{_NUMBER})"
    rf"(?:巻? ?[-~〜・&+] ?第?(?P<last>{_NUMBER}))?<after_a_number>?"
    r"|'(?P<short_year>\d\d)(?!\d)"
    r"|巻?(?P<place>[上中下](?:・?[中下]){0,2}|[前後正続])(?:[巻冊册編篇]|[のノ]巻)?"
    r"|<before_a_number>\.? ?(?P<letter>[a-h])\b|[ .:]"
)
_LONGEST = 30
_FIRST_SHORT_YEAR = "50"  # '50 is 1950, and '49 is 2049
_INSIDE_LATIN_TEXT = pattern(
    rf"<before_a_number>\.? ?(?P<first>\d+\.\d|{WESTERN_NUMBER})(?: ?[-&] ?(?P<last>{WESTERN_NUMBER}))?\b"
    rf"|\b(?<!\bin )(?!i )(?P<ordinal>{WESTERN_NUMBER})(?:st|nd|rd|th|e|\.)? (?!no\b|books?\b|v\b|t\b)<before_a_number>"
    r"(?! \d)|(?:^|(?<=[.,])) ?(?P<bare>\d{1,3}|[ivx]{1,5})(?=[,.](?!\d)|$)(?<!\d[.,]\d\d\d)(?<!\d\.\d)"
)
_AT_THE_END = pattern(
    rf"(?:第(?:\d+|{KANJI_NUMBER})<after_a_number>|\d+巻|[上中下]巻|[前中後][編篇]|(?<=[^ -~])vol\.? ?\d+"
    r"|(?P<unsure>(?<=[^ -~])(?:\d{1,3}(?:[.・-]\d\d?)?|[ivx]{1,4})|(?<=[a-z!?] )\d{1,3}))$"
)
_COURSE = pattern("<courses>$")  # 数学I and 数学II are two subjects at school, and no set
_A_YEAR = re.compile(r"[12]\d\d\d(?!\d)\S*")
_SEVERAL_IN_ONE = re.compile(r"(\d)[- ]in[- ]1")


def numbers_in(designation: str) -> list[str]:
    """Gives `["2", "上"]` for `第2部上巻`, and nothing for a text that is more than a designation."""
    numbers, at = list[str](), 0
    while at < len(designation) <= _LONGEST:
        if not (found := _ONE_OF_SEVERAL().match(designation, at)):
            return []
        at = found.end()
        if found["era"] or found["ad"]:
            year = found["ad"] or _year(found["era"], found["year"])
            numbers.append(f"{year}/{found['month']}" if found["month"] else year)
        elif short := found["short_year"]:
            numbers.append(("19" if short >= _FIRST_SHORT_YEAR else "20") + short)
        elif found["first"]:
            numbers.append(_run(found))
        elif place := found["place"] or found["letter"]:
            numbers.append(place if len(place) == 1 else f"{place[0]}-{place[-1]}")
    return numbers


def number_inside(latin: str, *, is_first: bool) -> tuple[int, int, str] | None:
    """Finds the span and the value of a designation among words. A title's first word is never one."""
    found = _INSIDE_LATIN_TEXT().search(latin, is_first)
    return found and (*found.span(), _run(found) if found["first"] else value_of(found[found.lastindex or 0]))


def number_at_the_end(title: str) -> tuple[int, bool] | None:
    """Finds where a number begins that nothing sets off, and whether it surely is a volume's, unlike `Apollo 13`."""
    found = _AT_THE_END().search(title, max(1, len(title) - 12))
    if (
        not found
        or not numbers_in(found[0])
        or (found[0].isalpha() and _COURSE().search(title[: found.start()]))
    ):
        return None
    return found.start(), not found["unsure"]


def of_an_omnibus(note: str, numbers: list[str]) -> list[str]:
    """Gives the volumes that an omnibus holds, if it says which: 4-6 for volume 2 of a 3-in-1 edition."""
    if (size := _SEVERAL_IN_ONE.search(note)) and len(numbers) == 1 and numbers[0].isdecimal():
        last = int(size[1]) * int(numbers[0])
        return [f"{last - int(size[1]) + 1}-{last}"]
    return numbers if any("-" in each for each in numbers) else [*numbers, "omnibus"]


def year_of_issue(numbering: str) -> str:
    """Gives `2021` for `2021 上`. Each year's volumes are a whole of their own."""
    return found[0] if (found := _A_YEAR.match(numbering)) else ""


def end_of_the_year(designation: str) -> int:
    """Finds where `上巻` begins in `2021年版上巻`. It gives 0 if no number follows a year."""
    found = _ONE_OF_SEVERAL().match(designation)
    is_a_year = found and year_of_issue(" ".join(numbers_in(found[0])))
    return found.end() if found and is_a_year and numbers_in(designation[found.end() :]) else 0


def place_in_whole(numbering: str) -> tuple[int, ...]:
    """What volumes are put in order by. It is empty for what is no volume, such as a sequel or a year's issue."""
    numbering = " ".join(each for each in numbering.split() if not year_of_issue(each))
    places = [
        int(each) if each.isdecimal() and len(each) < 4 else _PLACES.get(each, -1)
        for each in re.split("[ .-]", numbering)
    ]
    return () if -1 in places else tuple(places)


def _run(found: re.Match[str]) -> str:
    first = found["first"] if "." in found["first"] else value_of(found["first"])
    return f"{first}-{value_of(found['last'])}" if found["last"] else first


def _year(era: str, year: str) -> str:
    number = "1" if year == "元" else value_of(year)
    return str(_FIRST_YEARS[era] + int(number) - 1) if number.isdecimal() else era + year
