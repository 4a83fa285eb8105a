"""`/themata` and `/schemes` as data. Browsers get the pages of sc_system.browse at the same URLs."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from sc_system.themata.api.schemas import SchemeInput, SchemeSchema, ThemaInput, ThemaSchema
from sc_system.themata.models import Scheme, Thema
from sc_system.themata.queries import addresses, listing, locating, representation
from sc_system.themata.services import scheme_editing, thema_editing
from shared.base.errors import InputError
from shared.changes.editing import editing
from shared.web.openapi import IF_MATCH, PAGING, list_schema, wrapped
from shared.web.resource import EntityResource

ONE_THEMA, ONE_SCHEME = wrapped("thema", ThemaSchema), wrapped("scheme", SchemeSchema)
_FILTERS = [OpenApiParameter(name, str, description=text) for name, text in listing.PARAMETERS.items()]
_LED_ON = OpenApiResponse(description="To the Thema with this notation, or a built number's nearest class")


class OfThemata(EntityResource):
    """The base of the resources that serve Themata."""

    model = Thema

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return representation.themata(ids)


def _scheme_for(values: dict[str, Any]) -> Scheme:
    if code := values.get("scheme") or values.get("nomen", {}).get("scheme"):
        return addresses.scheme_coded(code)
    if values.get("broader"):
        return addresses.thema_at(values["broader"][0], "broader").scheme
    if first := Scheme.objects.active().order_by("pk").first():
        return first
    raise InputError(_("Make or import a scheme first."), field="scheme")


class Themata(OfThemata):
    """Searches or lists Themata, and creates one."""

    @extend_schema(parameters=[*_FILTERS, *PAGING], responses=list_schema(ThemaSchema))
    def get(self, request: Request) -> Response:
        """Searches or lists Themata."""
        return self.many(listing.matching_ids(request.GET))

    @extend_schema(request=ThemaInput, responses={201: ONE_THEMA})
    def post(self, request: Request) -> Response:
        """Makes a Thema, a collection, or a stand-in for a Thema that lives elsewhere."""
        values = ThemaInput.read(request.data)
        with editing(self.user_name, "create") as editor:
            thema = thema_editing.create_thema(editor, _scheme_for(values), values)
        return self.one(thema, status=201)


class OneThema(OfThemata):
    """Serves, edits and deletes one Thema."""

    @extend_schema(responses={200: ONE_THEMA, 302: _LED_ON})
    def get(self, request: Request, name: str, code: str | None = None) -> HttpResponse:
        """One Thema. `name` is its notation, if it has one."""
        thema, is_own = locating.locate(name, code)
        return self.one(thema) if is_own else redirect(locating.led_to(thema, name, self.suffix))

    @extend_schema(request=ThemaInput, parameters=[IF_MATCH], responses=ONE_THEMA)
    def patch(self, request: Request, name: str, code: str | None = None) -> Response:
        """Changes the fields given. A list is replaced whole, and a new `broader` moves the branch."""
        thema, values = locating.own_thema(name, code), ThemaInput.read(request.data, partial=True)
        with editing(self.user_name, "edit") as editor:
            self.require_match(thema)
            thema_editing.update_thema(editor, thema, values)
        return self.one(thema)

    @extend_schema(parameters=[IF_MATCH], responses={204: None})
    def delete(self, request: Request, name: str, code: str | None = None) -> Response:
        """Deletes a Thema that has no narrower ones. Its URL then answers 410."""
        thema = locating.own_thema(name, code)
        with editing(self.user_name, "delete") as editor:
            self.require_match(thema)
            thema_editing.delete_thema(editor, thema)
        return Response(status=204)


class _OfSchemes(EntityResource):
    model = Scheme

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return representation.schemes(ids)


class Schemes(_OfSchemes):
    """Lists the schemes, and creates one."""

    @extend_schema(parameters=PAGING, responses=list_schema(SchemeSchema))
    def get(self, request: Request) -> Response:
        """Lists the schemes, oldest first."""
        return self.many(Scheme.objects.active().order_by("pk").values_list("pk", flat=True))

    @extend_schema(request=SchemeInput, responses={201: ONE_SCHEME})
    def post(self, request: Request) -> Response:
        """Makes an empty scheme."""
        values = SchemeInput.read(request.data)
        with editing(self.user_name, "create") as editor:
            scheme = scheme_editing.create_scheme(editor, values)
        return self.one(scheme, status=201)


class OneScheme(_OfSchemes):
    """Serves, edits and deletes one scheme."""

    @extend_schema(responses=ONE_SCHEME)
    def get(self, request: Request, code: str) -> Response:
        """One scheme."""
        return self.one(Scheme.find(code=code))

    @extend_schema(request=SchemeInput, parameters=[IF_MATCH], responses=ONE_SCHEME)
    def patch(self, request: Request, code: str) -> Response:
        """Changes its title or description."""
        scheme, values = Scheme.find(code=code), SchemeInput.read(request.data, partial=True)
        with editing(self.user_name, "edit") as editor:
            self.require_match(scheme)
            scheme_editing.update_scheme(editor, scheme, values)
        return self.one(scheme)

    @extend_schema(parameters=[IF_MATCH], responses={204: None})
    def delete(self, request: Request, code: str) -> Response:
        """Deletes a scheme that has no Themata."""
        scheme = Scheme.find(code=code)
        with editing(self.user_name, "delete") as editor:
            self.require_match(scheme)
            scheme_editing.delete_scheme(editor, scheme)
        return Response(status=204)
