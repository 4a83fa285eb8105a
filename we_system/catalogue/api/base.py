"""The methods that the kinds of entity have in common."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import InputError
from shared.changes.editing import Editor, editing
from shared.web.openapi import IF_MATCH, PAGING, list_schema, wrapped
from shared.web.resource import EntityResource, Resource
from shared.web.serializers import Input
from we_system.catalogue.api import representations
from we_system.catalogue.api.inputs import MergeInput
from we_system.catalogue.api.schemas import CorrectionSchema
from we_system.catalogue.services import attributes, merging, values

AUTHORITY_URI = OpenApiParameter("authority_uri", description="Not with other criteria")


class Kind(EntityResource):
    """Says how the API reads and writes one kind of entity. By itself it serves one with only declared attributes."""

    model: ClassVar[Any]
    body: ClassVar[type[Input]]

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return representations.declared(self.model, ids)

    def prepare(self, given: dict[str, Any], present: Mapping[str, Any]) -> dict[str, Any]:
        """Turns a body into a service's arguments. Other systems are asked here, before the change begins."""
        return given

    def save(self, editor: Editor, entity: Any, given: dict[str, Any]) -> Any:
        return attributes.save(editor, self.model, entity, given)

    def remove(self, editor: Editor, entity: Any) -> None:
        editor.delete(entity)


class Collection(Kind):
    """Lists the entities of one kind, and creates one."""

    def find(self, parameters: Mapping[str, Any]) -> Any:
        raise NotImplementedError

    def get(self, request: Request) -> Response:
        return self.many(self.find(request.GET))

    def post(self, request: Request) -> Response:
        given = self.prepare(self.body.read(request.data), {})
        with editing(self.user_name, "create") as editor:
            entity = self.save(editor, None, given)
        return _naming_the_change(self.one(entity.survivor(), status=201), editor)


class Member(Kind):
    """Serves, edits and deletes one entity."""

    def get(self, request: Request, pk: int) -> Response:
        return self.one(self.model.find(pk=pk))

    def patch(self, request: Request, pk: int) -> Response:
        entity = self.model.find(pk=pk)
        given = self.prepare(self.body.read(request.data, partial=True), next(iter(self.represent([pk])), {}))
        with editing(self.user_name, "edit") as editor:
            self.require_match(entity)
            entity = self.save(editor, self.model.find(pk=pk), given)
        return _naming_the_change(self.one(entity), editor)

    def delete(self, request: Request, pk: int) -> Response:
        with editing(self.user_name, "delete") as editor:
            entity = self.model.find(pk=pk)
            self.require_match(entity)
            self.remove(editor, entity)
        return _naming_the_change(Response(status=204), editor)


class Merge(Resource):
    """Merges one entity into another of its kind."""

    model: ClassVar[Any]
    page_takes_posts = True

    @extend_schema(request=MergeInput, responses=CorrectionSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Merges this record into another. Its URL then answers 301."""
        given = MergeInput.read(request.data)
        with editing(self.user_name, merging.ACTION) as editor:
            into = values.our(self.model, given["into"], "into")
            merging.merge(editor, self.model.find(pk=pk), into)
        return Response({"change": editor.change.url, "url": into.url})


def _naming_the_change(response: Response, editor: Editor) -> Response:
    if editor.change.pk:
        response["Link"] = f'<{editor.change.url}>; rel="http://www.w3.org/ns/prov#wasGeneratedBy"'
    return response


def with_credits_and_pairs(
    given: dict[str, Any], present: Mapping[str, Any], names: str, kind: str
) -> dict[str, Any]:
    """Reads a list and its short form. Where both are sent back, the one that was edited counts."""
    if (
        names in given
        and given[names] != present.get(names)
        and given.get("credits") in (None, present.get("credits"))
    ):
        given["credits"] = [{"name": name} for name in given[names]]
    if "relations" in given:
        if not all(each.keys() >= {"type", kind} for each in given["relations"]):
            raise InputError(
                _("A relation needs both “type” and “%(kind)s”.") % {"kind": kind}, field="relations"
            )
        given["relations"] = [(each["type"], each[kind]) for each in given["relations"]]
    return given


def documented(
    kind: str, schema: type[serializers.Serializer], *filters: OpenApiParameter, listed: Any = None
) -> Callable[[Any], Any]:
    def decorate(view: Any) -> Any:
        one = wrapped(kind, schema)
        if issubclass(view, Collection):
            return extend_schema_view(
                get=extend_schema(parameters=[*filters, *PAGING], responses=listed or list_schema(schema)),
                post=extend_schema(request=view.body, responses={201: one}),
            )(view)
        return extend_schema_view(
            get=extend_schema(parameters=[*filters], responses=one),
            patch=extend_schema(request=view.body, parameters=[IF_MATCH], responses=one),
            delete=extend_schema(parameters=[IF_MATCH], responses={204: None}),
        )(view)

    return decorate
