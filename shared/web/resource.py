"""One URL for each thing, answering as a page or as data by `Accept` or by suffix."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern, path, register_converter
from django.urls.converters import StringConverter
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_protect
from rest_framework import exceptions, parsers
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from shared.base.errors import Stale
from shared.changes.models import Entity
from shared.changes.registry import registry
from shared.web import renderers
from shared.web.paging import API_PAGE_SIZE, listing, page_of
from shared.web.parsers import JsonParser, TextXmlParser, XmlParser, refuse_large_body

_HTML = "text/html"
_FORM_TYPES = ("application/x-www-form-urlencoded", "multipart/form-data")


class Suffix(StringConverter):
    """Matches the suffix of a path that names a format."""

    regex = "json|xml|ttl|jsonld"


register_converter(Suffix, "suffix")


def routes(
    route: str, view: type["Resource"], name: str, page: Callable[..., HttpResponse] | None = None
) -> list[URLPattern]:
    """`page` is for a resource whose page is in an app above its own."""
    answer = view.as_view(page=page or view.page)
    return [path(f"{route}.<suffix:suffix>", answer, name=name), path(route, answer, name=name)]


class Resource(APIView):
    """An API view that hands browsers over to its page."""

    renderer_classes: Sequence[type[BaseRenderer]] = (renderers.JsonRenderer, renderers.XmlRenderer)
    parser_classes = (JsonParser, XmlParser, TextXmlParser, parsers.FormParser)

    page: ClassVar[Callable[..., HttpResponse] | None] = None  # a plain Django view, for browsers
    page_takes_posts: ClassVar[bool] = False
    prefers_html: ClassVar[bool] = True  # when the client takes anything
    serves_one_format: ClassVar[bool] = False  # whatever the client asks for
    item_name: ClassVar[str] = "result"  # in an XML list
    suffix: Any = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.suffix = kwargs.pop("suffix", None)
        page = vars(self).get("page", type(self).page)
        if page is not None and self._wants_page(request):
            response: HttpResponseBase = csrf_protect(page)(request, *args, **kwargs)
        else:
            response = super().dispatch(request, *args, **kwargs)
        patch_vary_headers(response, ["Accept"])
        return response

    def _wants_page(self, request: HttpRequest) -> bool:
        is_form = self.page_takes_posts and request.method == "POST" and request.content_type in _FORM_TYPES
        if self.suffix or not (is_form or request.method in ("GET", "HEAD")):
            return False
        data = [renderer.media_type for renderer in self.renderer_classes]
        is_program = "HTTP_AUTHORIZATION" in request.META or not self.prefers_html
        offered = (*data, _HTML) if is_program else (_HTML, *data)
        return request.get_preferred_type(offered) == _HTML

    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[BaseRenderer, str]:
        offered = {
            renderer.media_type: renderer
            for renderer in self.renderer_classes
            if request.method in ("GET", "HEAD") or not issubclass(renderer, renderers.RdfRenderer)
        }
        if self.suffix:
            chosen = next((each.media_type for each in offered.values() if each.format == self.suffix), None)
        else:
            chosen = request.get_preferred_type([*offered, "text/xml", _HTML])
            chosen = {"text/xml": "application/xml", _HTML: "application/json"}.get(chosen or "", chosen)
        if chosen not in offered:
            if not force and not self.serves_one_format:
                raise exceptions.NotAcceptable(
                    _("This is served as: %(types)s") % {"types": ", ".join(offered)}
                )
            return renderers.JsonRenderer(), "application/json"
        return offered[chosen](), chosen

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        refuse_large_body(request.META.get("CONTENT_LENGTH") or "")
        super().initial(request, *args, **kwargs)

    @property
    def user_name(self) -> str:
        return self.request.user.get_username()

    def paged(self, items: Any, represent: Callable[[list[Any]], Iterable[Any]] = list) -> Response:
        page = page_of(self.request, items, API_PAGE_SIZE)
        return Response(listing(self.request, page, list(represent(list(page)))))


class EntityResource(Resource):
    """A resource that also answers in RDF."""

    renderer_classes = (*Resource.renderer_classes, renderers.TurtleRenderer, renderers.JsonLdRenderer)
    model: ClassVar[type[Entity]]

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        """The JSON of these entities, in this order."""
        raise NotImplementedError

    @property
    def item_name(self) -> str:  # type: ignore[override]
        return registry().type_of(self.model).kind

    def _triples(self, ids: Sequence[int]) -> list[Any] | None:
        wants_rdf = isinstance(self.request.accepted_renderer, renderers.RdfRenderer)
        return list(registry().type_of(self.model).triples(ids)) if wants_rdf else None

    def one(self, entity: Entity, status: int = 200) -> Response:
        if self.request.method != "GET":
            entity.refresh_from_db()
        headers = {"ETag": f'"{entity.last_change}"', **({"Location": entity.url} if status == 201 else {})}
        triples = self._triples([entity.pk])
        data = {self.item_name: self.represent([entity.pk])[0]} if triples is None else triples
        return Response(data, status=status, headers=headers)

    def many(self, ids: Any) -> Response:
        """`ids` is anything that can be counted and sliced."""
        page = page_of(self.request, ids, API_PAGE_SIZE)
        triples = self._triples(list(page))
        body = listing(self.request, page, self.represent(list(page)) if triples is None else [])
        headers = {"Link": f'<{body["next"]}>; rel="next"'} if body["next"] else {}
        return Response(body if triples is None else triples, headers=headers)

    def require_match(self, entity: Entity) -> None:
        """Checks If-Match. Call it inside the change, where no other writer can come between."""
        wanted = [
            re.sub(r'^W/|-\w+(?="$)', "", tag.strip())
            for tag in self.request.headers.get("If-Match", "*").split(",")
        ]
        entity.refresh_from_db()
        if "*" not in wanted and f'"{entity.last_change}"' not in wanted:
            raise Stale(_("The record has changed since it was read. Fetch it again."))
