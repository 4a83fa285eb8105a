from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from sc_system.exchange.queries import quality
from sc_system.exchange.services import copying, quality_reports
from sc_system.exchange.services.exports.formats import FORMATS
from sc_system.themata.api.resources import ONE_THEMA, OfThemata
from sc_system.themata.models import Scheme
from sc_system.themata.queries import addresses
from shared.base.errors import InputError
from shared.web.costly import costly
from shared.web.openapi import PAGING, list_schema
from shared.web.resource import Resource
from shared.web.serializers import Input, Text


class ThemaCopyInput(Input):
    """The request body that copies a Thema from another SC system."""

    source = Text(required=True, help_text="The URL of a Thema in a linked SC system")  # type: ignore[assignment]
    branch = serializers.BooleanField(required=False, help_text="With all its descendants")
    scheme = Text(help_text="The code of the scheme to copy into, new or not")
    broader = Text(help_text="The URL of the Thema to put it under")


class Copy(OfThemata):
    """Copies a Thema or a branch from a linked SC system."""

    page_takes_posts = True

    @extend_schema(request=ThemaCopyInput, responses={201: ONE_THEMA})
    def post(self, request: Request) -> Response:
        """Copies a Thema or a branch, keeping its source. Copying again updates the copy."""
        thema, _change = copying.copy(self.user_name, **ThemaCopyInput.read(request.data))
        return self.one(thema, status=201)


@costly
class Export(Resource):
    """Serves a whole scheme as a file."""

    serves_one_format = True

    @extend_schema(
        parameters=[OpenApiParameter("format", str, enum=list(FORMATS), default="skos")],
        responses={(200, each.media_type): OpenApiTypes.ANY for each in FORMATS.values()},
    )
    def get(self, request: Request, code: str) -> StreamingHttpResponse:
        """The whole scheme as a file. The SKOS formats hold every statement of its source."""
        scheme, chosen = Scheme.find(code=code), FORMATS.get(request.GET.get("format", "skos"))
        if chosen is None:
            raise InputError(
                _("The formats are: %(formats)s") % {"formats": ", ".join(FORMATS)}, field="format"
            )
        return StreamingHttpResponse(
            chosen.write([scheme]),
            content_type=f"{chosen.media_type}; charset=utf-8",
            headers={"Content-Disposition": f'attachment; filename="{scheme.code}.{chosen.extension}"'},
        )


class FaultSchema(serializers.Serializer):
    """One fault of a quality report, as the API gives it."""

    kind = serializers.ChoiceField(list(quality.KINDS))
    themata = serializers.ListField(child=serializers.CharField())
    value = serializers.CharField(allow_blank=True, help_text="The missing parent, or the notation or label")


@costly
class Quality(Resource):
    """Serves a scheme's quality report."""

    item_name = "fault"

    @extend_schema(parameters=PAGING, responses=list_schema(FaultSchema))
    def get(self, request: Request, code: str) -> Response:
        """Cycles, dangling parents, duplicate notations and labels, missing labels, and breaches of SKOS."""

        def represent(faults: list[quality.Fault]) -> list[dict[str, object]]:
            urls = addresses.urls({pk for fault in faults for pk in fault.themata})
            return [
                {"kind": f.kind, "themata": [urls[pk] for pk in f.themata], "value": f.value} for f in faults
            ]

        return self.paged(quality_reports.findings(Scheme.find(code=code)).faults, represent)
