"""Bounds what one visitor can cost, and notes what a user's request has written."""

import ipaddress
import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from cachetools import LRUCache
from django.conf import settings
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from shared.base import visits
from shared.changes import version
from shared.services.accounts.authentication import is_known_user
from shared.services.accounts.throttling import client_address
from shared.site.caching import has_credentials
from shared.site.serving.lanes import Lane, lane_of
from shared.web.failures import failure_page


class Allowances:
    """Each address may make `per_minute` requests at once, and earns them back evenly."""

    def __init__(self, per_minute: int) -> None:
        self._interval, self._lock = 60 / per_minute, threading.Lock()
        self._paid_off_at: LRUCache[str, float] = LRUCache(100_000)

    def seconds_to_wait(self, address: str) -> int:
        with self._lock:
            now = time.monotonic()
            debt = max(self._paid_off_at.get(address, now) - now, 0) + self._interval
            if debt <= 60.001:
                self._paid_off_at[address] = now + debt
                return 0
            return math.ceil(debt - 60)


def _network_of(address: str) -> str:
    """One household or office has a whole /64 of IPv6."""
    with suppress(ValueError):
        parsed = ipaddress.IPv6Address(address)
        return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
    return address


class VisitorsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response, self._allowances = get_response, Allowances(settings.COSTLY_PER_MINUTE)

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        with suppress(DatabaseError, InterfaceError):  # the view will meet it too, and say so
            if has_credentials(request) and is_known_user(request):
                visits.current().by = "cataloguer"
        if visits.current().by == "cataloguer":
            return self.get_response(request) if request.method in ("GET", "HEAD") else self._write(request)
        lane = lane_of(request.method or "", request.path_info, request.META.get("QUERY_STRING", ""))
        is_costly = lane in (Lane.COSTLY, Lane.DUMP)
        if is_costly and (
            wait := self._allowances.seconds_to_wait(_network_of(client_address(request) or ""))
        ):
            message = _("Too many costly requests have come from your address. Try again in %(seconds)d s.")
            response = failure_page(request, 429, message % {"seconds": wait})
            response["Retry-After"] = str(wait)
            return response
        return self.get_response(request)

    def _write(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        with suppress(DatabaseError, InterfaceError):
            is_a_write = lane_of("POST", request.path_info, "") is Lane.WRITING
            if is_a_write and response.status_code < 400 and not visits.current().has_logged:
                version.bump()
        return response
