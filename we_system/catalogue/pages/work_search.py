from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from shared.services.links.models import Link
from shared.services.search import indexing
from shared.services.search.hits import FACET_SAMPLE
from shared.services.search.orders import MOST_SORTED
from shared.services.search.solr import SearchUnavailable
from shared.web.paging import page_of
from we_system.catalogue.pages.matches import matches_of
from we_system.catalogue.pages.search_parameters import search_parameters
from we_system.catalogue.pages.summaries import SORT_LABELS, summaries
from we_system.catalogue.queries import copies, series
from we_system.catalogue.queries.book_details import BookDetails, distinct_books, shown_once
from we_system.catalogue.queries.facets import BUILT_IN, HELD_BY, Facet, own_facets
from we_system.catalogue.services.peer_search import Joined
from we_system.catalogue.services.searching import BOOKS_SHOWN, books_named
from we_system.catalogue.services.work_search import agents_named, find_works

VALUES_PER_FACET, HOLDERS_OFFERED = 8, 20
_NOT_KEPT_BY_THE_FORM = ("query", "sort", "peer", "page", "exact", "narrower", "mapped", "chosen")


@dataclass
class FacetValue:
    """One value of a facet, with its count and its link."""

    label: str
    count: int
    href: str
    is_chosen: bool


def _values(request: HttpRequest, facet: Facet, found: list[str], counts: Counter[str]) -> list[FacetValue]:
    chosen = request.GET.get(facet.parameter)
    most = HOLDERS_OFFERED if facet is HELD_BY else VALUES_PER_FACET
    if not (values := [chosen] if chosen else list(filter(None, found))[:most]):
        return []
    labels, query = facet.labels(values), request.GET.copy()
    query.pop("page", None)
    shown = []
    for value in values:
        query.setlist(facet.parameter, [] if chosen else [value])
        count = counts[facet.keyword(value)]
        shown.append(FacetValue(labels.get(value, value), count, f"?{query.urlencode()}", bool(chosen)))
    return shown


def _facets(
    request: HttpRequest, counts: Counter[str], *, is_kept: bool
) -> list[tuple[object, list[FacetValue]]]:
    """`is_kept` says that the list is narrowed to the reader's own library, so that no other holder is offered."""
    if (unnamed := counts.pop(HELD_BY.keyword(""), 0)) and copies.has_several_sources():
        counts[HELD_BY.keyword(copies.shown_name(""))] += unnamed
    found = defaultdict(list)
    for keyword, _count in counts.most_common():
        prefix, _colon, value = keyword.partition(":")
        found[prefix].append(value)
    offered = (each for each in (*own_facets(), *BUILT_IN, series.FACET) if not (is_kept and each is HELD_BY))
    facets = ((facet.label, _values(request, facet, found[facet.prefix], counts)) for facet in offered)
    return [(label, values) for label, values in facets if values]


def _rows(items: list[Any], order: str, query: str) -> list[tuple[Any, Any, Any]]:
    """Each is our summary of the Work, if we have it, the peers that have it, and what matched."""
    joined = [each if isinstance(each, Joined) else Joined(each) for each in items]
    ours = {
        each.work.id: each
        for each in summaries([each.work_id for each in joined if each.work_id], with_years=order)
    }
    matches = matches_of(list(ours.values()), query)
    return [
        (ours.get(each.work_id or 0), each.theirs, matches.get(each.work_id or 0))
        for each in joined
        if each.work_id in ours or each.theirs
    ]


def _books(query: str, library: str, *, is_kept: bool) -> list[BookDetails]:
    books = distinct_books(shown_once(books_named(query), library).values())
    return [each for each in books if each.is_held_by(library) or not is_kept][:BOOKS_SHOWN]


def _address(request: HttpRequest, held_by: list[str]) -> str:
    """Gives this search with other holders, from its first page and without peers."""
    query = request.GET.copy()
    for name, values in (("page", []), ("peer", []), (HELD_BY.parameter, held_by)):
        query.setlist(name, values)
    return f"{request.path}?{query.urlencode()}"


def search_page(request: HttpRequest) -> HttpResponse:
    parameters, library, is_kept = search_parameters(request)
    kept = [
        (name, value)
        for name, value in request.GET.items()
        if name in parameters and name not in _NOT_KEPT_BY_THE_FORM
    ]
    try:
        found = find_works(parameters, for_facets=True)
        page = page_of(request, found.ids)
    except SearchUnavailable:
        # A plain list needs no index. A search raises again, and says that the server is down.
        found = find_works(parameters)
        page = page_of(request, found.ids)
    query = found.corrected or parameters.get("query", "").strip()
    names_something = query and page.number == 1
    # A facet narrows our own Works, so it leaves the default peers behind.
    hits = None if found.answers and "peer" in request.GET else found.hits
    facets = _facets(request, Counter() if hits is None else hits.keyword_counts(), is_kept=is_kept)
    context = {
        "page": page,
        "rows": _rows(list(page), parameters.get("sort", ""), query),
        "found": found,
        "agents": agents_named(query) if names_something else [],
        "books": _books(query, library, is_kept=is_kept) if names_something else [],
        "facets": facets if hits is not None else [],
        "chosen": [(label, value) for label, values in facets for value in values if value.is_chosen],
        "counts_are_whole": page.paginator.count <= FACET_SAMPLE,
        "most_sorted": MOST_SORTED if getattr(found.ids, "is_partial", False) else 0,
        "is_indexing": not page.paginator.count and indexing.is_far_behind(),
        "sorts": SORT_LABELS,
        "peers": [(peer, peer.url in parameters.getlist("peer")) for peer in Link.of_kind(Link.PEER)],
        "kept": kept,
        "own_library": library,
        "is_kept": is_kept,
        "has_holders": len(copies.known_names()) > 1,
        "in_own_library": _address(request, []),
        "in_every_library": _address(request, [""]),
    }
    return render(request, "catalogue/works.html", context)
