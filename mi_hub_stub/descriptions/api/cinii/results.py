"""One page of search results, as RSS 1.0, Atom or JSON-LD."""

from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from lxml import etree

from mi_hub_stub.descriptions.api.cinii import striping
from mi_hub_stub.descriptions.api.cinii.description import publication
from mi_hub_stub.descriptions.api.cinii.striping import add, without_empty
from mi_hub_stub.descriptions.models import Description


@dataclass
class Results:
    """One page of hits, with the counts that each format needs."""

    url: str
    title: str
    total: int
    start: int
    books: list[Description]

    def counts(self) -> dict[str, str]:
        return {
            "opensearch:totalResults": str(self.total),
            "opensearch:startIndex": str(self.start),
            "opensearch:itemsPerPage": str(len(self.books)),
        }

    def channel(self) -> dict[str, Any]:
        heading = {"@id": self.url, "@type": "channel", "title": self.title, "description": self.title}
        return heading | {"link": self.url, "dc:date": _now(), **self.counts()}


def _now() -> str:
    return timezone.localtime().isoformat(timespec="seconds")


def _item(book: Description, suffix: str) -> dict[str, Any]:
    heading = {"@id": book.url, "@type": "item", "title": book.title, "link": book.url}
    return without_empty(heading | {"rdfs:seeAlso": {"@id": f"{book.url}.{suffix}"}, **publication(book)})


def rss(results: Results) -> etree._Element:
    document = striping.root("rdf:RDF", striping.RSS)
    channel = striping.add_node(document, "channel", results.channel())
    sequence = add(add(channel, "items"), "rdf:Seq")
    for book in results.books:
        add(sequence, "rdf:li", attributes={"rdf:resource": book.url})
        striping.add_node(document, "item", _item(book, "rdf"))
    return document


def json_ld(results: Results) -> dict[str, Any]:
    items = [_item(book, "json") | {"link": {"@id": book.url}} for book in results.books]
    channel = without_empty(results.channel() | {"link": {"@id": results.url}, "items": items})
    return {
        "@context": {"@vocab": striping.RSS, **striping.NAMESPACES},
        "@id": results.url,
        "@graph": [channel],
    }


def atom(results: Results, author: str) -> etree._Element:
    feed = striping.root("feed", striping.ATOM)
    striping.add_properties(feed, {"title": results.title, "id": results.url, "updated": _now()})
    add(feed, "link", attributes={"rel": "self", "type": "application/atom+xml", "href": results.url})
    add(add(feed, "author"), "name", author)
    striping.add_properties(feed, results.counts())
    for book in results.books:
        entry = add(feed, "entry")
        striping.add_properties(entry, {"title": book.title, "id": book.url, "updated": _now()})
        add(entry, "link", attributes={"href": book.url})
        add(
            entry,
            "link",
            attributes={"rel": "alternate", "type": "application/rdf+xml", "href": f"{book.url}.rdf"},
        )
        if book.responsibility:
            add(add(entry, "author"), "name", book.responsibility)
        facts = {
            "dc:publisher": book.publishers,
            "prism:publicationDate": book.date_statement,
            "dcterms:isPartOf": book.series,
            "dcterms:hasPart": [f"urn:isbn:{isbn}" for isbn in book.isbns],
        }
        striping.add_properties(entry, without_empty(facts))
    return feed
