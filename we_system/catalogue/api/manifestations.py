from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import Conflict, NotFound
from shared.changes.editing import Editor
from shared.web.openapi import wrapped
from we_system.catalogue.api import base, representations
from we_system.catalogue.api.inputs import ManifestationInput
from we_system.catalogue.api.schemas import ManifestationSchema
from we_system.catalogue.models import Expression, Manifestation
from we_system.catalogue.pages import corrections
from we_system.catalogue.pages import manifestations as pages
from we_system.catalogue.services import descriptions, manifestations, values
from we_system.catalogue.services.searching import find_manifestations


class ManifestationKind(base.Kind):
    """Says how the API reads and writes Manifestations."""

    model, body = Manifestation, ManifestationInput

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return representations.manifestations(ids)

    def prepare(self, given: dict[str, Any], present: Mapping[str, Any]) -> dict[str, Any]:
        if "manifestation_url" in given:
            (given["book"],) = descriptions.look_up([given["manifestation_url"]])
        return given

    def save(self, editor: Editor, entity: Manifestation | None, given: dict[str, Any]) -> Manifestation:
        if entity is None and descriptions.known_id(given["book"].urls):
            raise Conflict(_("This Manifestation is already linked."), field="manifestation_url")
        manifestation = entity or manifestations.link_for(editor, given["book"])
        if "expressions" in given:
            ids = [values.our(Expression, url, "expressions").pk for url in given["expressions"]]
            manifestations.set_contents(editor, manifestation, ids)
        if "credits" in given:
            manifestations.set_credits(editor, manifestation, given["credits"])
        if "other_urls" in given:
            manifestations.set_other_urls(editor, manifestation, given["other_urls"])
        if entity and "book" in given:
            return manifestations.relink(editor, manifestation, given["book"].urls[0])
        return manifestation

    def remove(self, editor: Editor, entity: Manifestation) -> None:
        manifestations.delete_link(editor, entity)


@base.documented(
    "manifestation",
    ManifestationSchema,
    OpenApiParameter("query"),
    OpenApiParameter("isbn", description="Of 10 or 13 digits. Several books may have one ISBN"),
    OpenApiParameter("record", description="The number of the book, or of any copy, in the library's system"),
    OpenApiParameter("source", description="The system that `record` belongs to. Any, if it is left out"),
    OpenApiParameter("url", description="A hub URL. The answer is then that one record, or 404"),
)
class Manifestations(ManifestationKind, base.Collection):
    """Lists or looks up Manifestations, and links one."""

    page = pages.list_page

    def find(self, parameters: Mapping[str, Any]) -> Any:
        return find_manifestations(parameters)

    def get(self, request: Request) -> Response:
        if not request.GET.get("url"):
            return super().get(request)
        pk = descriptions.find_id(request.GET["url"])
        if pk is None:
            raise NotFound(_("No Work has been recorded for this book yet."))
        return self.one(Manifestation.find(pk=pk))


@base.documented("manifestation", ManifestationSchema)
class OneManifestation(ManifestationKind, base.Member):
    """Serves, edits and deletes one Manifestation."""

    page = pages.manifestation_page


class ServedBook(ManifestationKind):
    """Serves a book that has no URL but the one that this system gives it."""

    page = pages.served_book_page

    @extend_schema(responses=wrapped("manifestation", ManifestationSchema))
    def get(self, request: Request, name: str) -> Response:
        """A book that has no page at a hub or in an OPAC, as its file describes it."""
        return self.one(descriptions.served_book(name))


class MergeManifestation(base.Merge):
    """Merges one Manifestation into another."""

    model, page = Manifestation, corrections.merge_manifestations_page
