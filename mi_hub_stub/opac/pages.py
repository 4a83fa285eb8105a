import time
from typing import Any
from urllib.parse import quote, urlsplit

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.models.identifiers import own_id
from mi_hub_stub.descriptions.pages.reading import book_context, search_context
from mi_hub_stub.opac.services.class_numbers import themata_for
from shared.base import outbound
from shared.base.errors import Moved, RemoteError
from shared.services.links.models import Link
from shared.services.rdf.engine import linked_engine
from shared.services.rdf.related_books import Route, Walk


def search_page(request: HttpRequest) -> HttpResponse:
    return render(request, "opac/search.html", search_context(request) | {"in_opac": True})


def book_page(request: HttpRequest, ncid: str) -> HttpResponse:
    try:
        book = Description.find(ncid=ncid)
    except Moved as moved:
        return redirect(Description(ncid=own_id(moved.url)).opac_path, permanent=True)
    peers = list(Link.objects.filter(kind=Link.PEER))
    context = book_context(book) | _related(book) | {"peers": peers, "in_opac": True}
    response = render(request, "opac/book.html", context)
    if peers:
        address = urlsplit(peers[0].url)
        origin = f"{address.scheme}://{quote(address.netloc, safe=':[]')}"
        allowed = {name: ["'self'", origin] for name in ("script-src", "connect-src", "style-src")}
        response._csp_update = allowed  # type: ignore[attr-defined]
    return response


def _related(book: Description) -> dict[str, Any]:
    engine = linked_engine()
    if engine is None:
        return {}
    walk = Walk(engine, time.monotonic() + outbound.PAGE_DEADLINE)
    answers = themata_for(book.subject_list)
    silent = [answer.link for answer in answers if answer.error]
    themata = [url for answer in answers for url in answer.value or ()]
    themata += [subject.uri for subject in book.subject_list if subject.uri]
    try:
        routes = walk.routes([book.url, *book.other_urls], themata)
        names = walk.names(url for route in routes for url in (route.first, route.reached))
    except RemoteError:
        return {"has_engine": True, "silent": [*silent, engine.link]}
    return {"has_engine": True, "silent": silent, "routes": _shown(routes, names)}


def _shown(routes: list[Route], names: dict[str, str]) -> list[dict[str, Any]]:
    ids = {url: own_id(url) for route in routes for url in route.books}
    held = Description.objects.defer("contents").in_bulk(filter(None, ids.values()), field_name="ncid")

    def material(url: str, work_title: str) -> dict[str, Any] | None:
        if ids[url] not in held:
            return {"href": url, "title": work_title} if outbound.origin(url) else None
        book = held[ids[url]].survivor()
        is_held = book.status == Description.ACTIVE
        return {"href": book.opac_path, "title": book.title, "book": book} if is_held else None

    shown = [
        {
            "themata": [
                {
                    "href": url if outbound.origin(url) else "",
                    "name": names.get(url) or url.rpartition("/")[2],
                }
                for url in (route.first, route.reached)
            ],
            "materials": list(filter(None, (material(url, title) for url, title in route.books.items()))),
        }
        for route in routes
    ]
    return [route for route in shown if route["materials"]]
