from typing import Any

from django.conf import settings
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pyoxigraph import NamedNode
from rest_framework.request import Request
from rest_framework.response import Response

from mi_hub_stub.descriptions.api.cinii import description as cinii
from mi_hub_stub.descriptions.api.cinii.renderers import JsonLdRenderer, RdfXmlRenderer
from mi_hub_stub.descriptions.api.serializers import DescriptionInput, DescriptionSchema, MergeInput
from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.pages import editing_pages, reading
from mi_hub_stub.descriptions.queries import fields, searching
from mi_hub_stub.descriptions.queries.area_layout import WITHOUT_A_PROFILE
from mi_hub_stub.descriptions.services import describing, library_profile
from mi_hub_stub.profiles.built_in import built_in
from mi_hub_stub.profiles.sources import graphs
from shared.base.errors import Moved
from shared.changes.editing import editing
from shared.services.history.views import ChangeMadeSchema
from shared.web import renderers
from shared.web.openapi import IF_MATCH, PAGING, list_schema, wrapped
from shared.web.resource import EntityResource, Resource

ONE = wrapped("description", DescriptionSchema)


class DescriptionResource(EntityResource):
    """The base of the resources that serve descriptions."""

    model = Description

    def represent(self, ids: Any) -> list[dict[str, Any]]:
        return [fields.shown(description) for description in searching.in_order(ids)]


class Descriptions(DescriptionResource):
    """Lists descriptions, and creates one."""

    page = reading.search_page

    @extend_schema(
        parameters=[OpenApiParameter("query", str), *PAGING], responses=list_schema(DescriptionSchema)
    )
    def get(self, request: Request) -> Response:
        """Lists or searches the descriptions."""
        return self.many(searching.find(request.GET.get("query", "")))

    @extend_schema(request=DescriptionInput, responses={201: ONE})
    def post(self, request: Request) -> Response:
        """Describes a book."""
        given = DescriptionInput.read(request.data)
        with editing(self.user_name, "create") as editor:
            description = describing.create(editor, given)
        return self.one(description, 201)


class Book(DescriptionResource):
    """Serves, edits and deletes one book's description."""

    renderer_classes = (*Resource.renderer_classes, JsonLdRenderer, RdfXmlRenderer, renderers.TurtleRenderer)

    @extend_schema(
        responses={
            (200, "application/json"): OpenApiTypes.OBJECT,
            (200, JsonLdRenderer.media_type): OpenApiTypes.OBJECT,
            (200, RdfXmlRenderer.media_type): OpenApiTypes.STR,
            (200, "application/xml"): ONE,
            (200, "text/turtle"): OpenApiTypes.STR,
        }
    )
    def get(self, request: Request, ncid: str) -> Response:
        """The book as CiNii Books serves it: JSON-LD with the suffix .json, RDF/XML with .rdf."""
        description = Description.find(ncid=ncid)
        form = request.accepted_renderer.format
        if form in ("xml", "ttl"):
            return self.one(description)
        data = cinii.rdf_xml(description) if form == "rdf" else cinii.json_ld(description)
        return Response(data, headers={"ETag": f'"{description.last_change}"'})

    @extend_schema(
        request=DescriptionInput,
        parameters=[IF_MATCH],
        responses={(200, "application/json"): ONE, (200, "application/xml"): ONE},
    )
    def patch(self, request: Request, ncid: str) -> Response:
        """Changes the fields that are given."""
        description, given = Description.find(ncid=ncid), DescriptionInput.read(request.data)
        with editing(self.user_name, "edit") as editor:
            self.require_match(description)
            describing.edit(editor, description, given)
        return self.one(description)

    @extend_schema(parameters=[IF_MATCH], responses={204: None})
    def delete(self, request: Request, ncid: str) -> Response:
        """Deletes the description. Its URL answers 410 from then on."""
        description = Description.find(ncid=ncid)
        with editing(self.user_name, "delete") as editor:
            self.require_match(description)
            editor.delete(description)
        return Response(status=204)


class BookInRdfXml(Book):
    """Serves one book's description as RDF/XML, read only."""

    http_method_names = ["get", "head", "options"]
    schema = None


class Described(DescriptionResource):
    """Serves all that is stored of one description."""

    @extend_schema(operation_id="ncid_description_retrieve", responses=ONE)
    def get(self, request: Request, ncid: str) -> Response:
        """The fields that can be written. In RDF, the areas and elements in the profile's terms."""
        try:
            description = Description.find(ncid=ncid)
        except Moved as moved:
            raise Moved(f"{moved.url}/description") from None
        if not isinstance(request.accepted_renderer, renderers.RdfRenderer):
            return self.one(description)
        profile = library_profile.chosen() or built_in(WITHOUT_A_PROFILE)
        areas = library_profile.as_checked(description, profile)
        return Response(
            list(graphs.triples(NamedNode(description.url), areas, profile.root, settings.BASE_URL))
        )


class Merge(Resource):
    """Merges one description into another."""

    page = editing_pages.merge_page
    page_takes_posts = True

    @extend_schema(request=MergeInput, responses=ChangeMadeSchema)
    def post(self, request: Request, ncid: str) -> Response:
        """Merges a duplicate into another description. Its URL answers 301 from then on."""
        description, given = Description.find(ncid=ncid), MergeInput.read(request.data)
        with editing(self.user_name, "merge") as editor:
            describing.merge(editor, description, given["into"])
        return Response({"change": editor.change.url})
