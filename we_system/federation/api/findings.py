from typing import Any

from django.conf import settings
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.services.history.views import ChangeMadeSchema
from shared.web.openapi import PAGING, list_schema
from shared.web.resource import Resource
from shared.web.serializers import Input, Text, list_of
from we_system.federation.models import Finding
from we_system.federation.pages.inbox import dismiss_page, inbox_page, remedy_page
from we_system.federation.services.findings import remedies
from we_system.federation.services.findings.explanations import explain


class FindingSchema(serializers.Serializer):
    """A finding as the API gives it."""

    id = serializers.IntegerField()
    kind = serializers.CharField()
    work = serializers.CharField()
    message = serializers.CharField()
    remedy = serializers.CharField(help_text="What a POST to `remedy_url` does")
    remedy_url = serializers.CharField()
    dismiss_url = serializers.CharField()
    differences = serializers.ListField(child=serializers.DictField(), help_text="For an edited source")


class RemedyInput(Input):
    """The request body that says which of a source's changes to take."""

    take = list_of(
        Text(required=True), help_text="Which fields of an edited source to take. All, if left out"
    )


def _as_json(finding: Finding) -> dict[str, Any]:
    explanation, url = explain(finding), f"{settings.BASE_URL}/findings/{finding.pk}"
    return {
        "id": finding.pk,
        "kind": finding.kind,
        "work": finding.work.url,
        "message": explanation.message,
        "remedy": explanation.remedy,
        "remedy_url": f"{url}/remedy",
        "dismiss_url": f"{url}/dismiss",
        "differences": [
            {"field": each.name, "ours": each.ours, "before": each.before, "theirs": each.theirs}
            for each in explanation.differences
        ],
    }


class Findings(Resource):
    """Lists the open findings."""

    page, item_name = inbox_page, "finding"

    @extend_schema(parameters=[OpenApiParameter("kind"), *PAGING], responses=list_schema(FindingSchema))
    def get(self, request: Request) -> Response:
        """What needs a cataloguer's eye, newest first."""
        return self.paged(
            remedies.open_findings(request.GET.get("kind")), lambda findings: map(_as_json, findings)
        )


class Remedy(Resource):
    """Carries out the remedy of a finding."""

    page, page_takes_posts = remedy_page, True

    @extend_schema(request=RemedyInput, responses=ChangeMadeSchema)
    def post(self, request: Request, pk: int) -> Response:
        fields = RemedyInput.read(request.data).get("take", [])
        return Response({"change": remedies.remedy(remedies.open_finding(pk), self.user_name, fields).url})


class Dismiss(Resource):
    """Dismisses a finding."""

    page, page_takes_posts = dismiss_page, True

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, pk: int) -> Response:
        remedies.dismiss(remedies.open_finding(pk), self.user_name)
        return Response(status=204)
