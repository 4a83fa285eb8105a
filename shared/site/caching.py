"""Public answers are kept until something changes, and carry an ETag. Each web process has its own store."""

import hashlib
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cachetools import LRUCache
from django.conf import settings
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response

from shared.base import visits
from shared.changes import version
from shared.services.links.models import Link
from shared.services.links.versions import Versions
from shared.site.serving.lanes import Lane, lane_of

STORE_BYTES = 32 * 1024 * 1024
KEPT_SECONDS = 300  # for what changes with no write, such as a date
_LARGEST = 1024 * 1024
_PUBLIC, _PRIVATE = "public, max-age=0, must-revalidate", "private, no-cache"
_ALWAYS_FRESH = ("/status",)
_VARIED_BY = ("HTTP_HOST", "QUERY_STRING", "HTTP_ACCEPT", "HTTP_ACCEPT_LANGUAGE")


@dataclass
class Kept:
    version: str
    until: float
    headers: dict[str, str]
    content: bytes
    systems: tuple[str, ...] = ()  # the linked ones whose answers it shows
    their_versions: tuple[str, ...] | None = ()


def has_credentials(request: HttpRequest) -> bool:
    meta = request.META
    return (
        "HTTP_AUTHORIZATION" in meta
        or "HTTP_X_HIKOBAE_USER" in meta
        or settings.SESSION_COOKIE_NAME in meta.get("HTTP_COOKIE", "")
    )


class CachingMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self.get_response = get_response
        self._store: LRUCache[tuple[Any, ...], Kept] = LRUCache(
            STORE_BYTES, lambda kept: len(kept.content) + 4096
        )
        self._lock, self._versions = threading.Lock(), Versions()

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        is_public = not has_credentials(request)
        visits.begin(visit := visits.Visit("anonymous"))
        try:
            if is_public and request.method in ("GET", "HEAD") and _may_be_kept(request):
                return self._public(request, visit)
            response = self.get_response(request)
            if request.method in ("GET", "HEAD"):
                response.setdefault("Cache-Control", "no-cache" if is_public else _PRIVATE)
            return response
        finally:
            visits.begin(None)

    def _public(self, request: HttpRequest, visit: visits.Visit) -> HttpResponseBase:
        try:
            # Before the view, so that an edit meanwhile makes the answer out of date.
            now = visit.version = version.current()
        except (DatabaseError, InterfaceError):
            return self.get_response(request)
        language = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        key = (request.path, language, *map(request.META.get, _VARIED_BY))
        with self._lock:
            kept = self._store.get(key)
        # As with our own version, so theirs is read first. An answer that needs it is kept from its second view.
        theirs = self._versions.at(kept.systems) if kept and kept.systems else ()
        visit.asked, visit.is_incomplete = set(), False
        if (
            kept
            and theirs is not None
            and (kept.version, kept.their_versions) == (now, theirs)
            and time.monotonic() < kept.until
        ):
            response = HttpResponse(kept.content, headers=kept.headers)
        else:
            response = self.get_response(request)
            if (
                response.status_code != 200
                or response.streaming
                or response.cookies
                or "Cache-Control" in response
            ):
                return response
            _add_validators(response)
            if (systems := _systems_asked(visit)) is not None and len(response.content) <= _LARGEST:
                versions = () if not systems else theirs if kept and kept.systems == systems else None
                fresh = Kept(
                    now,
                    time.monotonic() + KEPT_SECONDS,
                    dict(response.items()),
                    response.content,
                    systems,
                    versions,
                )
                with self._lock:
                    self._store[key] = fresh
        return _conditional(request, response)


def _may_be_kept(request: HttpRequest) -> bool:
    path = request.path_info
    lane = lane_of("GET", path, request.META.get("QUERY_STRING", ""))
    return lane in (Lane.READING, Lane.COSTLY) and path not in _ALWAYS_FRESH


def _add_validators(response: HttpResponse) -> None:
    """A record's own tag stays in front, for If-Match. It does not change with a hub's description."""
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


def _systems_asked(visit: visits.Visit) -> tuple[str, ...] | None:
    """None if the answer cannot be kept, since a part is missing or nothing would tell us that it has changed."""
    if visit.is_incomplete or not visit.asked:
        return None if visit.is_incomplete else ()
    links = list(Link.objects.filter(kind__in=(Link.PEER, Link.SC)))
    if all(any(link.holds(url) for link in links) for url in visit.asked):
        return tuple(link.url for link in links if any(map(link.holds, visit.asked)))
    return None
