"""What follows from a notation: its look-up key, its URL, its place in order, and the classes above it."""

import re
import unicodedata
from collections.abc import Callable, Collection, Container
from typing import Any
from urllib.parse import quote

MAX_LENGTH = 200
_NOT_IN_PATHS = re.compile(r"[^\w.\-()=:+,*']+")
_LOOKS_LIKE_A_FORMAT = re.compile(r"\.(?=(?:json|xml|ttl|jsonld)$)|^\.+$|\.$")
_RESERVED = ("copy",)
_DIGITS = re.compile(r"([0-9]+)")
_BEFORE_A_POINT = re.compile(r"(?<![0-9.])[0-9]+")
_LAST_NUMBER = re.compile(r"([0-9]+)[^0-9]*$")
_LONG_NUMBER = re.compile(r"[0-9]{4,}")
_RANGE = re.compile(r"([0-9]+(?:\.[0-9]+)?)/([0-9]*)(\.[0-9]+)?")


def normalised(notation: str) -> str:
    return "".join(unicodedata.normalize("NFKC", notation).split())


def as_typed(notation: str) -> str:
    """Gives the notation with full-width letters and digits made plain."""
    return unicodedata.normalize("NFKC", notation)


def key(notation: str) -> str:
    """Hexadecimal, so that every database collation keeps it in character order."""
    return normalised(notation).casefold()[:MAX_LENGTH].encode().hex()


def path_under(base: str, name: str) -> str:
    return f"{base}/{quote(name, safe='()=:+,*~' + chr(39))}"


def free_address(base: str, name: str, taken: Container[str]) -> str:
    segment = _LOOKS_LIKE_A_FORMAT.sub("_", _NOT_IN_PATHS.sub("_", normalised(name))[:80])
    address, number = path_under(base, segment), 1
    while address in taken or (number == 1 and segment in _RESERVED):
        number += 1
        address = path_under(base, f"{segment}~{number}")
    return address


def shortenings(notation: str) -> list[str]:
    """The classes that a built number may have been built on, nearest first."""
    number = normalised(notation)[:MAX_LENGTH]
    first_digit = _DIGITS.search(number)
    if first_digit is None:
        return []
    # 375 lies in 37, but 1984 is not a part of 198.
    shortest = first_digit.end() if _LONG_NUMBER.fullmatch(first_digit[0]) else first_digit.start() + 1
    return [number[:length] for length in range(len(number) - 1, shortest - 1, -1)]


def order_among(notations: Collection[str]) -> Callable[[str], Any]:
    """Sorts 2 before 10. It sorts 375.35 before 375.4, unless the siblings are counted, as 1.9 and 1.10 are."""
    numbers = [
        found[1] for notation in notations if "/" not in notation and (found := _LAST_NUMBER.search(notation))
    ]
    shortest = min(map(len, numbers), default=0)
    counted = any(len(each) > shortest and each.endswith("0") and each[0] != "0" for each in numbers)
    # In a decimal classification 502 stands before 51. Its siblings begin alike, and only it has ranges.
    firsts = {notation[0] for notation in notations if notation}
    is_decimal = (len(firsts) == 1 and "".join(firsts).isdigit()) or any(map(range_of, notations))
    whole_numbers = _DIGITS if counted else None if is_decimal else _BEFORE_A_POINT

    def place(notation: str) -> Any:
        # A range stands before the first class in it.
        start, is_range, _end = normalised(notation).casefold().partition("/")
        return (
            whole_numbers.sub(lambda run: run[0].zfill(12), start) if whole_numbers else start
        ), not is_range

    return place


def range_of(notation: str) -> tuple[str, str] | None:
    """The first and last class of `016/018` or `210.2/.7`."""
    found = _RANGE.fullmatch(notation)
    if found is None or not (found[2] or found[3]):
        return None
    return found[1], (found[2] or found[1].partition(".")[0]) + (found[3] or "")
