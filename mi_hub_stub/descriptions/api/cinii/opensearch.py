"""/books/opensearch/search"""

from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from lxml import etree
from rest_framework.request import Request

from mi_hub_stub.descriptions.api.cinii import results, striping
from mi_hub_stub.descriptions.api.cinii.renderers import xml_bytes
from mi_hub_stub.descriptions.queries import searching
from shared.base.errors import InputError
from shared.changes.registry import registry
from shared.web.paging import whole_number
from shared.web.resource import Resource

CONDITIONS = ("q", "title", "author", "isbn", "ncid")
FORMATS = ("atom", "rss", "json", "html")
DEFAULT_COUNT, MAX_COUNT = 20, 200


class OpenSearch(Resource):
    """Searches the descriptions, with the parameters and formats of CiNii Books' OpenSearch."""

    serves_one_format = True

    @extend_schema(
        operation_id="opensearch",
        parameters=[
            *(OpenApiParameter(name, str) for name in CONDITIONS),
            OpenApiParameter("format", str, enum=FORMATS, default="atom"),
            OpenApiParameter("count", {"type": "integer", "minimum": 1, "default": DEFAULT_COUNT}),
            OpenApiParameter("p", {"type": "integer", "minimum": 1, "default": 1}),
        ],
        responses={
            (200, "application/atom+xml"): OpenApiTypes.STR,
            (200, "application/rss+xml"): OpenApiTypes.STR,
            (200, "application/json"): OpenApiTypes.OBJECT,
            302: None,
            (400, "text/xml"): OpenApiTypes.STR,
        },
    )
    def get(self, request: Request) -> HttpResponse:
        """Searches as CiNii Books does. It needs at least one of q, title, author, isbn and ncid."""
        try:
            return self._answer(request)
        except InputError as error:
            refusal = etree.Element("error")
            striping.add_properties(refusal, {"code": "400", "reason": "Bad Request", "detail": str(error)})
            return HttpResponse(xml_bytes(refusal), "text/xml; charset=utf-8", 400)

    def _answer(self, request: Request) -> HttpResponse:
        form = request.GET.get("format") or "atom"
        if form not in FORMATS:
            raise InputError(f"format must be one of {', '.join(FORMATS)}")
        given = {name: value for name in CONDITIONS if (value := request.GET.get(name, "").strip())}
        if not given:
            raise InputError(f"Required Parameter is Empty: give one of {', '.join(CONDITIONS)}")
        count = min(whole_number(request, "count", DEFAULT_COUNT), MAX_COUNT)
        page = whole_number(request, "p", 1)
        conditions = {name.replace("q", "query"): value for name, value in given.items()}
        if form == "html":
            return redirect(
                f"{reverse('descriptions')}?{urlencode(conditions | {'page': page, 'per_page': count})}"
            )
        hits, start = searching.find(**conditions), (page - 1) * count
        name = registry().name
        found = results.Results(
            url=f"{settings.BASE_URL}{request.path_info}?{request.GET.urlencode()}",
            title=f"{name} OpenSearch - {' '.join(given.values())}",
            total=len(hits),
            start=start,
            books=searching.in_order(hits[start : start + count]),
        )
        if form == "json":
            return JsonResponse(results.json_ld(found), json_dumps_params={"ensure_ascii": False})
        document = results.rss(found) if form == "rss" else results.atom(found, name)
        return HttpResponse(xml_bytes(document), f"application/{form}+xml; charset=utf-8")
