"""How a failure is shown: as a page, or as {"detail", "errors"}."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import exception_handler

from shared.base.errors import HikobaeError, Moved
from shared.web import renderers


def failure_page(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.get_preferred_type(["text/html", "application/json"]) != "text/html":
        return JsonResponse({"detail": message}, status=status)
    headings = {
        403: _("Not allowed"),
        404: _("Not found"),
        409: _("Nothing was changed"),
        410: _("Deleted"),
        412: _("Nothing was changed"),
    }
    heading = headings.get(status, _("That did not work"))
    return render(request, "web/failure.html", {"heading": heading, "message": message}, status=status)


def database_down(request: HttpRequest) -> HttpResponse:
    # Not failure_page, whose frame reads the database.
    if request.get_preferred_type(["application/json", "text/html"]) == "text/html":
        return HttpResponse(render_to_string("500.html"), status=503)
    return JsonResponse({"detail": "The database is not answering."}, status=503)


def moved(request: HttpRequest, error: Moved, suffix: str | None = None) -> HttpResponse:
    if request.method in ("GET", "HEAD"):
        return HttpResponsePermanentRedirect(error.url + (f".{suffix}" if suffix else ""))
    # A write is not redirected: it would change a record that its sender has not seen.
    message = _("This record has been merged into %(url)s") % {"url": error.url}
    return (
        Response({"detail": message}, status=409)
        if isinstance(request, Request)
        else failure_page(request, 409, message)
    )


def _messages(detail: Any, field: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for name, part in detail.items():
            yield from _messages(part, f"{field}.{name}" if field else str(name))
    elif isinstance(detail, list):
        for part in detail:
            yield from _messages(part, field)
    else:
        yield field or "body", str(detail)


def api_failure(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    request = context["request"]
    if isinstance(getattr(request, "accepted_renderer", None), renderers.RdfRenderer):
        request.accepted_renderer, request.accepted_media_type = renderers.JsonRenderer(), "application/json"
    if isinstance(error, Moved):
        return moved(request, error, context["view"].suffix)
    if isinstance(error, HikobaeError):
        fields = {"errors": [{"field": error.field, "message": str(error)}]} if error.field else {}
        return Response({"detail": str(error), **fields}, status=error.status)
    if isinstance(error, exceptions.ValidationError):
        errors = [{"field": field, "message": message} for field, message in _messages(error.detail)]
        detail = " ".join(f"{each['field']}: {each['message']}" for each in errors[:10])
        return Response({"detail": detail, "errors": errors}, status=400)
    return exception_handler(error, context)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    # Plain, because it may come before the middleware that pages need.
    return JsonResponse({"detail": f"The request was refused: {type(exception).__name__}"}, status=400)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return failure_page(request, 404, _("There is nothing at this address."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return failure_page(request, 403, str(exception))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return failure_page(request, 403, _("The form has expired. Go back, reload the page and send it again."))
