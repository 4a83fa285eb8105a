"""The RDF/XML and RSS that CiNii Books and CiNii Research have in common."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from shared.base import vocabulary
from shared.base.errors import InputError
from shared.base.sequences import distinct
from shared.biblio.hubs.hub import SearchPage
from shared.biblio.names.headings import heading_credit
from shared.biblio.names.responsibility import assign_credits
from shared.biblio.readers.markup import Element, attribute, children, first, name_of, number, text_of, texts
from shared.biblio.readers.notes import content_of, original_title
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.record import Record, Subject
from shared.biblio.urls.canonical import canonical_or_empty, identifier_urls

_DC = "{http://purl.org/dc/elements/1.1/}"
_READING_TAGS = ("ja-hrkt", "ja-kana")


def read_cinii(root: object, path_marker: str) -> SearchPage | None:
    """A search reply or a description. Its records' URLs hold `path_marker`."""
    if not isinstance(root, Element):
        return None
    if name_of(root) == "error" and first(root, "reason"):
        raise InputError(f"the hub refused the request: {first(root, 'detail', 'reason')}")
    if name_of(root) != "RDF":
        return None
    described: dict[str, Element] = {}
    for element in list(root):
        # CiNii Books spreads one record over several rdf:Description elements.
        url = canonical_or_empty(attribute(element, "about"))
        if path_marker in url and described.setdefault(url, element) is not element:
            described[url].extend(list(element))
    is_empty_feed = root.find("{*}channel") is not None and root.find("{*}item") is None
    if not described and not is_empty_feed:
        return None
    records = [_record(url, element) for url, element in described.items()]
    return SearchPage(number(root, "channel/totalResults") or len(records), records)


def _record(url: str, element: Element) -> Record:
    title, reading = _with_reading(element, "title")
    record = Record(
        title,
        id=unquote(url.rpartition("/")[2]),
        url=url,
        title_reading=reading,
        variant_titles=[
            text_of(e) for e in children(element, "alternative") if not _is_reading(e) and e.text
        ],
        edition=first(element, "edition"),
        publisher=first(element, "publisher", "publisher/publisher"),
        publication_place=first(element, "publisher/publicationPlace"),
        date=imprint_date(first(element, "publicationDate", "publisher/publicationDate", "date")),
        extent=first(element, "extent"),
        languages=values.languages(*texts(element, "language")),
        content_type=vocabulary.content_type(first(element, "type")) or "",
        notes=texts(element, "note") + texts(element, "description/notation"),
        series=distinct(_series(part) for part in children(element, "isPartOf")),
        subjects=distinct(_subjects(element)),
    )
    record.uniform_title = original_title(record.notes)
    _read_identifiers(record, element)
    _read_credits(record, element)
    record.contents = [content_of(line.partition("||")[0]) for line in texts(element, "contentOfWorks")]
    return record


def _is_reading(element: Element) -> bool:
    return attribute(element, "lang").lower() in _READING_TAGS


def _with_reading(element: Element, name: str) -> tuple[str, str]:
    found = {_is_reading(child): text_of(child) for child in reversed(list(children(element, name)))}
    return found.get(False, ""), found.get(True, "")


def _label(element: Element) -> str:
    return attribute(element, "title") or first(element, "title", "*/title")


def _series(part: Element) -> str:
    return re.sub(r"\|\|[^;]*", " ", _label(part)).replace(", . ", ". ").strip(" ,")


def _subjects(element: Element) -> Iterator[Subject]:
    yield from map(values.subject, texts(element, "subject"))
    for classed in children(element, "subject"):
        for notation in texts(classed, "notation"):
            scheme = first(classed, "subjectScheme")
            subject = values.subject(f"{scheme}:{notation}")
            yield subject if subject.scheme else Subject(notation, scheme.lower())
    yield from (Subject(term) for topic in children(element, "topic") if (term := _label(topic)))


def _read_identifiers(record: Record, element: Element) -> None:
    typed = [
        (re.split("[/:]", attribute(identifier, "datatype"))[-1].lower(), text_of(identifier))
        for path in ("identifier", "productIdentifier/identifier")
        for identifier in children(element, path)
    ]
    parts = [attribute(part, "resource") for part in children(element, "hasPart")]
    record.isbns = values.isbns(
        *(value for kind, value in typed if kind == "isbn"), *(p for p in parts if p.startswith("urn:isbn:"))
    )
    names = {"ncid": "ncid", "ndl_bib_id": "ndl", "jpno": "jpno", "lccn": "lccn", "issn": "issn"}
    record.identifiers = {names[kind]: value for kind, value in reversed(typed) if kind in names}
    if record.url.startswith("https://ci.nii.ac.jp/"):
        record.identifiers["ncid"] = record.id
    record.other_urls = [url for url in identifier_urls(record.identifiers) if url != record.url]


def _read_credits(record: Record, element: Element) -> None:
    headings = []
    for agent in (*children(element, "maker/*"), *children(element, "creator/*")):
        name, reading = _with_reading(agent, "name")
        uri = attribute(agent, "about").removesuffix("#entity")
        collective = name_of(agent) == "Organization"
        headings.append(heading_credit(name, "", reading, uri, collective))
    stated = texts(element, f"{_DC}creator")
    # The search replies of CiNii Research list headings where the others give the statement.
    if name_of(element) == "item" and "/crid/" in record.url:
        headings = [heading_credit(name) for name in stated]
    else:
        record.responsibility = " ; ".join(stated)
    assign_credits(record, headings)
