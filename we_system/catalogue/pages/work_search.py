from collections import Counter
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from shared.base import vocabulary
from shared.services.search.hits import FACET_SAMPLE, Hits
from shared.services.search.solr import SearchUnavailable
from shared.web.paging import page_of
from we_system.catalogue.models import Agent, ThemaLink
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.services.searching import FACETS, find_works

FACET_LABELS = {
    "language": _("Language"),
    "content_type": _("Content type"),
    "form": _("Form"),
    "agent": _("Agent"),
    "subject": _("Subject"),
}
VALUES_PER_FACET = 8


@dataclass
class FacetValue:
    label: str
    count: int
    href: str
    is_chosen: bool


def _labels(name: str, values: list[str]) -> dict[str, str]:
    if name in ("agent", "subject"):
        ids = [int(value) for value in values if value.isascii() and value.isdecimal() and len(value) < 19]
        found = Agent.objects.in_bulk(ids) if name == "agent" else ThemaLink.objects.in_bulk(ids)
        return {str(pk): str(each) for pk, each in found.items()}
    if name == "language":
        return {code: vocabulary.language_name(code, get_language() or "en") for code in values}
    return {value: gettext(value) for value in values if name == "content_type"}


def _facets(request: HttpRequest, counts: Counter[str]) -> list[tuple[object, list[FacetValue]]]:
    facets: list[tuple[object, list[FacetValue]]] = []
    for name in FACETS:
        chosen = request.GET.get(name)
        found = [
            keyword.partition(":")[2]
            for keyword, _n in counts.most_common()
            if keyword.startswith(f"{name}:")
        ]
        values = [chosen] if chosen else list(filter(None, found))[:VALUES_PER_FACET]
        labels = _labels(name, values)
        shown = []
        for value in values:
            query = request.GET.copy()
            query.pop("page", None)
            query.setlist(name, [] if chosen else [value])
            shown.append(
                FacetValue(
                    labels.get(value, value), counts[f"{name}:{value}"], f"?{query.urlencode()}", bool(chosen)
                )
            )
        if shown:
            facets.append((FACET_LABELS[name], shown))
    return facets


def search_page(request: HttpRequest) -> HttpResponse:
    try:
        found = find_works(request.GET, for_facets=True)
        page = page_of(request, found.ids)
    except SearchUnavailable:
        # A plain list needs no index. A search raises again, and says that the server is down.
        found = find_works(request.GET)
        page = page_of(request, found.ids)
    context = {
        "page": page,
        "summaries": summaries(list(page)),
        "found": found,
        "facets": _facets(request, found.ids.keyword_counts()) if isinstance(found.ids, Hits) else [],
        "counts_are_whole": page.paginator.count <= FACET_SAMPLE,
    }
    return render(request, "catalogue/works.html", context)
