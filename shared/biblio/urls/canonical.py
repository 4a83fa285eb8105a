"""One spelling for each hub URL, since the URL is the identity of a Manifestation."""

import re
import string
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from urllib.parse import quote, urlsplit

from pyoxigraph import NamedNode

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.outbound import origin
from shared.biblio.urls.sites import BY_HOST

MAX_URL_LENGTH = 1000
_UNRESERVED = frozenset(string.ascii_letters + string.digits + "-._~")
_ESCAPE = re.compile("%([0-9A-Fa-f]{2})")
_FORMAT_SUFFIXES = re.compile(r"(\.rdf|\.json|/)+$")
_LANGUAGE_SEGMENT = re.compile(r"^(/en)+(?=/)|(/en)+(?=/(ncid|opac)/[^/]+$)")
_PLAIN_NCID = re.compile(r"(https?://[\w.:-]+/ncid/)([\w-]+)", re.ASCII)
_STUB_PAGE = re.compile(r"/(?:opac|ncid)/([^/]+)$")
_LANGUAGE_PARAMETER = re.compile(r"(l|lang|locale)=[\w-]*")
_IDENTIFIER_URLS = {
    "ncid": (r"[A-Z]{2}\d{7}[\dX]", "https://ci.nii.ac.jp/ncid/{}"),
    "ndl": (r"\d{1,12}", "https://id.ndl.go.jp/bib/{}"),
    "jpno": (r"\d{8}", "https://id.ndl.go.jp/jpno/{}"),
    "lccn": (r"[a-z]{0,3}\d{8,10}", "https://lccn.loc.gov/{}"),
}


def canonical_url(url: str) -> str:
    """The URL without what only picks a format, a language or a part. A known hub's is its current one."""
    # An import asks for a great many URLs that differ only in a plain id.
    if len(url) <= MAX_URL_LENGTH and (plain := _PLAIN_NCID.fullmatch(url)):
        with suppress(InputError):
            return _canonical(plain[1] + "0").removesuffix("0") + plain[2]
    return _canonical(url.strip())


@lru_cache(maxsize=4096)
def _canonical(url: str) -> str:
    found = origin(url) if len(url) <= MAX_URL_LENGTH else None
    if found is None:
        raise InputError(phrase("%(url)s is not an http or https URL", url=repr(url[:200])))
    scheme, host, port = found
    try:
        NamedNode(url.partition("#")[0])
        host = f"[{host}]" if ":" in host else host.encode("idna").decode()
    except ValueError as error:
        raise InputError(
            phrase("%(url)s is not a valid URL: %(error)s", url=repr(url[:200]), error=error)
        ) from error
    parts = urlsplit(url)
    path = _LANGUAGE_SEGMENT.sub("", _FORMAT_SUFFIXES.sub("", _escaped(parts.path)))
    kept = [
        pair for pair in _escaped(parts.query).split("&") if pair and not _LANGUAGE_PARAMETER.fullmatch(pair)
    ]
    query = "?" + "&".join(kept) if kept else ""
    site = BY_HOST.get(host)
    if site and (current := site.record_path(path + query)):
        return site.public_url(current)
    if not site and _STUB_PAGE.search(path):
        path, query = _STUB_PAGE.sub(r"/ncid/\1", path), ""
    if port != (443 if scheme == "https" else 80):
        host += f":{port}"
    return f"{scheme}://{host}{path}{query}"


def url_key(url: str) -> str:
    """What a Manifestation is looked up by: http and https meet here for every host."""
    return canonical_url(url).partition("://")[2]


def canonical_or_empty(url: str) -> str:
    try:
        return canonical_url(url)
    except InputError:
        return ""


def known_record_url(url: str) -> str:
    """The canonical URL if this is a record at one of the public hubs, else nothing."""
    canonical = canonical_or_empty(url)
    parts = urlsplit(canonical)
    site = BY_HOST.get(parts.hostname or "")
    return canonical if site and parts.port is None and site.record_path(parts.path) else ""


def identifier_urls(identifiers: Mapping[str, str]) -> list[str]:
    """The hub URLs that a record's numbers stand for, the most widely shared first."""
    return [
        canonical_url(template.format(identifiers[name]))
        for name, (pattern, template) in _IDENTIFIER_URLS.items()
        if re.fullmatch(pattern, identifiers.get(name, ""), re.ASCII)
    ]


def _escaped(part: str) -> str:
    def normal(escape: re.Match[str]) -> str:
        character = chr(int(escape[1], 16))
        return character if character in _UNRESERVED else escape[0].upper()

    return quote(_ESCAPE.sub(normal, part), safe=string.punctuation)
