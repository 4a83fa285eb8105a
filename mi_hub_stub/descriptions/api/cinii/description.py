"""One book, as /ncid/<id>.json and .rdf."""

from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from lxml import etree

from mi_hub_stub.descriptions.api.cinii import striping
from mi_hub_stub.descriptions.api.cinii.striping import without_empty
from mi_hub_stub.descriptions.models import Description, heading_lines
from mi_hub_stub.profiles import isbd, nodes
from shared.base.rdf_terms import is_iri
from shared.biblio.readers.notes import original_title
from shared.biblio.records.record import Credit

_EXTENT = (nodes.EXTENT, "otherPhysicalDetails")


def json_ld(book: Description) -> dict[str, Any]:
    return {"@context": striping.NAMESPACES, "@id": f"{book.url}.json", "@graph": [_book(book, "json")]}


def rdf_xml(book: Description) -> etree._Element:
    node = _book(book, "rdf")
    document = striping.root("rdf:RDF")
    typed = {"rdf:type": {"@id": striping.expanded(node["@type"])}, **node}
    striping.add_node(document, "rdf:Description", typed)
    return document


def publication(book: Description) -> dict[str, Any]:
    """What a search result has in common with the full description."""
    return {
        "dc:creator": book.responsibility,
        "dc:publisher": book.publishers,
        "prism:publicationDate": book.date_statement,
        "dc:date": str(book.year or ""),
        "dcterms:isPartOf": [_searchable(series) for series in book.series],
        "dcterms:hasPart": [{"@id": f"urn:isbn:{isbn}"} for isbn in book.isbns],
    }


def _book(book: Description, suffix: str) -> dict[str, Any]:
    classed = [subject for subject in book.subject_list if heading_lines.is_class_number(subject)]
    notes = book.notes
    if book.uniform_title and not original_title(notes):
        notes = [*notes, f"原タイトル: {book.uniform_title}"]
    return without_empty(
        {
            "@id": f"{book.url}#entity",
            "@type": "bibo:Book",
            "foaf:isPrimaryTopicOf": {"@id": f"{book.url}.{suffix}"},
            "dc:title": _with_reading(book.title, book.title_reading),
            "dcterms:alternative": book.variant_titles,
            **publication(book),
            "dc:language": "".join(book.languages),
            "dc:type": book.content_type,
            "foaf:topic": [_searchable(one.term) for one in book.subject_list if one not in classed],
            "cinii:ncid": book.ncid,
            "prism:edition": book.edition,
            "dcterms:extent": " ; ".join(isbd.area_texts(book.described, nodes.PHYSICAL_AREA, _EXTENT)),
            "cinii:size": nodes.first(book.described, nodes.PHYSICAL_AREA, "dimensions"),
            "cinii:note": notes,
            "cinii:contentOfWorks": [str(text) for text in book.texts],
            "dc:subject": [heading_lines.subject_line(heading_lines.stored(subject)) for subject in classed],
            "rdfs:seeAlso": [{"@id": url} for url in book.other_urls],
            "foaf:maker": [_maker(credit) for credit in book.headings],
        }
    )


def _searchable(label: str) -> dict[str, str]:
    return {"@id": f"{settings.BASE_URL}/ncid?{urlencode({'query': label})}", "dc:title": label}


def _with_reading(text: str, reading: str) -> list[dict[str, str]]:
    return [{"@value": text}, *([{"@value": reading, "@language": "ja-hrkt"}] if reading else [])]


def _maker(credit: Credit) -> dict[str, Any]:
    return {
        **({"@id": credit.uri} if is_iri(credit.uri) else {}),
        "@type": "foaf:Organization" if credit.collective else "foaf:Person",
        "foaf:name": _with_reading(credit.name, credit.reading),
    }
