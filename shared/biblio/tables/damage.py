"""What spreadsheets do to values: the signs of each kind of damage, and how to mend it."""

import datetime
import re
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.records import dates, values

Census = Counter[str]  # how many of a column's values are of each kind
_ENOUGH = 10  # values, for a column to have shown its habit


class Verdict(NamedTuple):
    """A cell's value after mending, with a remark for the user."""

    value: str
    remark: str = ""  # what was done or is in doubt; empty if the value is as it was meant


class Checks(NamedTuple):
    """The checks for damage that apply to one kind of column."""

    kinds: re.Pattern[str]  # a named group for each kind of value
    ordinary: tuple[str, ...]  # the kinds that are only counted
    judge: Callable[[str, str, Census], Verdict]


_EXPONENT = r"\d(?:[.,]\d+)?[Ee]\+\d\d?"
_MONTH = f"(?i:{'|'.join(dates.MONTHS)})"
_AS_TEXT = N_("Export the file again, and open the column as text")


def _written_out(value: str) -> str:
    """The whole number, if the spreadsheet has kept all its digits."""
    number = Decimal(value.replace(",", "."))
    return f"{number:f}" if number.as_tuple().exponent == 0 else ""


def _isbn(kind: str, value: str, census: Census) -> Verdict:
    if kind == "unprefixed":
        # One mistyped ISBN-10 in ten fits by chance, so it is no sign among more of those.
        if census[kind] < census["mistyped"]:
            return Verdict(value)
        whole = values.isbns(f"978{value}")[0]
        return Verdict(
            whole,
            phrase("the ISBN %(value)s lacks its 978, and is read as %(whole)s", value=value, whole=whole),
        )
    if kind == "short":
        padded = value.removesuffix(".0").zfill(10)
        return (
            Verdict(
                padded,
                phrase(
                    "the ISBN %(value)s has lost a leading zero, and is read as %(padded)s",
                    value=value,
                    padded=padded,
                ),
            )
            if values.isbns(padded)
            else Verdict(value)
        )
    if kind == "exponent" and (whole := _written_out(value)):
        return Verdict(whole)
    return Verdict(
        "",
        phrase(
            "a spreadsheet has rounded the ISBN to %(value)s, so it is left out. %(advice)s",
            value=value,
            advice=phrase(_AS_TEXT),
        ),
    )


def mended_isbn(value: str) -> str:
    """An ISBN needs no other row to be mended by. It is empty if it was rounded."""
    plain = values.narrow(value)
    kind = kind_of("isbn", plain)
    return value if kind in ("", *CHECKS["isbn"].ordinary) else _isbn(kind, plain, Counter()).value


def kind_of(field: str, value: str) -> str:
    """Returns the kind of a value, which is empty if it is of none that is counted."""
    match = CHECKS[field].kinds.fullmatch(value)
    kind = (match.lastgroup or "") if match else ""
    if kind != "ten_digits":
        return kind
    return "" if values.isbns(value) else "unprefixed" if values.isbns(f"978{value}") else "mistyped"


def _number(kind: str, value: str, census: Census) -> Verdict:
    if kind == "exponent":
        whole = _written_out(value)
        return Verdict(
            whole,
            ""
            if whole
            else phrase(
                "a spreadsheet has rounded the number to %(value)s, so it is left out. %(advice)s",
                value=value,
                advice=phrase(_AS_TEXT),
            ),
        )
    if kind == "thousands":
        return Verdict(
            plain := value.replace(",", ""),
            phrase("the number %(value)s is read as %(plain)s", value=value, plain=plain),
        )
    if census["decimal"]:
        return Verdict(value)  # 12.0 and 12.1 are numbered so
    return Verdict(
        value[:-2],
        phrase("the number %(value)s is read as %(other_value)s", value=value, other_value=value[:-2]),
    )


def _class_number(kind: str, value: str, census: Census) -> Verdict:
    if kind == "comma":
        return Verdict(
            mended := _padded(value.replace(",", ".")),
            phrase("%(value)s is read as %(mended)s", value=value, mended=mended),
        )
    if kind.endswith("_float"):
        value = value if census["full"] else value.removesuffix(".0")
        if kind == "full_float":
            return Verdict(value)
    full = census["full"] + census["full_decimal"] + census["full_float"] + census["zeros"] + census["comma"]
    short = census["one_digit"] + census["two_digits"] + census["short_float"]
    is_abridged = short + census["short_decimal"] >= max(_ENOUGH, 4 * full)
    if kind == "short_decimal" and is_abridged:
        return Verdict(
            value,
            phrase(
                "%(value)s is kept, since the column's numbers are short, but it may stand for %(padded)s",
                value=value,
                padded=_padded(value),
            ),
        )
    if kind == "short_decimal" or (census["short_decimal"] and not is_abridged):
        return Verdict(
            _padded(value),
            phrase(
                "the column has lost its leading zeros, so %(value)s is read as %(padded)s",
                value=value,
                padded=_padded(value),
            ),
        )
    if not census["zeros"] and full > short:
        return Verdict(
            value,
            phrase(
                "%(value)s is kept, but if a spreadsheet dropped its zero it stands for %(padded)s",
                value=value,
                padded=_padded(value),
            ),
        )
    if kind == "one_digit" and census["two_digits"] > census["one_digit"] and not census["short_zeros"]:
        return Verdict(
            value,
            phrase(
                "%(value)s is kept, but if a spreadsheet dropped its zero it stands for 0%(value)s",
                value=value,
            ),
        )
    return Verdict(value)


def _call_number(kind: str, value: str, census: Census) -> Verdict:
    """One that is a bare class number is damaged as those are, but it need not be one."""
    is_classed = census["full"] + census["full_decimal"] > census["short_decimal"]
    return _class_number(kind, value, census) if is_classed else Verdict(value)


def _padded(number: str) -> str:
    whole, point, decimals = number.partition(".")
    return whole.zfill(3) + point + decimals


def _date(kind: str, value: str, census: Census) -> Verdict:
    if kind == "year_float":
        return Verdict(value.removesuffix(".0"))
    if kind == "serial":
        day = dates.iso_date(value.removesuffix(".0"))
        return Verdict(
            day,
            phrase(
                "%(value)s is a spreadsheet's number for a day, and is read as %(day)s", value=value, day=day
            ),
        )
    if kind == "short_year":
        month, digits = value.split("-")
        year = 2000 + int(digits) - 100 * (2000 + int(digits) > datetime.date.today().year + 1)
        return Verdict(
            f"{month} {year}",
            phrase(
                "a spreadsheet has dropped the century of %(value)s, which is taken to be in %(year)s",
                value=value,
                year=year,
            ),
        )
    if kind == "in_1905":
        if census[kind] < 3 or census[kind] < census.total():
            return Verdict(value)
        year = (datetime.date.fromisoformat(dates.iso_date(value)) - datetime.date(1899, 12, 30)).days
        return Verdict(
            str(year),
            phrase(
                "a spreadsheet has shown each year as a day, so %(value)s is read as %(year)s",
                value=value,
                year=year,
            ),
        )
    if kind == "either_way":
        doubt = phrase(
            "day and month cannot be told apart in %(value)s, so only its year is read", value=repr(value)
        )
        return Verdict(value, doubt * dates.is_ambiguous(value))
    if census["october"] or not (census["padded_month"] or census["month"] >= _ENOUGH):
        return Verdict(value)
    if census["padded_month"] > census["month"]:
        return Verdict(
            f"{value}0", phrase("%(value)s has lost its last zero, and is read as October", value=value)
        )
    return Verdict(
        value[:4],
        phrase(
            "%(value)s may be January, or October with its zero lost, so only its year is read", value=value
        ),
    )


def _volume(kind: str, value: str, census: Census) -> Verdict:
    if census["day"] + census["dated"] >= max(_ENOUGH, census.total() / 2):
        return Verdict(value)  # the issues of a newspaper
    if kind == "dated":
        return Verdict(
            value,
            phrase(
                "%(value)s is kept, but looks like a volume number that a spreadsheet made a date. %(advice)s",
                value=value,
                advice=phrase(_AS_TEXT),
            ),
        )
    if kind == "float":
        return Verdict(value.removesuffix(".0"))
    numbers = [int(number) for number in re.findall(r"\d+", value)]
    months = [dates.MONTHS.index(name.lower()) + 1 for name in re.findall(_MONTH, value)]
    mended = "-".join(map(str, months + numbers))
    return Verdict(
        mended,
        phrase(
            "a spreadsheet has made a date of the volume number, so %(value)s is read as %(mended)s",
            value=value,
            mended=mended,
        ),
    )


def _kinds(**patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in patterns.items()), re.ASCII)


_NUMBERS = Checks(
    _kinds(float=r"\d+\.0", decimal=r"\d+\.\d+", exponent=_EXPONENT, thousands=r"[1-9]\d{0,2}(?:,\d{3})+"),
    ("decimal",),
    _number,
)
_CLASSES = Checks(
    _kinds(
        zeros=r"0\d\d(?:\.\d+)?",
        short_zeros=r"0\d",
        full=r"\d{3}",
        full_float=r"\d{3}\.0",
        full_decimal=r"\d{3}\.\d+",
        comma=r"\d{1,3},\d\d?",
        short_float=r"\d\d?\.0",
        short_decimal=r"\d\d?\.\d+",
        two_digits=r"\d\d",
        one_digit=r"\d",
    ),
    ("zeros", "short_zeros", "full", "full_decimal"),
    _class_number,
)
_DATES = _kinds(
    serial=r"[1-5]\d{4}(?:\.0)?",
    year_float=r"\d{4}\.0",
    short_year=rf"{_MONTH}-\d\d",
    in_1905=r"1905[-/]0?[3-7][-/](?:0?[1-9]|[12]\d|30)",
    either_way=r"\d\d?[-./]\d\d?[-./]\d{4}(?: .*)?",
    january=r"\d{4}\.1",
    october=r"\d{4}\.10",
    padded_month=r"\d{4}\.0\d",
    month=r"\d{4}\.[2-9]",
    other=".+",
)
_VOLUMES = _kinds(
    day=rf"\d\d?月\d\d?日|\d\d?-{_MONTH}|{_MONTH}-\d\d",
    dated=r"20\d\d[-/]\d\d?[-/]\d\d?|4[3-9]\d{3}",
    float=r"\d+\.0",
    other=".+",
)
CHECKS = {
    **dict.fromkeys(("id", "bib_id", "copy_id", "manifestation_id", "ndl", "jpno"), _NUMBERS),
    **dict.fromkeys(("ndc", "class_number"), _CLASSES),
    "call_number": _CLASSES._replace(judge=_call_number),
    "isbn": Checks(
        _kinds(
            short=r"\d{7,9}(?:\.0)?",
            exponent=_EXPONENT,
            rounded=r"97\d{5}0{6}",
            ten_digits=r"\d(?:[- ]?\d){9}(?: ?\(.*)?",
        ),
        ("mistyped",),
        _isbn,
    ),
    "date": Checks(_DATES, ("october", "padded_month", "month", "other"), _date),
    "volume": Checks(_VOLUMES, ("other",), _volume),
}
