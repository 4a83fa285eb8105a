import logging
from collections.abc import Callable

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from shared.base.errors import HikobaeError, Moved, is_for_a_full_disk
from shared.web.failures import database_down, failure_page, moved

logger = logging.getLogger(__name__)


class _Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response


class PublicReadingMiddleware(_Middleware):
    """Lets a page on any origin read. Browsers send no cookies under a wildcard origin."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.method == "OPTIONS" and "Access-Control-Request-Method" in request.headers:
            response = HttpResponse(status=204)
            response["Access-Control-Allow-Methods"] = "GET, POST, PATCH, DELETE"
            response["Access-Control-Allow-Headers"] = "Accept, Authorization, Content-Type, If-Match"
        else:
            response = self.get_response(request)
        response["Access-Control-Allow-Origin"] = "*"
        response["Access-Control-Expose-Headers"] = "ETag, Link, Location"
        return response


class FailureMiddleware(_Middleware):
    """Turns the project's errors, a full disk and a lost database into responses."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        # PostgreSQL cannot even compare with a NUL.
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return failure_page(request, 400, _("The address holds a NUL character."))
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Moved):
            return moved(request, error)
        if isinstance(error, HikobaeError):
            return failure_page(request, error.status, str(error))
        if isinstance(error, RequestDataTooBig | TooManyFieldsSent):
            return failure_page(request, 413, _("The form is too large."))
        if is_for_a_full_disk(error):
            logger.error("The disk is full")
            return failure_page(
                request, 507, _("The server's disk is full, so this was not saved. Please tell the library.")
            )
        if isinstance(error, OperationalError | InterfaceError):
            logger.error("The database failed: %s", " ".join(str(error).split()))
            return database_down(request)
        return None
