"""Throttles that bound what visitors can cost. A signed-in user or a token is never throttled."""

import ipaddress
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.utils.translation import gettext as _

from shared.base import request_context
from shared.services.accounts.authentication import is_known_user
from shared.services.accounts.throttling import client_address
from shared.site.caching import has_credentials
from shared.web.costly import is_costly
from shared.web.downloads import spooled
from shared.web.failures import failure_page


class RateThrottle:
    """A token bucket for each address: it may make `per_minute` requests at once, and earns them back evenly."""

    def __init__(self, per_minute: int) -> None:
        self._interval, self._lock = 60 / per_minute, threading.Lock()

    def seconds_to_wait(self, address: str) -> int:
        """Takes a token and gives 0, or says how long it is until there is one."""
        key = _network_of(address)
        with self._lock:
            now = time.time()
            debt = max(caches["throttle"].get(key, now) - now, 0) + self._interval
            if debt > 60.001:
                return math.ceil(debt - 60)
            caches["throttle"].set(key, now + debt)
            return 0


class ConcurrencyThrottle:
    """Lets some requests run and some more wait, so that a crowd of one kind leaves threads for the others."""

    def __init__(self, *, running: int, waiting: int, wait_seconds: float) -> None:
        self._running, self._admitted = threading.Semaphore(running), threading.Semaphore(running + waiting)
        self._wait_seconds = wait_seconds

    @contextmanager
    def slot(self) -> Iterator[bool]:
        """Yields whether the request may run."""
        with ExitStack() as held:
            if may_run := self._admitted.acquire(blocking=False):
                held.callback(self._admitted.release)
                if may_run := self._running.acquire(timeout=self._wait_seconds):
                    held.callback(self._running.release)
            yield may_run


def too_busy(request: HttpRequest) -> HttpResponseBase:
    response = failure_page(
        request, 503, _("Too many requests of this kind are waiting. Try again in a moment.")
    )
    response["Retry-After"] = "2"
    return response


def _network_of(address: str) -> str:
    """Gives the /64 of an IPv6 address, since one household or office has all of that."""
    try:
        parsed = ipaddress.ip_address(address)
    except ValueError:
        return "unknown"
    if isinstance(parsed, ipaddress.IPv6Address):
        return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
    return address


class ThrottleMiddleware:
    """Throttles visitors' costly requests, and the forms that they send, such as a sign-in."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response, self._rate = get_response, RateThrottle(settings.COSTLY_PER_MINUTE)
        # Together they leave an eighth of the threads free.
        share = settings.WEB_THREADS * 7 // 16
        self._costly = ConcurrencyThrottle(running=3, waiting=share - 3, wait_seconds=60)
        self._forms = ConcurrencyThrottle(running=2, waiting=share - 2, wait_seconds=60)

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        with suppress(DatabaseError, InterfaceError):  # the view will meet it too, and say so
            if has_credentials(request) and is_known_user(request):
                request_context.current().requester = "cataloguer"
        with ExitStack() as slots:
            request.throttle_slots = slots  # type: ignore[attr-defined]
            response = self.get_response(request)
            # A streamed export is made as it is read, which must happen in its slot and not at the client's pace.
            return spooled(response) if isinstance(response, StreamingHttpResponse) else response

    def process_view(
        self, request: Any, view: Callable[..., Any], *_arguments: Any
    ) -> HttpResponseBase | None:
        if request_context.current().requester == "cataloguer":
            return None
        if is_costly(request, view):
            if wait := self._rate.seconds_to_wait(client_address(request) or ""):
                message = _(
                    "Too many costly requests have come from your address. Try again in %(seconds)d s."
                )
                response = failure_page(request, 429, message % {"seconds": wait})
                response["Retry-After"] = str(wait)
                return response
            throttle = self._costly
        elif request.method not in ("GET", "HEAD", "OPTIONS"):
            throttle = self._forms
        else:
            return None
        return None if request.throttle_slots.enter_context(throttle.slot()) else too_busy(request)
