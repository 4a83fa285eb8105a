"""A Record from MODS."""

import re
from collections.abc import Iterator

from shared.base.sequences import distinct
from shared.biblio.names.headings import dates_in
from shared.biblio.names.responsibility import assign_credits
from shared.biblio.names.roles import role_of
from shared.biblio.readers import notes
from shared.biblio.readers.markup import Element, children, first, name_of, text_of, texts
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.record import Content, Copy, Credit, Record, Subject
from shared.biblio.records.values import without_punctuation
from shared.biblio.urls.canonical import identifier_urls

_CONTENT_TYPES = {
    "sound recording-nonmusical": "spoken word",
    "sound recording-musical": "performed music",
    "sound recording": "sounds",
    "cartographic": "cartographic image",
    "software, multimedia": "computer program",
    "three dimensional object": "three-dimensional form",
    **{name: name for name in ("text", "notated music", "still image", "moving image")},
}


def mods_record(mods: Element) -> Record:
    origins = list(children(mods, "originInfo"))
    dates = texts(mods, "originInfo/dateIssued") or texts(mods, "originInfo/copyrightDate")
    number = first(mods, "recordInfo/recordIdentifier")
    record = Record(
        "",
        id=number,
        bib_id=number,
        copy_ids=texts(mods, "location/holdingSimple/copyInformation/itemIdentifier"),
        responsibility=without_punctuation("".join(_typed(mods, "note", "statement of responsibility")[:1])),
        publisher=without_punctuation(first(mods, "originInfo/publisher", "originInfo/agent/namePart")).strip(
            "[]"
        ),
        publication_place="".join(
            [p for o in origins for p in _typed(o, "place/placeTerm", "text")][:1]
        ).strip("[]"),
        date=imprint_date("".join(dates[:1]), " ".join(dates[1:]) or first(mods, "originInfo/dateCreated")),
        edition=without_punctuation(first(mods, "originInfo/edition")),
        extent=first(mods, "physicalDescription/extent"),
        content_type=_CONTENT_TYPES.get(first(mods, "typeOfResource"), ""),
        notes=_typed(mods, "note", None),
        isbns=values.isbns(*_typed(mods, "identifier", "isbn")),
        subjects=distinct(_subjects(mods)),
    )
    record.copies = list(_copies(mods))
    _read_titles(record, mods)
    _read_languages(record, mods)
    _read_related(record, mods)
    assign_credits(record, map(_credit, children(mods, "name")))
    for name in ("lccn", "oclc", "issn", "ncid"):
        for value in _typed(mods, "identifier", name)[:1]:
            record.identifiers[name] = values.lccn(value) if name == "lccn" else value
    record.url, *record.other_urls = identifier_urls(record.identifiers) or [""]
    return record


def _typed(parent: Element, path: str, kind: str | None) -> list[str]:
    found = (
        child for child in children(parent, path) if child.get("type") == kind and not child.get("invalid")
    )
    return distinct(map(text_of, found))


def _title(info: Element) -> tuple[str, str]:
    article = first(info, "nonSort")
    title = article + " " * article[-1:].isalnum() + without_punctuation(first(info, "title"))
    title = " : ".join(filter(None, [title, without_punctuation(first(info, "subTitle"))]))
    volume = ". ".join(
        without_punctuation(text_of(part)) for part in info if name_of(part).startswith("part")
    )
    return ". ".join(filter(None, [title, volume])), volume


def _read_titles(record: Record, mods: Element) -> None:
    for info in children(mods, "titleInfo"):
        title, volume = _title(info)
        if info.get("type") == "uniform":
            record.uniform_title = record.uniform_title or title
        elif not record.title and not info.get("type"):
            record.title, record.volume = title, volume
        elif not info.get("type") and info.get("script", "Latn") != "Latn":
            # As with MARC's 880, the original script is the title and the romanisation its reading.
            record.variant_titles.insert(0, record.title)
            record.title_reading, record.title, record.volume = record.title, title, volume
        elif title and info.get("type") != "abbreviated":
            record.variant_titles.append(title)
    record.title = record.title or record.uniform_title or "".join(record.variant_titles[:1])
    record.uniform_title = record.uniform_title or notes.original_title(record.notes)


def _read_languages(record: Record, mods: Element) -> None:
    for language in children(mods, "language"):
        codes = values.languages(*texts(language, "languageTerm"))
        if language.get("objectPart") == "translation":  # how MARC's 041 $h is converted
            record.original_language = "".join(codes[:1])
        elif not language.get("objectPart"):
            record.languages = distinct(record.languages + codes)


def _read_related(record: Record, mods: Element) -> None:
    for item in children(mods, "relatedItem"):
        title = next((_title(info)[0] for info in children(item, "titleInfo")), "")
        if title and item.get("type") == "series":
            record.series = distinct([*record.series, title])
        elif title and item.get("type") == "constituent":
            record.contents.append(Content(title, [_credit(name) for name in children(item, "name")]))
    listed = " -- ".join(texts(mods, "tableOfContents"))
    record.contents = distinct(record.contents) or notes.listed_contents(listed)


def _credit(name: Element) -> Credit:
    collective = name.get("type") in ("corporate", "conference")
    parts = _typed(name, "namePart", None) or _typed(name, "namePart", "family") + _typed(
        name, "namePart", "given"
    )
    terms = texts(name, "role/roleTerm")
    default = "author" if name.get("usage") == "primary" else "contributor" if terms else ""
    return Credit(
        (". " if collective else ", ").join(map(without_punctuation, parts)),
        next(filter(None, map(role_of, terms)), default),
        uri=name.get("valueURI", ""),
        collective=collective,
        dates=dates_in(" ".join(_typed(name, "namePart", "date"))),
        qualifier=without_punctuation(" ".join(_typed(name, "namePart", "termsOfAddress"))),
    )


def _subjects(mods: Element) -> Iterator[Subject]:
    for number in children(mods, "classification"):
        scheme = number.get("authority", "")
        if term := text_of(number):
            yield Subject(re.sub("[/']", "", term) if scheme == "ddc" else term, scheme)
    for subject in children(mods, "subject"):
        parts = [
            text_of(part) or first(part, "namePart", "title")
            for part in subject
            if "Code" not in name_of(part)
        ]
        if term := " -- ".join(filter(None, parts)):
            yield Subject(
                without_punctuation(term), subject.get("authority", ""), subject.get("valueURI", "")
            )


def _copies(mods: Element) -> Iterator[Copy]:
    for place in children(mods, "location"):
        branch, call_number = first(place, "physicalLocation"), first(place, "shelfLocator")
        for copy in children(place, "holdingSimple/copyInformation"):
            location, own = first(copy, "subLocation"), first(copy, "shelfLocator")
            yield Copy(first(copy, "itemIdentifier"), branch, location, own or call_number)
