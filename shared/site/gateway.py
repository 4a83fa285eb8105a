"""A library has one port, its WE system's. What lies under /subjects is passed on to its SC system."""

import http.client
import string
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from urllib.parse import quote, urlsplit
from wsgiref.util import is_hop_by_hop

from django.conf import settings
from django.contrib.auth import logout
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect, StreamingHttpResponse
from django.shortcuts import redirect
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext as _

from shared.base.instance import ENGINE_PATH, SC_PATH
from shared.services.accounts.throttling import client_address
from shared.services.accounts.vouching import vouched_headers
from shared.site.throttling import ConcurrencyThrottle, too_busy
from shared.web.downloads import spooled
from shared.web.failures import failure_page

TIMEOUT_SECONDS = 900  # the SC system imports an uploaded scheme before it answers.
_CHUNK = 64 * 1024
_PAGES_OF_USERS = ("/sign-in", "/account", "/users")


class GatewayMiddleware:
    """Proxies requests under /subjects to the library's SC system, and tells it who the user is."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        local_url = settings.ROUTES.get(settings.BASE_URL + SC_PATH)
        if not settings.LIBRARY_KEY or not local_url:
            raise MiddlewareNotUsed
        self.get_response, self._address = get_response, urlsplit(local_url).netloc
        # Some threads stay free for the catalogue, which the SC system may be asking while these wait for it.
        spare = settings.WEB_THREADS // 4
        self._throttle = ConcurrencyThrottle(
            running=settings.WEB_THREADS - spare, waiting=spare, wait_seconds=2
        )

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.path_info == ENGINE_PATH:  # as /status links to it
            return redirect("sparql")
        if not f"{request.path_info}/".startswith(f"{SC_PATH}/"):
            return self.get_response(request)
        path = request.path_info.removeprefix(SC_PATH)
        if path in _PAGES_OF_USERS:
            # 307, so that a form that was sent there is sent again.
            ours = (settings.FORCE_SCRIPT_NAME or "") + path + _query(request)
            return HttpResponseRedirect(ours, preserve_request=True)
        try:
            with self._throttle.slot() as may_run:
                response = spooled(self._passed_on(request)) if may_run else too_busy(request)
        except (OSError, http.client.HTTPException):
            return failure_page(request, 502, _("The SC system is not answering. Try again in a moment."))
        # The SC system has checked that the form is its own.
        if path == "/sign-out" and request.method == "POST" and response.status_code == 302:
            logout(request)
        return response

    def _passed_on(self, request: HttpRequest) -> StreamingHttpResponse:
        headers = {name: value for name, value in request.headers.items() if not is_hop_by_hop(name)}
        headers |= vouched_headers(request)
        headers |= {
            "X-Forwarded-For": client_address(request) or "",
            "X-Forwarded-Proto": request.scheme or "",
        }
        headers["Expect"] = ""  # has been answered
        connection = http.client.HTTPConnection(self._address, timeout=TIMEOUT_SECONDS)
        body = iter(lambda: request.read(_CHUNK), b"") if headers.get("Content-Length") else None
        # It may refuse a large upload before it has read it, and its answer says why.
        with suppress(BrokenPipeError, ConnectionResetError):
            connection.request(
                request.method or "GET",
                escape_uri_path(request.path) + _query(request),
                body,
                {name: value for name, value in headers.items() if value},
            )
        reply = connection.getresponse()
        response = StreamingHttpResponse(_chunks(connection, reply), status=reply.status)
        del response["Content-Type"]
        for name, value in reply.getheaders():
            if name.lower() == "set-cookie":
                response.cookies.load(value)
            elif not is_hop_by_hop(name) and name.lower() not in ("date", "server"):
                response[name] = value
        return response


def _query(request: HttpRequest) -> str:
    query = request.META.get("QUERY_STRING", "").encode("latin-1")  # as WSGI holds its bytes
    return f"?{quote(query, safe=string.punctuation)}" if query else ""


def _chunks(connection: http.client.HTTPConnection, reply: http.client.HTTPResponse) -> Iterator[bytes]:
    with closing(connection):
        while chunk := reply.read1(_CHUNK):
            yield chunk
