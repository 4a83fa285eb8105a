from datetime import datetime

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.library_state import LibraryState
from shared.changes.models import Job
from shared.services.accounts.access import administrator
from shared.services.links import linking
from shared.services.links.health import health
from shared.services.links.models import Link
from shared.web.forms import errors_shown_in, posted
from shared.web.renderers import JsonRenderer
from shared.web.resource import Resource

_JOBS_SHOWN = 10


class HealthSchema(serializers.Serializer):
    """The state of a system, as `/health` gives it."""

    status = serializers.ChoiceField(["ok", "degraded"])
    system = serializers.ChoiceField(["we", "sc", "hub"])
    name = serializers.CharField()
    url = serializers.URLField()
    former_urls = serializers.ListField(child=serializers.URLField(), help_text="Before `move_base`")
    worker = serializers.BooleanField(help_text="Whether background tasks are running")
    search = serializers.DictField(help_text="`behind`, in revisions, and `error`")
    links = serializers.ListField(child=serializers.DictField())


class Health(Resource):
    """Says how the system, its followers and its links are doing."""

    renderer_classes = (JsonRenderer,)

    @extend_schema(operation_id="health", responses=HealthSchema)
    def get(self, request: Request) -> Response:
        """Answers 200 whenever the database does. `status` says whether anything else is amiss."""
        return Response(health(), headers={"Cache-Control": "no-cache"})


class LinkForm(forms.Form):
    """Links another system, for an administrator."""

    kind = forms.ChoiceField(
        label=_("Kind"), choices=lambda: [(kind, Link.KINDS[kind]) for kind in settings.LINK_KINDS]
    )
    url = forms.CharField(label=_("Base URL"))
    name = forms.CharField(label=_("Name"), required=False)
    options = forms.CharField(
        label=_("Options"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("One name=value on each line."),
    )


@never_cache
def status_page(request: HttpRequest, form: LinkForm | None = None) -> HttpResponse:
    state = health()
    for link in state["links"]:
        link["kind_label"] = Link.KINDS[link["kind"]]
        link["caught_up_at"] = link.get("caught_up_at") and datetime.fromisoformat(link["caught_up_at"])
    jobs = Job.objects.defer("problems", "report")[:_JOBS_SHOWN] if request.user.is_authenticated else ()
    context = {"health": state, "form": form or LinkForm(), "jobs": jobs}
    if settings.LIBRARY_KEY:
        context["library"] = memory = LibraryState(settings.INSTANCE_FOLDER.parent).recall()
        context["last_backup"] = memory.last_backup and datetime.fromisoformat(memory.last_backup)
    return render(request, "links/status.html", context, status=400 if form and form.errors else 200)


@require_POST
@administrator
def edit_links(request: HttpRequest) -> HttpResponse:
    form = LinkForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            values = form.cleaned_data
            if "remove" in request.POST:
                linking.unlink(values["kind"], values["url"])
            else:
                options = linking.parse_options(values["options"].splitlines())
                linking.link(values["kind"], values["url"], values["name"], options)
            messages.success(request, _("The links have been saved."))
            return redirect("status")
    return status_page(request, form)
