"""Call numbers in segments, as in `K120.8||51a||1`: a class number, a number for the Work, a volume."""

import re
import sys

from shared.biblio.records.values import narrow

_TRAILING_LETTERS = re.compile(r"(?<=\d)[A-Za-z]+$")
_SHELVED_SERIES = re.compile(r"([A-Z]?(?:08\d|\d08)[-/| ]+[^-/| ]+)[-/| ]+\w")
_SHELF_MARK = re.compile(r"([A-Z]?(?!08)\d{3}(?:\.\d+)?)[-/| ]+([^-/| ]+)(?:[-/| ]+(.+))?")

# A mark for a collection may come first, such as K for children's books, B for paperbacks or 郷 for local history.
_COLLECTION = r"(?:YA|[JK][A-Z]|[A-Z]|[\u4e00-\u9fff]{1,3})"
_DECIMAL_CLASS = re.compile(
    rf"({_COLLECTION}?)[-/|‖ ]*(\d{{3}}(?:\.\d+)?|(?:(?<=^[JK])|(?<=^[JK][/ ]))\d\d)(?![\d.])"
)
_OF_THE_LIBRARY_OF_CONGRESS = re.compile(r"[A-Z]{1,3} ?\d+(?:\.\d+)? ?\.[A-Z]\d")
_SHORTEST_CLASS = 3


def work_number(call_number: str) -> str:
    """The first two segments without trailing letters. Empty if there are not two."""
    segments = _segments(call_number)[:2]
    return _TRAILING_LETTERS.sub("", "||".join(segments)) if len(segments) == 2 and all(segments) else ""


def class_number(call_number: str) -> str:
    """Gives `837.5` for `837.5-O24`, `K913` for `K913ハ` and `913` for `K/913/ハ`, or else the first segment."""
    plain = narrow(call_number).strip()
    if found := not _OF_THE_LIBRARY_OF_CONGRESS.match(plain) and _DECIMAL_CLASS.match(plain):
        # A scheme may have the letter as a part of its notations, as in K120.8.
        return found[0] if found[0].isascii() and found[0] == found[1] + found[2] else found[2]
    first = _segments(plain)[0]
    return plain.replace(" ", "") if _DECIMAL_CLASS.fullmatch(first) else first


def classes_meant(number: str) -> list[str]:
    """Gives the number, and then the decimal classes that it may have been built on, the nearest first."""
    digits = found[2] if (found := _DECIMAL_CLASS.fullmatch(number)) else ""
    shorter = (digits[:length].rstrip(".") for length in range(len(digits) - 1, _SHORTEST_CLASS - 1, -1))
    return list(dict.fromkeys(filter(None, [number, digits, *shorter])))


def _segments(call_number: str) -> list[str]:
    plain = narrow(call_number)
    return [
        segment.strip()
        for segment in re.split(r"\|\||‖" if "|" in plain or "‖" in plain else r"/+|\s+", plain)
    ]


def shelf_mark(call_number: str) -> tuple[str, str]:
    """Gives `324-Mi47` and `2` for `324-Mi47-2`. A series that is shelved together has no mark of its own books."""
    found = _SHELF_MARK.fullmatch(narrow(call_number).strip()) if call_number else None
    return (sys.intern(f"{found[1]}-{found[2]}"), found[3] or "") if found else ("", "")


def shelved_series(call_number: str) -> str:
    """Gives `081-I95` for `081-I95-1944`, since NDC's 08 is the class of a series that is shelved by its numbers."""
    found = _SHELVED_SERIES.match(narrow(call_number).strip()) if call_number else None
    return sys.intern(found[1]) if found else ""
