from collections import Counter
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from shared.services.search.hits import FACET_SAMPLE, Hits
from shared.services.search.solr import SearchUnavailable
from shared.web.paging import page_of
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.queries.facets import BUILT_IN, own_facets
from we_system.catalogue.services.work_search import find_works

VALUES_PER_FACET = 8


@dataclass
class FacetValue:
    label: str
    count: int
    href: str
    is_chosen: bool


def _facets(request: HttpRequest, counts: Counter[str]) -> list[tuple[object, list[FacetValue]]]:
    facets: list[tuple[object, list[FacetValue]]] = []
    for facet in (*own_facets(), *BUILT_IN):
        name = facet.parameter
        chosen = request.GET.get(name)
        found = [
            keyword.partition(":")[2]
            for keyword, _n in counts.most_common()
            if keyword.startswith(f"{facet.prefix}:")
        ]
        values = [chosen] if chosen else list(filter(None, found))[:VALUES_PER_FACET]
        labels = facet.labels(values)
        shown = []
        for value in values:
            query = request.GET.copy()
            query.pop("page", None)
            query.setlist(name, [] if chosen else [value])
            shown.append(
                FacetValue(
                    labels.get(value, value),
                    counts[facet.keyword(value)],
                    f"?{query.urlencode()}",
                    bool(chosen),
                )
            )
        if shown:
            facets.append((facet.label, shown))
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
