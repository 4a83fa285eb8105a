"""Dates of publication, brought to ISO 8601 at the precision that was given."""

import datetime
import re
from functools import lru_cache

from shared.biblio.records.values import narrow

_ERAS = {"慶応": 1865, "慶應": 1865, "明治": 1868, "大正": 1912, "昭和": 1926, "平成": 1989, "令和": 2019}
_ERAS |= {name[0]: start for name, start in _ERAS.items() if start > 1865}
_ERAS |= {"M": 1868, "T": 1912, "S": 1926, "H": 1989, "R": 2019}
_ERA_YEAR = re.compile(rf"^({'|'.join(_ERAS)})\.? ?(元|\d\d?)(?!\d)", re.IGNORECASE)
_ERA = "|".join(name for name in _ERAS if not name.isascii())
_ERA_SPAN = re.compile(rf"({_ERA})(元|\d\d?)年?[-~〜]({_ERA})?(元|[1-9]\d?)年?")
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_KANJI_TENS = re.compile(r"(\d?)十(\d?)")
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_YEAR_FIRST = re.compile(
    r"(\d{4})(?: ?[-./年] ?(\d\d?)(?: ?[-./月] ?(\d\d?) ?日?)? ?月?| ?年)?"
    r"(?:[T ]\d\d?:.*|(?<=[年月日])[^-~〜].*)?"  # a time of day, or the number of a printing
)
_COMPACT = re.compile(r"([12]\d{3})(\d\d)(\d\d)?")
_YEAR_LAST = re.compile(r"(?:(\d\d?)[-./])?(\d\d?)[-./](\d{4})(?: \d\d?:.*)?")
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)


@lru_cache(maxsize=8192)
def iso_date(value: str) -> str:
    """`1967-05` for `昭和42年5月`, `1967.5` or `May 1967`. Anything else is kept as it was written."""
    if len(value) > 100:
        return value
    plain = re.sub(r"\(.*?\)|[\[\]]|^(c|©|℗|p) ?(?=\d)", "", narrow(value).lstrip("[")).strip(" .,;")
    plain = _KANJI_TENS.sub(lambda tens: (tens[1] or "1") + (tens[2] or "0"), plain.translate(_KANJI_DIGITS))
    if span := _ERA_SPAN.fullmatch(plain):
        first, last = _year(span[1], span[2]), _year(span[3] or span[1], span[4])
        # 昭和42-5 is a month, and 明7-10 is more likely to be four years.
        if last > first:
            return f"{first}-{last}"
    plain = _ERA_YEAR.sub(lambda era: str(_year(era[1], era[2])), plain).rstrip("序跋刊")
    try:
        return _parsed(plain) or value.strip(" .,;")
    except ValueError:
        return value


def imprint_date(transcribed: str, coded_year: str = "") -> str:
    """Reads at least the first year from a date as an imprint has it, such as `Shōwa 46-47 [1971-1972]`."""
    date = iso_date(transcribed)
    if re.fullmatch(r"\d{4}(-\d\d){0,2}", date) and date[5:7] <= "12":
        return date
    return str(year_of(date.rpartition("i.e.")[2]) or year_of(coded_year) or date)


def is_ambiguous(value: str) -> bool:
    """Whether day and month could be either way round, as in 01/02/2024. Only the year is kept then."""
    match = _YEAR_LAST.fullmatch(narrow(value))
    return bool(
        match and match[1] and int(match[1]) != int(match[2]) and max(map(int, match.group(1, 2))) <= 12
    )


def year_of(date: str) -> int | None:
    match = _YEAR.search(date)
    return int(match[0]) if match else None


def _year(era: str, number: str) -> int:
    return _ERAS[era.upper()] + int(number.replace("元", "1")) - 1


def _parsed(plain: str) -> str:
    if match := _YEAR_FIRST.fullmatch(plain) or _COMPACT.fullmatch(plain):
        return _formatted(*match.groups())
    if match := _YEAR_LAST.fullmatch(plain):
        if is_ambiguous(plain):
            return match[3]
        return _formatted(match[3], *sorted(filter(None, match.group(1, 2)), key=int))
    if re.fullmatch(r"[1-5]\d{4}", plain):
        return (_SPREADSHEET_DAY_ZERO + datetime.timedelta(days=int(plain))).isoformat()
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)", "", plain.lower()))
    months = [str(MONTHS.index(word[:3]) + 1) for word in words if word[:3] in MONTHS]
    numbers = sorted((word for word in words if word.isdigit()), key=len, reverse=True)
    if len(months) == 1 and len(words) == len(numbers) + 1 <= 3 and numbers and len(numbers[0]) == 4:
        return _formatted(numbers[0], months[0], *numbers[1:])
    return ""


def _formatted(year: str, month: str | None = None, day: str | None = None) -> str:
    date = datetime.date(int(year), int(month or 1), int(day or 1))
    return date.isoformat()[: 10 if day else 7 if month else 4]
