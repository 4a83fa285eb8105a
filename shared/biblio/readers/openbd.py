"""The JSON of openBD: a book's ONIX, Hanmoto.com's own fields, and a summary of both."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.sequences import distinct
from shared.biblio.names.headings import heading_credit
from shared.biblio.names.responsibility import assign_credits, stated_credits
from shared.biblio.names.roles import ORIGINATOR
from shared.biblio.names.scripts import in_one_script
from shared.biblio.readers.entries import Entry, Head, OnProblem
from shared.biblio.readers.json_files import has_keys, objects_at, read_objects, text_at
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Credit, Record, Subject
from shared.biblio.records.series import with_number

_CODES = {  # of ONIX list 17
    "author": "A01 A02 A05 A14",
    "adapter": "A03 B05 B17",
    "composer": "A06",
    "artist": "A07",
    "illustrator": "A08 A12 A13 A35",
    "commentator": "A15 A16 A19 A20 A21 A22 A23 A24",
    "editor": "B01 B02 B04 B09 B11 B12 B13",
    "translator": "B06 B08 B10",
    "compiler": "C01 C02",
    "director": "D02",
    "supervisor": "B20",
    ORIGINATOR: "A38",
    "narrator": "E03 E07",
    "performer": "D03 E01 E05 E06 E08",
}
_ROLES = {code: role for role, codes in _CODES.items() for code in codes.split()}
_AFTER_A_ROLE = re.compile(r"(／[^\s／]+)\s+")


def recognises(head: Head) -> bool:
    is_all_unknown = re.fullmatch(r"\[(\s*null\s*,?)+\]?\s*", head.text[:1000]) is not None
    return is_all_unknown or has_keys(head, "onix") or has_keys(head, "summary", "isbn", "pubdate")


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    return read_objects(path, on_problem, reading.encoding, "onix|hanmoto|summary", _record)


def _record(book: Any) -> Record:
    if book is None:
        raise InputError(phrase("it is null, which is openBD's answer for an ISBN that it does not know"))
    if not objects_at(book, "onix") and not objects_at(book, "summary"):
        raise InputError(phrase("it is not an openBD record"))
    detail = objects_at(book, "onix", "DescriptiveDetail")
    publishing = objects_at(book, "onix", "PublishingDetail")
    isbn = text_at(book, "summary", "isbn") or text_at(book, "onix", "ProductIdentifier", "IDValue")
    dates = [text_at(book, "summary", "pubdate"), text_at(book, "hanmoto", "dateshuppan")]
    dates += [text_at(one, "Date") for one in objects_at(publishing, "PublishingDate")]
    names = [text_at(one, "Imprint", "ImprintName") for one in publishing]
    names += [text_at(one, "Publisher", "PublisherName") for one in publishing]
    record = Record(
        "",
        id=isbn,
        isbns=values.isbns(isbn),
        uniform_title=text_at(book, "hanmoto", "genshomei"),
        edition=_first(detail, "EditionStatement") or text_at(book, "hanmoto", "han"),
        publisher=text_at(book, "summary", "publisher") or next(filter(None, names), ""),
        date=imprint_date(next(filter(None, dates), "")),
    )
    _read_titles(record, book, detail)
    _read_credits(record, book, detail)
    for one in objects_at(detail, "Language"):
        codes = values.languages(text_at(one, "LanguageCode"))
        if text_at(one, "LanguageRole") == "02":
            record.original_language = "".join(codes[:1])
        else:
            record.languages += codes
    if pages := _first(objects_at(detail, "Extent"), "ExtentValue"):
        record.extent = f"{pages}p"
    if number := text_at(book, "hanmoto", "ndccode"):
        record.subjects.append(Subject(values.narrow(number), "ndc"))
    return record


def _first(objects: list[dict[str, Any]], *keys: str) -> str:
    return next((value for one in objects if (value := text_at(one, *keys))), "")


def _read_titles(record: Record, book: Any, detail: list[dict[str, Any]]) -> None:
    titles = objects_at(detail, "TitleDetail", "TitleElement")
    title = _first(titles, "TitleText", "content") or text_at(book, "summary", "title")
    record.title = title and " : ".join(filter(None, [title, _first(titles, "Subtitle", "content")]))
    record.title_reading = _first(titles, "TitleText", "collationkey")
    series = objects_at(detail, "Collection", "TitleDetail", "TitleElement")
    record.series = distinct(
        with_number(name, text_at(one, "PartNumber"))
        for one in series
        if (name := text_at(one, "TitleText", "content"))
    )
    record.series = record.series or distinct([text_at(book, "summary", "series")])
    record.volume = _first(titles, "PartNumber")
    # The summary gives the number in a series as a volume too.
    if not record.volume and not _first(series, "PartNumber"):
        record.volume = text_at(book, "summary", "volume")


def _read_credits(record: Record, book: Any, detail: list[dict[str, Any]]) -> None:
    people = objects_at(detail, "Contributor")
    people.sort(key=lambda one: text_at(one, "SequenceNumber").zfill(4))
    stated = text_at(book, "summary", "author")
    if "／" in stated or not people:  # else it only runs the headings together
        record.responsibility = _AFTER_A_ROLE.sub(r"\1 ; ", stated)
    assign_credits(record, in_one_script(list(map(_credit, people)) or stated_credits(record.responsibility)))


def _credit(person: dict[str, Any]) -> Credit:
    stated = person.get("ContributorRole")
    codes = list(filter(None, map(text_at, stated if isinstance(stated, list) else [stated])))
    role = next((_ROLES[code] for code in codes if code in _ROLES), "contributor" if codes else "")
    name, reading = (text_at(person, "PersonName", key) for key in ("content", "collationkey"))
    return heading_credit(name, role, reading)  # records that come from NDL have its headings, dates and all
