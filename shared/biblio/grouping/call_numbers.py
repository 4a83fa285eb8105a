"""Call numbers in segments, as in `K120.8||51a||1`: a class number, a number for the Work, a volume."""

import re
import sys

from shared.biblio.records.values import narrow

_TRAILING_LETTERS = re.compile(r"(?<=\d)[A-Za-z]+$")
_SHELVED_SERIES = re.compile(r"([A-Z]?(?:08\d|\d08)[-/| ]+[^-/| ]+)[-/| ]+\w")
_SHELF_MARK = re.compile(r"([A-Z]?(?!08)\d{3}(?:\.\d+)?)[-/| ]+([^-/| ]+)(?:[-/| ]+(.+))?")


def work_number(call_number: str) -> str:
    """The first two segments without trailing letters. Empty if there are not two."""
    segments = _segments(call_number)[:2]
    return _TRAILING_LETTERS.sub("", "||".join(segments)) if len(segments) == 2 and all(segments) else ""


def class_number(call_number: str) -> str:
    return _segments(call_number)[0]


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
