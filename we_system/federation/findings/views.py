from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.services.accounts.access import signed_in
from shared.services.history.views import ChangeMadeSchema
from shared.web.notices import announce
from shared.web.openapi import PAGING, list_schema
from shared.web.paging import page_of
from shared.web.resource import Resource
from shared.web.serializers import Input, Text, list_of
from we_system.federation.findings import remedies
from we_system.federation.findings.explanations import explain, headings
from we_system.federation.models import Finding


class FindingSchema(serializers.Serializer):
    id = serializers.IntegerField()
    kind = serializers.CharField()
    work = serializers.CharField()
    message = serializers.CharField()
    remedy = serializers.CharField(help_text="What a POST to `remedy_url` does")
    remedy_url = serializers.CharField()
    dismiss_url = serializers.CharField()
    differences = serializers.ListField(child=serializers.DictField(), help_text="For an edited source")


class RemedyInput(Input):
    take = list_of(
        Text(required=True), help_text="Which fields of an edited source to take. All, if left out"
    )


def _open(kind: str | None) -> QuerySet[Finding]:
    findings = Finding.objects.filter(dismissed_by="").select_related("work").order_by("-pk")
    return findings.filter(kind=kind) if kind else findings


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


def inbox_page(request: HttpRequest) -> HttpResponse:
    page = page_of(request, _open(request.GET.get("kind")))
    counts = dict(_open(None).order_by().values_list("kind").annotate(Count("pk")))
    kinds = [(kind, heading, counts[kind]) for kind, heading in headings().items() if kind in counts]
    return render(
        request, "federation/inbox.html", {"page": page, "explained": map(explain, page), "kinds": kinds}
    )


@signed_in
def remedy_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        change = remedies.remedy(
            remedies.open_finding(pk), request.user.get_username(), request.POST.getlist("take")
        )
        announce(request, _("Done."), change)
    return redirect("findings")


@signed_in
def dismiss_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        remedies.dismiss(remedies.open_finding(pk), request.user.get_username())
        messages.success(request, _("Dismissed. It will not be shown again."))
    return redirect("findings")


class Findings(Resource):
    page, item_name = inbox_page, "finding"

    @extend_schema(parameters=[OpenApiParameter("kind"), *PAGING], responses=list_schema(FindingSchema))
    def get(self, request: Request) -> Response:
        """What needs a cataloguer's eye, newest first."""
        return self.paged(_open(request.GET.get("kind")), lambda findings: map(_as_json, findings))


class Remedy(Resource):
    page, page_takes_posts = remedy_page, True

    @extend_schema(request=RemedyInput, responses=ChangeMadeSchema)
    def post(self, request: Request, pk: int) -> Response:
        fields = RemedyInput.read(request.data).get("take", [])
        return Response({"change": remedies.remedy(remedies.open_finding(pk), self.user_name, fields).url})


class Dismiss(Resource):
    page, page_takes_posts = dismiss_page, True

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, pk: int) -> Response:
        remedies.dismiss(remedies.open_finding(pk), self.user_name)
        return Response(status=204)
