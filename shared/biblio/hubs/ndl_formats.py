"""Records of NDL Search: DC-NDL in RDF, which SRU sends, and the items of its OpenSearch feed."""

import re
from collections.abc import Iterator

from shared.base import vocabulary
from shared.base.sequences import distinct
from shared.biblio.names.headings import heading_credit
from shared.biblio.names.responsibility import assign_credits, stated_creators
from shared.biblio.readers import notes
from shared.biblio.readers.markup import Element, attribute, children, first, name_of, text_of, texts
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.record import Content, Credit, Record, Subject
from shared.biblio.urls.canonical import canonical_or_empty, identifier_urls

_DC = "{http://purl.org/dc/elements/1.1/}"
_IDENTIFIERS = {"NDLBibID": "ndl", "JPNO": "jpno", "ISSN": "issn", "NIIBibID": "ncid"}
_MATERIALS = {
    "映像資料": "moving image",
    "音楽": "performed music",
    "録音資料": "sounds",
    "静止画資料": "still image",
    "楽譜": "notated music",
    "地図": "cartographic image",
    "図書": "text",
}
_STATEMENT_IN_SUMMARY = re.compile(r"<li>責任表示：(.*?)</li>")


def rdf_record(root: Element) -> Record | None:
    resource = root.find("{*}BibResource") if name_of(root) == "RDF" else None
    if resource is None:
        return None
    record = _record(resource, attribute(resource, "about"))
    record.title_reading = first(resource, "title/Description/transcription")
    record.publisher = first(resource, "publisher/Agent/name")
    record.publication_place = first(resource, "publisher/Agent/location")
    record.responsibility = " ; ".join(texts(resource, f"{_DC}creator")) or record.responsibility
    record.contents = [
        Content(title, stated_creators(" ; ".join(texts(part, "creator"))))
        for part in children(resource, "partInformation/Description")
        if (title := first(part, "title"))
    ]
    agents = children(resource, "creator/Agent")
    assign_credits(
        record, [_credit(first(a, "name"), first(a, "transcription"), attribute(a, "about")) for a in agents]
    )
    return record


def feed_record(item: Element) -> Record:
    record = _record(item, first(item, "link", "guid"))
    record.title_reading = first(item, "titleTranscription")
    record.publisher = first(item, "publisher")
    # The feed has the statement only inside its summary, where a comma follows each role.
    if stated := _STATEMENT_IN_SUMMARY.search(item.findtext("description") or ""):
        record.responsibility = re.sub(r",(?! )", " ; ", values.cleaned(stated[1]))
    assign_credits(record, [_credit(name) for name in texts(item, "creator")])
    return record


def _record(element: Element, url: str) -> Record:
    url = canonical_or_empty(url)
    remarks = [text_of(note) for note in children(element, "description") if note.tag != "description"]
    typed = [(_type_of(identifier), text_of(identifier)) for identifier in children(element, "identifier")]
    # Records of foreign books run the statement of responsibility on from the title.
    title, _, statement = "".join(_values(element, "title")[:1]).partition(" / ")
    record = Record(
        title,
        responsibility=values.without_punctuation(statement),
        url=url,
        variant_titles=_values(element, "alternative"),
        uniform_title="".join(_values(element, "uniformTitle")[:1]) or notes.original_title(remarks),
        volume=" ".join(_values(element, "volume") + _values(element, "volumeTitle")),
        edition=first(element, "edition"),
        # Of the two dates, the longer has the month.
        date=max((imprint_date(first(element, name)) for name in ("date", "issued")), key=len),
        extent=first(element, "extent"),
        series=_values(element, "seriesTitle"),
        notes=[remark for remark in remarks if remark and not re.fullmatch(r"[\d-]+|出版", remark)],
        languages=values.languages(*texts(element, "language")),
        original_language="".join(values.languages(first(element, "originalLanguage"))[:1]),
        content_type=_content_type(element, remarks),
        isbns=values.isbns(*(value for kind, value in typed if kind in ("ISBN", "ISBN13"))),
        identifiers={_IDENTIFIERS[kind]: value for kind, value in typed if kind in _IDENTIFIERS},
        subjects=distinct(_subjects(element)),
    )
    record.id = url.rpartition("/")[2]
    record.other_urls = [other for other in identifier_urls(record.identifiers) if other != url]
    return record


def _values(element: Element, name: str) -> list[str]:
    """A value stands alone, or inside a description that also has its reading."""
    return distinct(texts(element, name) + texts(element, f"{name}/Description/value"))


def _type_of(element: Element) -> str:
    return re.split("[/:]", attribute(element, "datatype") or attribute(element, "type"))[-1]


def _credit(name: str, reading: str = "", uri: str = "") -> Credit:
    return heading_credit(name, reading=reading, uri=uri)


def _content_type(element: Element, remarks: list[str]) -> str:
    stated = [remark.partition(":")[2] for remark in remarks if remark.startswith("表現種別")]
    materials = texts(element, "category") + [
        attribute(m, "label") for m in children(element, "materialType")
    ]
    general = (kind for material, kind in _MATERIALS.items() if material in materials)
    return next(filter(None, map(vocabulary.content_type, stated)), None) or next(general, "")


def _subjects(element: Element) -> Iterator[Subject]:
    for subject in children(element, "subject"):
        uri = attribute(subject, "resource")
        if number := re.search(r"/class/(\w+)/(.+?)(/about)?$|dewey\.info/class/([\d.]+)", uri):
            yield Subject(number[2] or number[4], number[1] or "ddc", uri)
        elif term := text_of(subject):
            yield Subject(term, _type_of(subject).lower())
        for heading in children(subject, "Description"):
            if term := first(heading, "value"):
                yield Subject(term, "ndlsh", attribute(heading, "about"))
