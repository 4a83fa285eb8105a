"""Public answers are kept until something changes, and carry an ETag."""

import hashlib
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response

from shared.base import visits
from shared.changes import version
from shared.services.links.models import Link
from shared.services.links.versions import Versions
from shared.site.kept_answers import Kept, Store
from shared.site.serving.lanes import Lane, lane_of

_LARGEST = 1024 * 1024
_PUBLIC, _PRIVATE = "public, max-age=0, must-revalidate", "private, no-cache"
_ALWAYS_FRESH = ("/status",)


def has_credentials(request: HttpRequest) -> bool:
    meta = request.META
    return (
        "HTTP_AUTHORIZATION" in meta
        or "HTTP_X_HIKOBAE_USER" in meta
        or settings.SESSION_COOKIE_NAME in meta.get("HTTP_COOKIE", "")
    )


class CachingMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self.get_response, self._store, self._versions = get_response, Store(), Versions()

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
        kept = self._store.get(request)
        # Theirs is read first too, so an answer that depends on it is of use from its second view on.
        theirs = self._versions.at(kept.systems) if kept and kept.systems else ()
        if kept and kept.is_good(now, theirs):
            return _conditional(request, HttpResponse(kept.content, headers=kept.headers))
        visit.asked, visit.is_incomplete = set(), False
        self._store.watch(request)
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
            if not systems or not kept or kept.systems != systems:
                theirs = None if systems else ()
            self._store.put(request, Kept(now, dict(response.items()), response.content, systems, theirs))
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
    links = Link.of_kind(Link.PEER, Link.SC)
    if all(any(link.holds(url) for link in links) for url in visit.asked):
        return tuple(link.url for link in links if any(map(link.holds, visit.asked)))
    return None
