"""Call numbers in segments, as in `K120.8||51a||1`: a class number, a number for the Work, a volume."""

import re

from shared.biblio.records.values import narrow

_TRAILING_LETTERS = re.compile(r"(?<=\d)[A-Za-z]+$")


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
