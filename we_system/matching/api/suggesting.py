import time
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import InputError
from shared.base.outbound import PAGE_DEADLINE
from shared.biblio.records.record import Record
from shared.services.links.hubs import linked_hubs
from shared.web.costly import costly
from shared.web.openapi import PAGING, list_schema
from shared.web.resource import Resource
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services import descriptions
from we_system.matching.services.suggestions import Suggestion, gather

MOST_SUGGESTIONS = 20


class SuggestionSchema(serializers.Serializer):
    """A Work that a book may belong to, as the API gives it."""

    work = serializers.CharField(help_text="The URL of one of our Works, or of a peer's")
    title = serializers.CharField()
    creators = serializers.ListField(child=serializers.CharField())
    score = serializers.FloatField(help_text="From 0 to 1. At 0.9 an import would take it for the same Work")
    reasons = serializers.ListField(child=serializers.CharField())
    peer = serializers.CharField(allow_null=True)


@costly
class SuggestionList(Resource):
    """Suggests the Works that a book may belong to."""

    item_name = "suggestion"

    @extend_schema(
        parameters=[OpenApiParameter("manifestation_url", required=True), *PAGING],
        responses=list_schema(SuggestionSchema),
    )
    def get(self, request: Request) -> Response:
        """The Works that a book may belong to, best first. `unanswered` names any peer that is missing."""
        ends_at = time.monotonic() + PAGE_DEADLINE
        record = _described(request.GET.get("manifestation_url", ""))
        suggestions = gather(record, deadline=ends_at - time.monotonic(), limit=MOST_SUGGESTIONS)
        response = self.paged([_represented(each) for each in suggestions.found])
        response.data["unanswered"] = [
            {"peer": peer.url, "error": str(error)} for peer, error in suggestions.unanswered.items()
        ]
        return response


def _described(url: str) -> Record:
    if not url.strip():
        raise InputError(_("Give the hub URL of a book."), field="manifestation_url")
    pk = descriptions.known_id([descriptions.checked_url(url, linked_hubs())])
    link = Manifestation.objects.get(pk=pk) if pk else None
    if link and link.record:
        return replace(link.record, url=link.remote_url)
    (book,) = descriptions.look_up([url], even_if_known=True)
    if book.record is None:
        raise book.error or InputError(_("Give the hub URL of a book."), field="manifestation_url")
    return book.record


def _represented(suggestion: Suggestion) -> dict[str, Any]:
    return {
        "work": suggestion.url,
        **{name: getattr(suggestion, name) for name in ("title", "creators", "score", "reasons")},
        "peer": suggestion.peer.url if suggestion.peer else None,
    }
