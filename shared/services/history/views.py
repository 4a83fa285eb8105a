from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import NotFound
from shared.changes import version
from shared.changes.models import Change
from shared.changes.registry import registry
from shared.changes.undo import undo
from shared.services.accounts.access import signed_in
from shared.services.history import describing, feed
from shared.web.openapi import wrapped
from shared.web.paging import page_of
from shared.web.renderers import ActivityRenderer, ActivityStreamsRenderer, JsonLdFeedRenderer, JsonRenderer
from shared.web.resource import Resource


class ChangeSchema(serializers.Serializer):
    """A change as the API gives it."""

    url = serializers.URLField()
    made_at = serializers.DateTimeField()
    action = serializers.CharField()
    user = serializers.CharField(required=False, help_text="Only for a signed-in user")
    undoes = serializers.URLField(allow_null=True)
    undone_by = serializers.URLField(allow_null=True)
    revisions = serializers.ListField(child=serializers.DictField(), help_text="The first 500")


class ChangeMadeSchema(serializers.Serializer):
    """The answer to a write, which names its change."""

    change = serializers.URLField(help_text="POST to this URL with /undo added, to take the change back")


def _find(pk: int) -> Change:
    change = describing.visible_changes().filter(pk=pk).first()
    if change is None:
        raise NotFound(_("There is no such change."))
    return change


def _undo(request: HttpRequest | Request, change: Change) -> Change:
    if not request.user.is_superuser and describing.is_for_administrators(change):
        raise PermissionDenied(_("Only an administrator can do this."))
    return undo(change, request.user.get_username())


def changes_page(request: HttpRequest) -> HttpResponse:
    page = page_of(request, describing.visible_changes())
    return render(request, "history/list.html", {"page": page, "changes": map(describing.summarise, page)})


def history_page(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    entity_type = next((found for found in registry().entity_types if found.kind == kind), None)
    entity = entity_type.model.objects.filter(pk=pk).first() if entity_type else None
    if entity is None:
        raise NotFound(_("There is no such record."))
    page = page_of(
        request, describing.visible_changes().filter(pk__in=describing.revisions_of(entity).values("change"))
    )
    changes = [describing.summarise(change, about=entity) for change in page]
    return render(request, "history/list.html", {"page": page, "changes": changes, "entity": entity})


def change_page(request: HttpRequest, pk: int) -> HttpResponse:
    change = _find(pk)
    page = page_of(request, describing.OwnRevisions(change))
    return render(request, "history/detail.html", {"page": page, "view": describing.describe(change, page)})


@signed_in
def undo_page(request: HttpRequest, pk: int) -> HttpResponse:
    change = _find(pk)
    if request.method != "POST":
        return redirect(change)
    undoing = _undo(request, change)
    messages.success(request, _("The change has been undone."))
    return redirect(undoing)


@require_safe
def version_page(request: HttpRequest) -> HttpResponse:
    return HttpResponse(version.current(), content_type="text/plain", headers={"Cache-Control": "no-cache"})


class Feed(Resource):
    """Serves the entry point of the feed of changes."""

    page = changes_page
    renderer_classes = (JsonRenderer, ActivityRenderer, JsonLdFeedRenderer, ActivityStreamsRenderer)
    prefers_html = False

    @extend_schema(operation_id="changes_entry_point", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """The entry point of the Activity Streams feed."""
        return Response(feed.entry_point())


class FeedPage(Resource):
    """Serves one page of the feed of changes."""

    renderer_classes = Feed.renderer_classes

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, number: int) -> Response:
        """One page of activities, oldest first."""
        etag = feed.page_etag(number)
        if request.headers.get("If-None-Match") == etag:
            return Response(status=304)
        return Response(feed.page(number), headers={"ETag": etag})


class ChangeResource(Resource):
    """Serves one change."""

    page = change_page

    @extend_schema(responses=wrapped("change", ChangeSchema))
    def get(self, request: Request, pk: int) -> Response:
        """What one change did."""
        change = _find(pk)
        undone_by = getattr(change, "undone_by", None)
        revisions = list(describing.own_revisions(change)[: feed.PAGE_SIZE])
        urls = {
            kind: registry().type_named(kind).urls([r.entity_id for r in revisions if r.kind == kind])
            for kind in {revision.kind for revision in revisions}
        }
        data: dict[str, Any] = {
            "url": change.url,
            "made_at": change.made_at.isoformat(),
            "action": change.action,
            **({"user": change.user_name} if request.user.is_authenticated else {}),
            "undoes": change.undoes.url if change.undoes else None,
            "undone_by": undone_by.url if undone_by else None,
            "revisions": [
                {
                    "url": urls[r.kind][r.entity_id],
                    "kind": r.kind,
                    "activity": r.activity,
                    "fields": list(r.diff),
                }
                for r in revisions
            ],
        }
        return Response({"change": data})


class Undo(Resource):
    """Undoes one change."""

    page = undo_page
    page_takes_posts = True

    @extend_schema(request=None, responses=ChangeMadeSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Takes a change back and keeps later edits, or answers 409 with the reason why not."""
        return Response({"change": _undo(request, _find(pk)).url})
