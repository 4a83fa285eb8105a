"""The page cache: a public response is reused until the data changes, and carries an ETag."""

import hashlib
import pickle
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

from django.conf import settings
from django.core.cache import caches
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response

from shared.base import request_context
from shared.base.request_context import RequestContext
from shared.changes import version
from shared.services.links.models import Link
from shared.services.links.versions import LinkedVersions

_PUBLIC, _PRIVATE = "public, max-age=0, must-revalidate", "private, no-cache"
_VARIED_BY = ("HTTP_HOST", "QUERY_STRING", "HTTP_ACCEPT", "HTTP_ACCEPT_LANGUAGE")


class CachedPage(NamedTuple):
    """A response, with the versions of the data that it was made from."""

    data_version: str
    linked_systems: tuple[str, ...]  # the URLs of those whose answers it shows
    linked_versions: tuple[str, ...] | None  # None if they are not known
    headers: dict[str, str]
    content: bytes


class _WatchedCookies(dict[str, str]):
    """Notes which cookies any page depends on. The rest, such as a web counter's, must not split the cache."""

    def __init__(self, cookies: dict[str, str], read: set[str]) -> None:
        super().__init__(cookies)
        self._read = read

    def get(self, name: str, default: Any = None) -> Any:
        self._read.add(name)
        return super().get(name, default)

    def __getitem__(self, name: str) -> str:
        self._read.add(name)
        return super().__getitem__(name)

    def __contains__(self, name: Any) -> bool:
        self._read.add(name)
        return super().__contains__(name)


def has_credentials(request: HttpRequest) -> bool:
    meta = request.META
    return (
        "HTTP_AUTHORIZATION" in meta
        or "HTTP_X_HIKOBAE_USER" in meta
        or settings.SESSION_COOKIE_NAME in meta.get("HTTP_COOKIE", "")
    )


class PageCacheMiddleware:
    """Caches responses to visitors who are not signed in. A view opts out by setting Cache-Control itself."""

    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self.get_response, self._linked_versions = get_response, LinkedVersions()
        self._cookies_read: set[str] = set()

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        is_public, is_read = not has_credentials(request), request.method in ("GET", "HEAD")
        request_context.activate(context := RequestContext("anonymous"))
        try:
            response = self._public(request, context) if is_public and is_read else self.get_response(request)
        finally:
            request_context.activate(None)
        if is_read:
            response.setdefault("Cache-Control", "no-cache" if is_public else _PRIVATE)
        return response

    def _public(self, request: HttpRequest, context: RequestContext) -> HttpResponseBase:
        try:
            # Before the view, so that an edit meanwhile makes the response out of date.
            now = context.data_version = version.current()
        except (DatabaseError, InterfaceError):
            return self.get_response(request)
        page = self._load(request)
        # Theirs are read first too, so a response that depends on them is of use from its second view on.
        theirs = self._linked_versions.at(page.linked_systems) if page and page.linked_systems else ()
        if page and theirs is not None and (page.data_version, page.linked_versions) == (now, theirs):
            return _conditional(request, HttpResponse(page.content, headers=page.headers))
        context.requested_urls, context.is_incomplete = set(), False
        request.COOKIES = _WatchedCookies(request.COOKIES, self._cookies_read)
        response = self.get_response(request)
        if (
            response.status_code != 200
            or response.streaming
            or response.cookies
            or "Cache-Control" in response
        ):
            return response
        _add_validators(response)
        if (systems := _systems_asked(context)) is not None:
            if not systems or not page or page.linked_systems != systems:
                theirs = None if systems else ()
            self._store(request, CachedPage(now, systems, theirs, dict(response.items()), response.content))
        return _conditional(request, response)

    def _key(self, request: HttpRequest) -> str:
        # A response with a CSRF token sets that cookie, and so is never cached.
        cookies = [
            (name, value)
            for name, value in request.COOKIES.items()
            if name in self._cookies_read and name != settings.CSRF_COOKIE_NAME
        ]
        return version.cache_key(request.path, *map(request.META.get, _VARIED_BY), *cookies)

    def _load(self, request: HttpRequest) -> CachedPage | None:
        packed = caches["pages"].get(self._key(request))
        return pickle.loads(zlib.decompress(packed)) if packed else None

    def _store(self, request: HttpRequest, page: CachedPage) -> None:
        """Django's cache limits only the number of its entries, so their size is limited here."""
        packed = zlib.compress(pickle.dumps(page), level=1)
        if len(packed) <= settings.LARGEST_CACHED_PAGE_BYTES:
            caches["pages"].set(self._key(request), packed)


def _add_validators(response: HttpResponse) -> None:
    """Keeps a record's own tag in front, for If-Match. That one does not change with a hub's description."""
    own = response.get("ETag", "")
    if not own.startswith("W/"):
        digest = hashlib.blake2b(response.content, digest_size=8).hexdigest()
        response["ETag"] = f'{own[:-1]}-{digest}"' if own else f'"{digest}"'
    response["Cache-Control"] = _PUBLIC


def _conditional(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    if "HTTP_IF_NONE_MATCH" not in request.META:
        return response
    answer = get_conditional_response(request, response["ETag"], response=response) or response
    for name, value in response.items():
        if name.startswith("Access-Control-"):
            answer[name] = value
    return answer


def _systems_asked(context: RequestContext) -> tuple[str, ...] | None:
    """Gives None if the response cannot be cached: a part is missing, or nothing would tell us of its change."""
    if context.is_incomplete or not context.requested_urls:
        return None if context.is_incomplete else ()
    links = Link.of_kind(Link.PEER, Link.SC)
    if all(any(link.holds(url) for link in links) for url in context.requested_urls):
        return tuple(link.url for link in links if any(map(link.holds, context.requested_urls)))
    return None
