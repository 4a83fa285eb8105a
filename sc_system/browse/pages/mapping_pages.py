"""The pages that list, suggest and record mappings."""

import time
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from sc_system.browse.pages.forms import text_field, thema_field
from sc_system.browse.queries import thema_view
from sc_system.browse.queries.references import url_in
from sc_system.browse.queries.thema_view import Target
from sc_system.mappings.models import Survey
from sc_system.mappings.queries import listing
from sc_system.mappings.services import suggestions, survey, works
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses, finding
from sc_system.themata.services import checks
from shared.base.errors import InputError, RemoteError, RemoteMissing
from shared.base.outbound import PAGE_DEADLINE
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.services.links import sc_client
from shared.services.links.asking import ask_all
from shared.services.links.models import Link
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce
from shared.web.paging import page_of

CANDIDATES = 8


class MappingForm(forms.Form):
    """Records one mapping of a Thema."""

    url = thema_field(gettext_lazy("URL of the other Thema"), None, required=True)
    type = forms.ChoiceField(
        label=gettext_lazy("The other Thema is a"), choices=thema_items.MAPPING_TYPES, initial="closeMatch"
    )
    label = text_field(gettext_lazy("Its label"))
    comment = text_field(gettext_lazy("Comment"))
    works = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1)

    def mapping(self) -> thema_items.Item:
        values = dict(self.cleaned_data, url=url_in(self.cleaned_data["url"]) or self.cleaned_data["url"])
        if count := values.pop("works"):
            values["comment"] = _("Works that carry both: %(number)d") % {"number": count}
        return values


def _with_themata(items: list[Any]) -> list[tuple[Any, Thema, Target]]:
    themata, targets = (
        Thema.objects.in_bulk({each.thema_id for each in items}),
        thema_view.targets(each.url for each in items),
    )
    return [
        (each, themata[each.thema_id], Target(each.url, each.label, targets[each.url].thema))
        for each in items
    ]


def mappings(request: HttpRequest) -> HttpResponse:
    page = page_of(request, listing.stated(request.GET), 50)
    rows = [
        (*row, thema_items.MAPPING_TYPES[row[0].type])
        for row in _with_themata(listing.mappings_at(list(page)))
    ]
    context = {"page": page, "rows": rows, "schemes": Scheme.objects.active().order_by("pk")}
    return render(request, "sc/mappings.html", context)


@signed_in
def start_survey(request: HttpRequest) -> HttpResponse:
    survey.request()
    return redirect(request.get_full_path())


def survey_context() -> dict[str, Any]:
    return {
        "survey": Survey.objects.order_by("pk").last(),
        "has_peers": Link.objects.filter(kind=Link.PEER).exists(),
    }


def suggested(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return start_survey(request)
    page = page_of(request, suggestions.waiting(listing.scheme_in(request.GET)))
    context = {
        "page": page,
        "suggestions": _with_themata(list(page)),
        "types": thema_items.MAPPING_TYPES,
        **survey_context(),
        "schemes": Scheme.objects.active().order_by("pk"),
    }
    return render(request, "sc/suggestions.html", context)


def _decide(request: HttpRequest, thema: Thema, form: MappingForm) -> None:
    if "reject" in request.POST:
        suggestions.reject(thema.pk, form.cleaned_data["url"])
        announce(request, _("That pair will not be suggested again."), None)
        return
    is_unchecked = "remove" not in request.POST and not _is_confirmed(form.mapping()["url"])
    with editing(request.user.get_username(), "map") as editor:
        if "remove" in request.POST:
            suggestions.remove_mapping(editor, thema, form.cleaned_data["type"], form.cleaned_data["url"])
        else:
            suggestions.add_mapping(editor, thema, form.mapping())
    announce(request, _("The mappings of “%(title)s” have been saved.") % {"title": thema}, editor.change)
    if is_unchecked:
        message = _("No linked SC system has confirmed that %(url)s is a Thema. Check the address.")
        messages.warning(request, message % {"url": form.mapping()["url"]})


def _is_confirmed(url: str) -> bool:
    """Raises InputError if the system that would have the Thema says that it has none."""
    if addresses.is_ours(url):
        return bool(addresses.thema_at(url, "url"))
    if addresses.ids_by_url([url]):
        return True
    if (link := Link.holding(Link.SC, url)) is None:
        return False
    try:
        return bool(sc_client.fetch(link, checks.iri(url, "url")))
    except RemoteMissing as error:
        raise InputError(_("There is no Thema at %(url)s.") % {"url": url}, field="url") from error
    except RemoteError:
        return False


def _candidates(thema: Thema, query: str, deadline: float) -> dict[str, Any]:
    """Themata of the other schemes here, and of the linked SC systems."""
    found = []
    for scheme in Scheme.objects.active().exclude(pk=thema.scheme_id).order_by("pk"):
        ids = finding.find(query, scheme)[:CANDIDATES]
        themata = Thema.objects.in_bulk(ids)
        found += [
            (Target(themata[pk].url, "", themata[pk]), scheme.short_name) for pk in ids if pk in themata
        ]
    answers = ask_all(
        Link.objects.filter(kind=Link.SC),
        lambda link: sc_client.search(link, {"query": query, "per_page": CANDIDATES}, deadline)[:CANDIDATES],
        deadline,
    )
    for answer in answers:
        found += [
            (Target(each.url, str(each)), f"{each.scheme_shown} · {answer.link}")
            for each in answer.value or ()
        ]
    return {"candidates": found, "silent_sc_systems": [answer.link for answer in answers if answer.error]}


@signed_in
def map_thema(request: HttpRequest, pk: int) -> HttpResponse:
    thema, form = Thema.find(pk=pk), MappingForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            _decide(request, thema, form)
            return (
                redirect("mapping-suggestions")
                if "from_list" in request.POST
                else redirect(request.get_full_path())
            )
    query = request.GET.get("query") or next((caption[1] for caption in thema.captions), thema.notation)[:100]
    started = time.monotonic()
    found, failures = works.suggestions_for(thema)
    context = {
        "thema": thema,
        "form": form,
        "query": query,
        "types": thema_items.MAPPING_TYPES,
        "mappings": thema_view.mapping_rows(thema),
        "suggestions": _with_themata(found[:20]),
        "silent_we_systems": [failure.link for failure in failures],
        # The two rounds of asking share the page's two seconds.
        **_candidates(thema, query, max(PAGE_DEADLINE - (time.monotonic() - started), 0.2)),
    }
    return render(request, "sc/map.html", context)
