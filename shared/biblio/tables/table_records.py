"""One row of a table as a Record, but for its people."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, repeat

from shared.base import vocabulary
from shared.base.messages import phrase
from shared.base.sequences import distinct
from shared.biblio.records import dates, series, values
from shared.biblio.records.record import WEEDED, Copy, Record, Subject
from shared.biblio.tables.fields import ABSENCES
from shared.biblio.tables.layouts import Layout
from shared.biblio.urls.canonical import canonical_url, identifier_urls

_AS_WRITTEN = {
    *("title", "title_reading", "uniform_title", "volume", "version", "edition", "publisher"),
    *("publication_place", "extent", "manifestation_title"),
}
_CODES = ("bib_id", "call_number", "manifestation_id")
_SEPARATOR = re.compile(r"[;；]|\|\||(?<!:)//")
_NUMBERING = re.compile(r"\D{0,3}\d[\d\W]*\D{0,2}|[上中下別][巻冊]?")
_languages = lru_cache(maxsize=256)(values.languages)
_NDC_NUMBERS = re.compile(r"K?\d{3}(?:\.\d+)?(?:[ ,、/]+K?\d{3}(?:\.\d+)?)+")


def row_record(
    layout: Layout, cells: dict[int, str], place: str, on_problem: Callable[[str], None]
) -> Record:
    record = Record("", place=place)
    others: dict[str, str] = {}
    for at, value in cells.items():
        field, _, _, scheme = layout.meanings[at]
        if at == layout.id_column:
            record.id = values.narrow(value)
        if field in _AS_WRITTEN:
            setattr(record, field, value)
        elif field in _CODES:
            setattr(record, field, values.narrow(value))
        elif field in ("ncid", "ndl", "jpno", "lccn", "issn"):
            record.identifiers[field] = values.narrow(value)
        elif field in ("subject", "class_number", "ndc"):
            found = (Subject(*one) for one in _subjects(value, scheme or "ndc" * (field == "ndc")))
            record.subjects += [subject for subject in found if subject not in record.subjects]
        elif field == "copy_id":
            record.copy_ids += [one for one in _several(values.narrow(value)) if one not in record.copy_ids]
        elif field == "series":
            record.series += _series(value, cells.get(layout.series_numbers.get(at, -1), ""))
        elif field == "public_note":
            record.notes.append(value)
        elif field == "variant_title":
            record.variant_titles += _several(value)
        elif field == "isbn" and field in others:
            others[field] += f" ; {value}"
        else:
            others[field] = value
    if layout.own_fields:  # an empty cell takes a value away, where a missing column does not
        record.attributes = {field: cells.get(at, "") for field, at in layout.own_fields.items()}
    record.id = record.id or record.bib_id or "".join(record.copy_ids[:1])
    if "branch" in others or "location" in others:
        record.copies = _copies(record, others.get("branch", ""), others.get("location", ""))
    if not others.keys().isdisjoint(ABSENCES):
        record.is_deleted, record.absence = True, WEEDED
    if record.title and "subtitle" in others:
        record.title += f" : {others['subtitle']}"
    if issue := others.get("issue"):
        record.volume = f"{record.volume}({issue})" if record.volume else issue
    if "volume_title" in others:
        record.volume = ", ".join(filter(None, [record.volume, others["volume_title"]]))
    urls = [canonical_url(values.narrow(others["url"]))] if "url" in others else []
    if urls or record.identifiers:
        record.url, *record.other_urls = distinct(urls + identifier_urls(record.identifiers)) or [""]
    for warning in _read_controlled_values(record, others):
        on_problem(
            phrase("%(place)s: %(warning)s; the rest of the record is kept", place=place, warning=warning)
        )
    return record


def _several(cell: str) -> list[str]:
    if cell.isalnum():
        return [cell]
    return [name for part in _SEPARATOR.split(cell) if (name := part.strip())]


def _copies(record: Record, branch: str, location: str) -> list[Copy]:
    """A row for a whole book may list its copies' branches, locations and call numbers, each in the same order."""
    branches = _several(branch)
    numbers = record.copy_ids or [""] * (len(branches) or 1)
    if len(numbers) == 1:
        return [Copy(numbers[0], branch, location, record.call_number)]
    # A call number may have || in it.
    call_numbers = [part.strip() for part in record.call_number.split(";")]
    cells = ((branch, branches), (location, _several(location)), (record.call_number, call_numbers))
    columns = (parts if len(parts) == len(numbers) else [cell] * len(numbers) for cell, parts in cells)
    return [Copy(*parts) for parts in zip(numbers, *columns, strict=True)]


def _series(cell: str, numbers: str) -> list[str]:
    """`工業叢書 ; 第4巻` is one series, with its number."""
    found: list[str] = []
    for part in _several(cell):
        if found and _NUMBERING.fullmatch(part):
            found[-1] += f" ; {part}"
        else:
            found.append(part)
    each = _several(numbers) if len(found) > 1 else [numbers]
    return [
        name if " ; " in name else series.with_number(name, number)
        for name, number in zip(found, chain(each, repeat("")), strict=False)
    ]


@lru_cache(maxsize=16384)
def _subjects(cell: str, scheme: str) -> list[tuple[str, str, str]]:
    found = []
    for term in _several(cell):
        subject = values.subject(term, scheme)
        is_list = subject.scheme.startswith("ndc") and _NDC_NUMBERS.fullmatch(subject.term)
        terms = re.split("[ ,、/]+", subject.term) if is_list else [subject.term]
        found += [(one, subject.scheme, subject.uri) for one in terms]
    return found


def _read_controlled_values(record: Record, cells: dict[str, str]) -> Iterator[str]:
    """Yields what could not be understood."""
    if value := cells.get("isbn"):
        record.isbns = values.isbns(value)
        if not record.isbns:
            yield phrase("%(value)s is not a valid ISBN", value=repr(value))
    if value := cells.get("language"):
        record.languages = list(_languages(value))
        if not record.languages and not values.is_no_language(value):
            yield phrase("%(value)s is not a known language", value=repr(value))
    if value := cells.get("original_language"):
        record.original_language = "".join(values.languages(value)[:1])
    if value := cells.get("content_type"):
        record.content_type = vocabulary.content_type(value.replace("_", " ")) or ""
        if not record.content_type:
            yield phrase("%(value)s is not a known content type", value=repr(value))
    if value := cells.get("date"):
        record.date = dates.iso_date(value)
