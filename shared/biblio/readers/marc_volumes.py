"""Where a MARC 21 record stands in a series or a set."""

import re

from shared.base.sequences import distinct
from shared.biblio.readers.marc_fields import Field, Fields
from shared.biblio.records.record import Record
from shared.biblio.records.series import with_number
from shared.biblio.records.values import narrow, without_punctuation

_BETWEEN_QUALIFIERS = re.compile(r"[():;,]")
_VOLUME = re.compile(
    r"(?:v|vol|volume|bd|band|t|tome|tomo|pt|part|teil|bk|book)\.? ?(\d{1,3}|[ivx]{1,5})\.?"
    r"|第?(\d{1,3})[巻冊集部]|([上中下])[巻冊]?|([前中後])[編篇]",
    re.IGNORECASE,
)
_SEVERAL_VOLUMES = re.compile(r"(?:[2-9]|\d\d+) ?(?:v\b|vol|bd|冊)", re.IGNORECASE)


def series(fields: Fields) -> list[str]:
    """Returns the series as the book states them, or else as they are traced."""
    found = fields.tagged("490", "440") or fields.tagged("830") or fields.tagged("800", "810", "811")
    return distinct(map(_series, found))


def volume_by_isbn(record: Record, fields: Fields) -> str:
    """Returns the volume that the qualifiers of the ISBNs name, if the record is of just that one."""
    qualifiers = (narrow(value) for value in fields.each("020", "aq"))
    parts = (part.strip() for value in qualifiers for part in _BETWEEN_QUALIFIERS.split(value))
    found = {match[match.lastindex or 0]: match[0] for part in parts if (match := _VOLUME.fullmatch(part))}
    if len(found) != 1 or _SEVERAL_VOLUMES.match(record.extent):
        return ""
    ((number, volume),) = found.items()
    # The title may have it already, or it may be the book's number in its series.
    others = narrow(" ".join([record.title, *(one.partition(" ; ")[2] for one in record.series)]))
    return "" if re.search(rf"(?<![\dA-Za-z]){number}(?![\dA-Za-z])", others) else volume


def _series(one: Field) -> str:
    """Joins a series and each subseries, with its number."""
    codes = "tnp" if one.tag in ("800", "810", "811") else "anp"
    name = ""
    for code, value in one.subfields:
        if code in codes and value:
            joint = " " if not name or name[-1] in ".,=:;/" else ". "
            name = f"{name}{joint}{value}".strip()
        elif code == "v" and value:
            name = with_number(name, value) if name else value
    return without_punctuation(name)
