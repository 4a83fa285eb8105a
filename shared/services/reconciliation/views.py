"""The routes under `/reconcile`. They only read, so they need no token, even by POST."""

from collections.abc import Mapping
from typing import Any, cast

from csp.decorators import csp_replace
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.templatetags.static import static
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.utils.translation import get_language
from django.views.decorators.clickjacking import xframe_options_exempt
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import InputError, NotFound
from shared.services.reconciliation import answers, queries
from shared.services.reconciliation.matcher import Described, Matcher
from shared.web.costly import costly
from shared.web.paging import whole_number
from shared.web.renderers import JsonRenderer
from shared.web.resource import Resource

_PREVIEW = """<!doctype html>
<html lang="{language}"><meta charset="utf-8"><title>{name}</title><link rel="stylesheet" href="{style}">
<main><h1 class="lead"><a href="{url}" target="_blank">{name}</a></h1><p class="muted">{description}</p></main>
</html>"""


class ReconciliationInput(serializers.Serializer):
    """The request body of the reconciliation API."""

    queries = serializers.CharField(required=False, help_text="A batch of queries, in JSON")
    extend = serializers.CharField(required=False, help_text="A data extension query, in JSON")


@costly
class _Endpoint(Resource):
    authentication_classes = ()
    permission_classes = ()
    renderer_classes = (JsonRenderer,)
    parser_classes = (parsers.FormParser, parsers.MultiPartParser)  # type: ignore[assignment]
    serves_one_format = True
    matcher = cast(Matcher, None)  # given to as_view()


class Service(_Endpoint):
    """Serves the manifest, and answers queries and requests for data extension."""

    @extend_schema(parameters=[ReconciliationInput], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """The Reconciliation Service API 0.2. With no parameter, its manifest."""
        return Response(
            self._answer(request.GET)
            if request.GET.keys() & {"queries", "extend"}
            else answers.manifest(self.matcher)
        )

    @extend_schema(request=ReconciliationInput, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        """Answers a batch of reconciliation queries, or a data extension query."""
        return Response(self._answer(request.POST))

    def _answer(self, given: Mapping[str, Any]) -> dict[str, Any]:
        if "queries" in given:
            return answers.results(self.matcher, queries.read_batch(given["queries"]))
        if "extend" in given:
            return answers.extension(self.matcher, *queries.read_extension(given["extend"]))
        raise InputError("Send a form with `queries` or `extend`.")


class Suggest(_Endpoint):
    """Suggests entities, types or properties as the user types."""

    @extend_schema(
        parameters=[
            OpenApiParameter("service", str, OpenApiParameter.PATH, enum=answers.SUGGEST_SERVICES),
            OpenApiParameter("prefix", str),
            OpenApiParameter("cursor", {"type": "integer", "minimum": 0}),
        ],
        responses=OpenApiTypes.OBJECT,
    )
    def get(self, request: Request, service: str) -> Response:
        """Completes the name of an entity, a type or a property."""
        if service not in answers.SUGGEST_SERVICES:
            raise NotFound(f"There are suggestions for: {', '.join(answers.SUGGEST_SERVICES)}.")
        cursor = 0 if request.GET.get("cursor", "") in ("", "0") else whole_number(request, "cursor", 0)
        return Response(answers.suggestions(self.matcher, service, request.GET.get("prefix", ""), cursor))


class Properties(_Endpoint):
    """Lists the properties that can be fetched for a type."""

    @extend_schema(
        parameters=[
            OpenApiParameter("type", str),
            OpenApiParameter("limit", {"type": "integer", "minimum": 1}),
        ],
        responses=OpenApiTypes.OBJECT,
    )
    def get(self, request: Request) -> Response:
        """The properties that data extension can fetch."""
        limit = whole_number(request, "limit", 1) if request.GET.get("limit") else None
        return Response(answers.proposal(self.matcher, request.GET.get("type", ""), limit))


def _entity(request: HttpRequest, matcher: Matcher) -> Described:
    entity = matcher.describe(request.GET.get("id", ""))
    if entity is None:
        raise NotFound("No entity has this id.")
    return entity


@costly
def view(request: HttpRequest, matcher: Matcher) -> HttpResponse:
    return HttpResponseRedirect(matcher.identifier_space + _entity(request, matcher).id)


# OpenRefine shows it in a frame. It holds no form, so there is nothing to trick anyone into clicking.
@xframe_options_exempt
@csp_replace({"frame-ancestors": ["*"]})  # type: ignore[arg-type]
@costly
def preview(request: HttpRequest, matcher: Matcher) -> HttpResponse:
    entity = _entity(request, matcher)
    shown = {
        "name": entity.name,
        "description": entity.description,
        "url": matcher.identifier_space + entity.id,
    }
    return HttpResponse(format_html(_PREVIEW, language=get_language(), style=static("web/site.css"), **shown))


def routes(matcher: Matcher) -> list[URLPattern]:
    return [
        path("reconcile", Service.as_view(matcher=matcher), name="reconcile"),
        path("reconcile/suggest/<slug:service>", Suggest.as_view(matcher=matcher)),
        path("reconcile/properties", Properties.as_view(matcher=matcher)),
        path("reconcile/view", view, {"matcher": matcher}),
        path("reconcile/preview", preview, {"matcher": matcher}),
    ]
