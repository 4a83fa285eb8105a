"""`/decisions`: what this library's people have decided about which books are one Work."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import NotFound
from shared.changes.undo import through_merges
from shared.services.history.views import ChangeMadeSchema
from shared.web.openapi import PAGING, list_schema, wrapped
from shared.web.resource import Resource
from shared.web.serializers import Input, Text
from we_system.catalogue.api.full_works import published
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.services import values
from we_system.matching.models import Decision
from we_system.matching.services import review
from we_system.matching.services.decisions import DECISION


class DecidedBookSchema(serializers.Serializer):
    """A book, by all that another library could know it by."""

    urls = serializers.ListField(child=serializers.URLField())
    isbns = serializers.ListField(child=serializers.CharField())
    title = serializers.CharField()
    description = serializers.DictField(help_text="As in a Work's `book_details`")


class SideSchema(serializers.Serializer):
    """One side of a decision: a Work as it was then, with its books."""

    work = serializers.URLField()
    title = serializers.CharField()
    books = DecidedBookSchema(many=True)


class DecisionSchema(serializers.Serializer):
    """A decision as the API gives it. It names no person."""

    url = serializers.URLField()
    made_at = serializers.DateTimeField()
    same = serializers.BooleanField(help_text="All sides are one Work, or else no two of them are")
    works = serializers.ListField(child=serializers.URLField())
    sides = SideSchema(many=True)


class DecisionInput(Input):
    """The request body that says whether two Works are one."""

    works = serializers.ListField(child=Text(required=True), min_length=2, max_length=2)
    same = serializers.BooleanField(help_text="If so, the second is merged into the first")


def _as_json(decisions: Sequence[Decision]) -> list[dict[str, Any]]:
    states, survivor = DECISION.read([each.pk for each in decisions]), through_merges()
    now = {
        row["book_id"]: survivor(Manifestation, row["book_id"])
        for state in states.values()
        for row in state["books"]
        if row["book_id"]
    }
    books = Manifestation.objects.in_bulk(set(now.values()))

    def sides(decision: Decision) -> list[dict[str, Any]]:
        found: dict[int, dict[str, Any]] = defaultdict(dict)
        for row in states[decision.pk]["books"]:
            side = found[row["side"]]
            side |= {"work": Work.url_of(row["work_id"]), "title": decision.titles[row["side"]]}
            side.setdefault("books", [])
            if book := books.get(now.get(row["book_id"])):
                urls, isbns = [book.remote_url, *book.other_urls], book.description.get("isbns", [])
                said = {"title": book.title, "description": published(book.description)}
                side["books"].append({"urls": urls, "isbns": isbns, **said})
        return list(found.values())

    return [
        {
            "url": each.url,
            "made_at": each.made_at.isoformat(),
            "same": each.same,
            "works": [side["work"] for side in its],
            "sides": its,
        }
        for each, its in zip(decisions, map(sides, decisions), strict=True)
    ]


class Decisions(Resource):
    """Lists the decisions that stand, and takes a new one."""

    item_name = "decision"

    @extend_schema(parameters=PAGING, responses=list_schema(DecisionSchema))
    def get(self, request: Request) -> Response:
        """Lists what people here have said by an answer, a merge or a split, the oldest first."""
        ours = Decision.objects.active().filter(about=Decision.WORKS, source_url="")
        return self.paged(ours.order_by("pk"), _as_json)

    @extend_schema(request=DecisionInput, responses=ChangeMadeSchema)
    def post(self, request: Request) -> Response:
        """Says whether two Works are one. Every later import obeys it, until its change is undone."""
        given = DecisionInput.read(request.data)
        one, other = (values.our(Work, url, "works") for url in given["works"])
        return Response({"change": review.decide(self.user_name, one, other, same=given["same"]).url})


def _history_page(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("history", DECISION.kind, pk)


class OneDecision(Resource):
    """Serves one decision."""

    page = _history_page

    @extend_schema(responses=wrapped("decision", DecisionSchema))
    def get(self, request: Request, pk: int) -> Response:
        """Gives one decision, or 410 once it has been undone or overruled."""
        if (decision := Decision.find(pk=pk)).source_url:
            raise NotFound(
                _("This only follows another library’s decision: %(url)s") % {"url": decision.source_url}
            )
        return Response({"decision": _as_json([decision])[0]})
