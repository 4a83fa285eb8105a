"""The OpenAPI description, made from the views."""

from functools import cache
from typing import Any

from django.conf import settings
from drf_spectacular.authentication import TokenScheme
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, inline_serializer
from rest_framework import serializers

from shared.web.paging import API_PAGE_SIZE, MAX_PAGE_SIZE
from shared.web.serializers import Input

PAGING = [
    OpenApiParameter("page", {"type": "integer", "minimum": 1}),
    OpenApiParameter(
        "per_page", {"type": "integer", "minimum": 1, "maximum": MAX_PAGE_SIZE, "default": API_PAGE_SIZE}
    ),
]
IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="An ETag. 412 if it is out of date"
)
_FAILURE = {
    "type": "object",
    "required": ["detail"],
    "properties": {"detail": {"type": "string"}, "errors": {"type": "array", "items": {"type": "object"}}},
}
_TEXT = {"schema": {"type": "string"}}
_NOT_JSON_SHAPED = {"application/xml": {}, "text/turtle": _TEXT, "application/ld+json": {}}


class HashedTokenScheme(TokenScheme):
    """Describes token authentication in the OpenAPI description."""

    target_class = "shared.services.accounts.authentication.TokenAuthentication"


class Schema(AutoSchema):
    """Describes the project's resources in the OpenAPI description."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        responses = operation["responses"]
        for response in responses.values():
            content = response.get("content", {})
            content.update({kind: shape for kind, shape in _NOT_JSON_SHAPED.items() if kind in content})
        failure = {"application/json": {"schema": _FAILURE}, "application/xml": {}, "text/html": {}}
        responses["4XX"] = {"description": "Refused, and nothing was changed", "content": failure}
        responses["502"] = {"description": "A linked system did not answer", "content": failure}
        responses["503"] = {"description": "The search server did not answer", "content": failure}
        if self.method == "GET":
            responses.setdefault("301", {"description": "The record has been merged into another"})
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        if direction == "request" and isinstance(serializer, Input):
            ignored = {name: {"description": "Ignored"} for name in serializer.ignored}
            schema |= {"properties": ignored | schema.get("properties", {}), "additionalProperties": False}
        return schema

    def get_operation_id(self) -> str:
        is_list = self.method == "GET" and not self.path.endswith("}")
        return super().get_operation_id().replace("retrieve", "list" if is_list else "retrieve")


def without_suffixed_routes(endpoints: list[Any]) -> list[Any]:
    return [endpoint for endpoint in endpoints if "{suffix}" not in endpoint[0]]


@cache
def wrapped(kind: str, schema: type[serializers.Serializer]) -> serializers.Serializer:
    return inline_serializer(f"One{kind.title()}", {kind: schema()})


@cache
def list_schema(schema: type[serializers.Serializer]) -> serializers.Serializer:
    fields: dict[str, Any] = {
        "count": serializers.IntegerField(),
        "next": serializers.CharField(allow_null=True),
        "previous": serializers.CharField(allow_null=True),
        "results": schema(many=True),
    }
    return inline_serializer(f"{schema.__name__.removesuffix('Schema')}List", fields)


def description(title: str) -> dict[str, Any]:
    spec = SchemaGenerator().get_schema(public=True)
    spec["info"] |= {
        "title": title,
        "description": "A resource answers by `Accept`, or by the suffix .json, .xml, .ttl or .jsonld.",
    }
    return spec | {"servers": [{"url": settings.BASE_URL}]}
