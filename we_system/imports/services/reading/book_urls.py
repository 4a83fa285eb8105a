"""A book's URL: a hub's if there is one, else the library's own OPAC's, else one that this system serves."""

import hashlib
from collections.abc import Iterable, Iterator
from itertools import count
from urllib.parse import quote

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.hubs.stub import stub_url
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty, identifier_urls
from shared.services.links.hubs import linked_hubs
from we_system.catalogue.services.descriptions import served_url

PLACEHOLDER = "{id}"


class BookUrls:
    """Works out the URLs of a file's books."""

    def __init__(self, stub: str | None, opac_template: str) -> None:
        self._hubs = list(linked_hubs().values())
        stubs = [hub for hub in self._hubs if hub.is_stub and (stub or hub.url).rstrip("/") == hub.url]
        if stub and not stubs:
            raise InputError(_("%(url)s is not a linked hub stub.") % {"url": stub})
        self._stub = stubs[0] if stubs else None
        self.opac_template = opac_template and checked_template(opac_template)

    def at_hubs(self, record: Record) -> list[str]:
        """The one to link to, then others by which the catalogue may know the book. Empty if it has none."""
        urls = [record.url, *record.other_urls] if record.url else []
        if at_hub := next(filter(None, (hub.record_url(url) for url in urls for hub in self._hubs)), None):
            return list(dict.fromkeys([at_hub, *urls]))
        if self._stub is None:
            return urls
        # A copy-catalogued record keeps the LCCN of its source, which need not be this very edition.
        if urls and urls != identifier_urls({"lccn": record.identifiers.get("lccn", "")}):
            return urls
        if url := stub_url(self._stub, record):
            return [url]
        raise InputError(_("its id cannot stand in a URL"))

    def is_at_a_hub(self, url: str) -> bool:
        return any(hub.record_url(url) for hub in self._hubs)

    def in_opac(self, numbers: Iterable[str]) -> list[str]:
        """Gives the OPAC's URLs as the librarian wrote them: an OPAC may need what a hub's canonical URL does without."""
        template = self.opac_template
        urls = (template.replace(PLACEHOLDER, quote(each, safe="")) for each in numbers if template)
        return [url for url in urls if canonical_or_empty(url)]

    def fits_the_opac(self, url: str) -> bool:
        start, *_middle, end = self.opac_template.split(PLACEHOLDER) if self.opac_template else ("", "")
        return bool(start) and url.startswith(start) and url.endswith(end)


def checked_template(template: str) -> str:
    template = quote(template.strip(), safe="%/:?#[]@!$&'()*+,;={}").replace("%7Bid%7D", PLACEHOLDER)
    one, other = (canonical_or_empty(template.replace(PLACEHOLDER, number)) for number in "12")
    if PLACEHOLDER not in template or not one:
        message = _(
            "“%(url)s” cannot be an OPAC's address. Give the http or https address of one book's page, "
            "with {id} in place of the book's number."
        )
    elif one == other:
        message = _(
            "“%(url)s” has {id} after #, where it does not name a page. Use the OPAC's permanent link."
        )
    else:
        return template
    raise InputError(message % {"url": template[:200]}, field="opac_url")


def served_urls(source: str, identity: str) -> Iterator[str]:
    """The first is the same whenever the book comes. The others are for when another book has taken it."""
    for attempt in count():
        name = hashlib.blake2b(f"{source}\n{identity}\n{attempt}".encode(), digest_size=7).hexdigest()
        yield served_url(name)
