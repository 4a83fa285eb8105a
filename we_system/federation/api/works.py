from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from stdnum import isbn

from shared.base import text
from shared.base.bundled_files import bundled
from shared.base.errors import InputError
from shared.changes.editing import editing
from shared.web.openapi import PAGING, list_schema, wrapped
from shared.web.resource import Resource
from shared.web.serializers import Input, Text
from we_system.catalogue.api.schemas import WorkSchema
from we_system.catalogue.api.works import WorkKind
from we_system.catalogue.models import Manifestation
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.catalogue.queries.numbers import by_numbers
from we_system.catalogue.services import descriptions
from we_system.catalogue.services.expressions import realise
from we_system.catalogue.services.manifestations import link_for
from we_system.federation.pages.copying import copy_page
from we_system.federation.queries.related.details import with_details
from we_system.federation.queries.related.relatives import KINDS, Relatives, relatives
from we_system.federation.services import copying


class CopyInput(Input):
    """The request body that copies a peer's Work."""

    source = Text(required=True, help_text="The URL of a linked peer's Work")  # type: ignore[assignment]
    relation = serializers.ChoiceField(
        copying.RELATIONS,
        default=SAME_AS,
        help_text="From the copy to the source, or from `work` to the copy",
    )
    work = Text(help_text="One of our Works")
    manifestation_url = Text(help_text="Also copy the Expressions that the source has in this book")


class CopyWork(WorkKind):
    """Copies a Work from a peer."""

    page, page_takes_posts = copy_page, True

    @extend_schema(
        request=CopyInput, responses={201: wrapped("work", WorkSchema), 200: wrapped("work", WorkSchema)}
    )
    def post(self, request: Request) -> Response:
        """Copies another system's Work and keeps the link to it. 200 if we already have a Work for it."""
        given = CopyInput.read(request.data)
        books = descriptions.look_up(filter(None, [given.get("manifestation_url")]))
        source = copying.fetch_source(given["source"], books[0] if books else None)
        with editing(self.user_name, "copy") as editor:
            work = copying.copy(editor, source, given["relation"], given.get("work", ""))
            for book in books:
                realise(editor, work, link_for(editor, book), source.expressions or [{}])
        return self.one(work, status=201 if editor.has_created(work) else 200)


class RelatedSchema(serializers.Serializer):
    """A related book, with the path that leads to it."""

    manifestation_url = serializers.CharField()
    title = serializers.CharField()
    kind = serializers.ChoiceField(KINDS)
    is_next = serializers.BooleanField(help_text="It comes straight after the book, in its set or series")
    says_little = serializers.BooleanField(help_text="It only shares a subject that very many Works have")
    details = serializers.DictField(help_text="Of one of our books: what the Work's page says of it")
    via = serializers.ListField(
        child=serializers.DictField(), help_text="Steps, each with `type`, `url` and `label`"
    )


class RelatedBooks(Resource):
    """Lists the books that are related to one book."""

    item_name = "related"

    @extend_schema(
        parameters=[*map(OpenApiParameter, ("manifestation_url", "isbn", "record", "source")), *PAGING],
        responses=list_schema(RelatedSchema),
    )
    def get(self, request: Request) -> Response:
        """Other editions and translations, parts and wholes, and books on the same or a mapped subject."""
        link = self._book(request)
        found = relatives(link.pk, [link.remote_url, *link.other_urls]) if link else Relatives()
        response = self.paged(found.books, with_details)
        response.data["unavailable"] = found.unavailable
        response.data["book"] = link.url if link else None
        return response

    def _book(self, request: Request) -> Manifestation | None:
        if url := request.GET.get("manifestation_url"):
            return Manifestation.with_id(descriptions.find_id(url) or 0)
        if request.GET.get("record", "").strip():
            numbers = {name: request.GET[name] for name in ("record", "source") if name in request.GET}
            return Manifestation.objects.filter(pk__in=by_numbers(numbers) or ()).order_by("pk").first()
        number = text.fold(request.GET.get("isbn", "")).upper()
        if not isbn.is_valid(number):
            raise InputError(_("Give manifestation_url, record, or a valid isbn."), field="isbn")
        return (
            Manifestation.objects.active()
            .filter(isbns__isbn=isbn.to_isbn13(isbn.compact(number)))
            .order_by("pk")
            .first()
        )


@cache_control(public=True, max_age=3600)
def widget(request: HttpRequest) -> HttpResponse:
    script = (bundled("bookmarklet") / "widget.js").read_bytes()
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")
