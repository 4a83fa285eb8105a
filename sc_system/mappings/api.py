from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from sc_system.mappings.models import Suggestion
from sc_system.mappings.queries import listing, upkeep
from sc_system.mappings.services import suggestions, survey, works
from sc_system.themata.api.schemas import MappingSchema
from sc_system.themata.models import Scheme, thema_items
from sc_system.themata.queries import addresses
from shared.web.openapi import PAGING, list_schema
from shared.web.resource import Resource
from shared.web.serializers import Input, Text

_SCHEME = OpenApiParameter("scheme", str, description="A scheme's code")


class StatedMappingSchema(MappingSchema):
    """A mapping with the Thema that states it, as the API gives it."""

    thema = serializers.CharField()


class MappingSuggestionSchema(serializers.Serializer):
    """A suggested mapping, as the API gives it."""

    thema = serializers.CharField()
    url = serializers.CharField(help_text="The Thema of another scheme")
    label = serializers.CharField(allow_blank=True)  # type: ignore[assignment]
    works = serializers.IntegerField(help_text="How many Works carry both")
    examples = serializers.ListField(child=serializers.CharField(), help_text="A few of those Works")


class RejectionInput(Input):
    """The request body that rejects a suggested mapping."""

    ignored = ("label", "works", "examples")

    thema = Text(required=True)
    url = Text(required=True)


class Mappings(Resource):
    """Lists the mappings of Themata."""

    item_name = "mapping"

    @extend_schema(parameters=[_SCHEME, *PAGING], responses=list_schema(StatedMappingSchema))
    def get(self, request: Request) -> Response:
        """The mappings stated here. They are written as the `mappings` of a Thema."""

        def represent(page: list[tuple[int, int]]) -> list[dict[str, Any]]:
            urls = addresses.urls({pk for pk, _position in page})
            return [
                {
                    "thema": urls[each.thema_id],
                    **{name: getattr(each, name) for name in thema_items.BLANK_MAPPING},
                }
                for each in listing.mappings_at(page)
            ]

        return self.paged(listing.stated(request.GET), represent)


def _represented(page: list[Suggestion]) -> list[dict[str, Any]]:
    urls = addresses.urls({each.thema_id for each in page})
    return [
        {
            "thema": urls[each.thema_id],
            "url": each.url,
            "label": each.label,
            "works": each.works,
            "examples": [url for url, _title in each.examples],
        }
        for each in page
    ]


class Suggestions(Resource):
    """Lists suggested mappings, and starts a new survey for them."""

    page_takes_posts = True
    item_name = "suggestion"

    @extend_schema(
        parameters=[
            OpenApiParameter("thema_url", str, description="Counts this Thema's Works now"),
            _SCHEME,
            *PAGING,
        ],
        responses=list_schema(MappingSuggestionSchema),
    )
    def get(self, request: Request) -> Response:
        """Mappings suggested by Works, most Works first. Without `thema_url`, from the last count."""
        if not (url := request.GET.get("thema_url")):
            return self.paged(suggestions.waiting(listing.scheme_in(request.GET)), _represented)
        found, failures = works.suggestions_for(addresses.thema_at(url, "thema_url"))
        for error in filter(None, (failure.error for failure in failures)):
            raise error
        return self.paged(found, _represented)

    @extend_schema(request=None, responses={202: None})
    def post(self, request: Request) -> Response:
        """Starts a count over all Works of the linked WE systems."""
        survey.request()
        return Response(status=202)


class Reject(Resource):
    """Rejects a suggested mapping for good."""

    @extend_schema(request=RejectionInput, responses={204: None})
    def post(self, request: Request) -> Response:
        """The pair is never suggested again."""
        values = RejectionInput.read(request.data)
        suggestions.reject(addresses.thema_at(values["thema"], "thema").pk, values["url"])
        return Response(status=204)


class ListedThemaSchema(serializers.Serializer):
    """One Thema of an upkeep list, as the API gives it."""

    url = serializers.CharField()
    term = serializers.CharField(allow_blank=True)
    label = serializers.CharField(allow_blank=True)  # type: ignore[assignment]
    date = serializers.DateTimeField(allow_null=True, help_text="When it was made, or last changed")
    works = serializers.IntegerField(
        allow_null=True, help_text="At the last count of all Works, if there was one"
    )


class Upkeep(Resource):
    """Serves one of a scheme's upkeep lists."""

    page_takes_posts = True
    item_name = "thema"

    @extend_schema(
        parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH, enum=list(upkeep.LISTS)), *PAGING],
        responses=list_schema(ListedThemaSchema),
    )
    def get(self, request: Request, code: str, name: str) -> Response:
        """A scheme's new, changed, withdrawn or unused Themata."""

        def represent(ids: list[int]) -> list[dict[str, Any]]:
            return [
                {
                    "url": line.thema.url,
                    "term": line.thema.notation,
                    "label": line.thema.caption,
                    "date": line.date and line.date.isoformat(),
                    "works": line.works,
                }
                for line in upkeep.lines(name, ids)
            ]

        return self.paged(upkeep.ids(Scheme.find(code=code), name), represent)
