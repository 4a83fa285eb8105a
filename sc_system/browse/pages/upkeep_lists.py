"""The lists for the keeper of a scheme."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from sc_system.browse.pages import languages
from sc_system.browse.pages.mapping_pages import start_survey, survey_context
from sc_system.mappings.queries import upkeep
from sc_system.themata.models import Scheme, Successor
from sc_system.themata.queries import sql
from shared.web.paging import page_of


def upkeep_list(request: HttpRequest, code: str, name: str) -> HttpResponse:
    if request.method == "POST":
        return start_survey(request)
    scheme = Scheme.find(code=code)
    page = page_of(request, upkeep.ids(scheme, name), 50)
    ids = list(page)
    successors = sql.grouped(
        (step.thema_id, step.target)
        for step in Successor.objects.filter(thema__in=ids).select_related("target")
    )
    context = {
        "scheme": scheme,
        "label_languages": languages.choices(scheme),
        "lists": upkeep.LISTS,
        "name": name,
        "heading": upkeep.LISTS[name],
        "is_by_use": name in upkeep.BY_USE,
        "is_counted": upkeep.last_count() is not None,
        "page": page,
        "lines": [(line, successors[line.thema.pk]) for line in upkeep.lines(name, ids)],
        **survey_context(),
    }
    return render(request, "sc/upkeep.html", context)
