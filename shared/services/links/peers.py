"""Reading Works from a linked WE system: one of ours, or any that speaks the thesis's XML or JSON.

Nothing here uses the database, so it can be called for several peers at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, urljoin

from lxml import etree

from shared.base import outbound
from shared.base.errors import InputError, NotLinked, RemoteUnavailable
from shared.base.limits import MAX_ITEMS, MAX_TEXT
from shared.base.rdf_terms import is_iri
from shared.base.text import without_controls
from shared.services.links.models import Link
from shared.web import xml
from shared.web.paging import MAX_PAGE_SIZE


@dataclass
class Said:
    """One record as a peer gave it. Nothing in it can be trusted to be there, or to be of the right type."""

    fields: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, item: Any, options: Mapping[str, str] | None = None) -> "Said":
        """A link's option `field.OURS=THEIRS` renames a field. THEIRS may be a path, such as `extra.grade`."""
        fields = item if isinstance(item, dict) else {}
        renamed = {
            ours.removeprefix("field."): _at(fields, theirs)
            for ours, theirs in (options or {}).items()
            if ours.startswith("field.")
        }
        return cls(fields | renamed)

    def values(self, name: str) -> list[Any]:
        value = self.fields.get(name)
        return value[:MAX_ITEMS] if isinstance(value, list) else [] if value is None else [value]

    def texts(self, name: str) -> list[str]:
        found = (
            without_controls(str(value)).strip()
            for value in self.values(name)
            if isinstance(value, str | int)
        )
        return [text[:MAX_TEXT] for text in found if text]

    def first(self, name: str) -> str:
        return next(iter(self.texts(name)), "")

    def objects(self, name: str) -> list[dict[str, Any]]:
        return [value for value in self.values(name) if isinstance(value, dict)]


def _at(fields: Any, path: str) -> Any:
    if not isinstance(fields, dict):
        return None
    head, dot, rest = path.partition(".")
    return fields.get(path) if path in fields or not dot else _at(fields.get(head), rest)


@dataclass
class PeerWork:
    """A Work as a peer describes it."""

    url: str
    title: str
    variant_title: str = ""
    title_reading: str = ""
    creators: list[str] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    # None where the peer does not say, which is not the same as having none.
    manifestation_urls: list[str] | None = None
    relations: list[tuple[str, str]] = field(default_factory=list)  # (type, Work URL)
    split_into: list[str] = field(default_factory=list)
    # Richer lists that only Hikobae gives, as they came.
    extras: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    said: Said = field(default_factory=Said)  # everything, for the attributes that the reader declares


@dataclass
class PeerWorks:
    """One page of a peer's Works."""

    count: int
    works: list[PeerWork]
    corrected: str = ""  # the query that it searched for instead
    counts: dict[str, int] = field(default_factory=dict)  # by Thema URL, if `count_under` asked for them
    has_more: bool = False  # on a further page


def find_works(
    link: Link,
    by: str,
    value: str,
    *,
    limit: int = MAX_PAGE_SIZE,
    deadline: float = outbound.PAGE_DEADLINE,
    also: Mapping[str, Any] | None = None,
) -> PeerWorks:
    """`by` is manifestation_url, thema_url or query. `also` holds further parameters, such as `page`."""
    default = f"/works.{_format(link)}?{by}={{value}}&per_page={limit}"
    url = link.url + link.options.get(f"path.{by}", default).replace("{value}", quote(value, safe=""))
    # A missing list is a peer that is set up wrongly, not a missing record.
    reply = outbound.request(
        "GET", url, linked=[link.url], params=also, headers=_accept(link), deadline=deadline
    )
    if reply.status in (429, 503):
        reply.checked()
    if reply.status != 200:
        raise RemoteUnavailable(f"{reply.url} answered HTTP {reply.status}")
    items, about = _items(link, reply)
    count = about.get("count")
    works = [_work(link, item, reply.url) for item in items[:limit]]
    said = Said.of(about)
    counts = {
        str(each.get("url")): each["count"]
        for each in said.objects("counts")
        if isinstance(each.get("count"), int)
    }
    total = count if isinstance(count, int) else len(items)
    # Another vendor's list may not say where it ends.
    has_more = bool(about["next"]) if "next" in about else total > len(items) or len(items) >= limit
    return PeerWorks(total, works, said.first("corrected"), counts, has_more)


def fetch_work(link: Link, url: str, deadline: float = outbound.PAGE_DEADLINE) -> PeerWork:
    """Fetches a Work. Its `url` differs from the one asked for if the peer has merged it into another."""
    if not link.holds(url):
        raise NotLinked(f"{url} does not belong to {link.url}")
    address = url + link.options.get("suffix", f".{_format(link)}")
    reply = outbound.request(
        "GET", address, linked=[link.url], params=in_full(link), headers=_accept(link), deadline=deadline
    ).checked()
    items, _about = _items(link, reply)
    if len(items) != 1:
        raise RemoteUnavailable(f"{url} is not one Work")
    return _work(link, items[0], reply.url)


def in_full(link: Link) -> dict[str, str]:
    """Gives the parameter that asks for a Work's books, Expressions and Agents. Another vendor's system is spared it."""
    is_another_vendors = any(
        name.startswith(("format", "suffix", "path.", "field.")) for name in link.options
    )
    return {} if is_another_vendors else {"full": "1"}


def _format(link: Link) -> str:
    return "xml" if link.options.get("format") == "xml" else "json"


def _accept(link: Link) -> dict[str, str]:
    return {"Accept": f"application/{_format(link)}"}


def _items(link: Link, reply: outbound.Reply) -> tuple[list[Any], dict[str, Any]]:
    """The records, and whatever else the reply says."""
    wrapper = link.options.get("field.work", "work")
    if _format(link) == "xml":
        try:
            root = xml.parse(reply.body)
        except InputError as error:
            raise RemoteUnavailable(f"{reply.url} did not answer in XML") from error
        if etree.QName(root).localname == "html":
            raise RemoteUnavailable(f"{reply.url} answered with a web page")
        named = [
            element for element in root.iter() if etree.QName(element).localname == wrapper and len(element)
        ]
        return [_from_xml(element) for element in named], {"corrected": root.findtext("corrected")}
    data, about = reply.json(), {}
    if isinstance(data, dict):
        about = data
        data = data.get(link.options.get("field.results", "results"), data.get("works", [data]))
    if not isinstance(data, list):
        raise RemoteUnavailable(f"{reply.url} did not answer with Works")
    return [item.get(wrapper, item) if isinstance(item, dict) else item for item in data], about


def _from_xml(element: etree._Element) -> dict[str, list[Any]]:
    """Every child as a list, whether it repeats itself or wraps its items."""
    values: dict[str, list[Any]] = {}
    for child in element:
        name = etree.QName(child).localname.replace("-", "_")
        items = [
            {etree.QName(part).localname: part.text or "" for part in item} if len(item) else item.text or ""
            for item in (list(child) or [child])
        ]
        values.setdefault(name, []).extend(filter(None, items))
    return values


def _work(link: Link, item: Any, came_from: str) -> PeerWork:
    said = Said.of(item, link.options)
    first, texts, objects = said.first, said.texts, said.objects
    url = first("url") or (first("id") and f"{link.url}/works/{quote(first('id'), safe='')}")
    url = urljoin(came_from, url) if url.startswith("/") else url
    if not first("title") or not _is_web_url(url):
        raise RemoteUnavailable(f"{came_from} gave a Work with no title or no URL")
    says_where = said.fields.get("manifestation_urls") is not None
    return PeerWork(
        url=url,
        title=first("title"),
        variant_title=first("variant_title"),
        title_reading=first("title_reading"),
        creators=texts("creators"),
        subjects=list(filter(_is_web_url, texts("subjects"))),
        manifestation_urls=list(filter(_is_web_url, texts("manifestation_urls"))) if says_where else None,
        relations=[
            (str(each.get("type")), each["work"])
            for each in objects("relations")
            if _is_web_url(each.get("work"))
        ],
        split_into=list(filter(_is_web_url, texts("split_into"))),
        extras={name: objects(name) for name in ("variant_titles", "credits", "subject_details")},
        said=said,
    )


def _is_web_url(value: object) -> bool:
    return isinstance(value, str) and outbound.origin(value) is not None and is_iri(value)
