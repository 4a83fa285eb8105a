"""The id under which the hub serves a book."""

import re
import secrets
from urllib.parse import unquote

from django.conf import settings

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.hubs.cinii_books import CiniiBooks
from shared.biblio.hubs.stub import stub_url
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty

MAX_LENGTH = 100
# What a browser, or the routes under /ncid/<id>, would take for something else.
_AMBIGUOUS = re.compile(r"\.(rdf|json|jsonld|xml|ttl)$|/(edit|delete|merge|description)?$|(^|/)\.\.?(/|$)")


def checked_id(ncid: str) -> str:
    if len(ncid) > MAX_LENGTH:
        raise InputError(f"an id can have at most {MAX_LENGTH} characters", field="id")
    if found := _AMBIGUOUS.search(ncid):
        raise InputError(
            phrase(
                "the id %(ncid)s cannot stand in a URL, because of %(found)s",
                ncid=repr(ncid),
                found=repr(found[0]),
            ),
            field="id",
        )
    return ncid


def book_id(record: Record) -> str:
    """The same for every row of a book, and for the same record in a later import."""
    if stated := record.manifestation_id or (record.url and own_id(record.url)) or record.id:
        return stated
    if elsewhere := record.url.partition("/ncid/")[2]:
        return unquote(elsewhere)
    return own_id(stub_url(CiniiBooks(settings.BASE_URL), record) or "")


def own_id(url: str) -> str:
    """The id in a URL of this hub, in any of its spellings. Empty for another URL."""
    base = canonical_or_empty(settings.BASE_URL).partition("://")[2] + "/ncid/"
    address = canonical_or_empty(url).partition("://")[2]
    return unquote(address.removeprefix(base)) if address.startswith(base) else ""


def new_id() -> str:
    return f"HK{secrets.token_hex(6).upper()}"
