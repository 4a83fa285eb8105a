"""/sparql: a read-only SPARQL endpoint with a time limit, and a query page for browsers."""

import csv
import io
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from shared.base import outbound
from shared.base.errors import HikobaeError, InputError, NotFound, RemoteError, RemoteUnavailable
from shared.base.rdf_terms import VOID, is_iri
from shared.base.text import as_spreadsheet_cell
from shared.services.links.models import Link
from shared.services.rdf.engine import Engine, linked_engine
from shared.services.rdf.examples import examples
from shared.services.rdf.queries import checked
from shared.web.costly import costly

TIME_LIMIT = 10.0
MAX_RESULT_BYTES = 64 * 1024 * 1024
ROWS_ON_PAGE = 500
_JSON = "application/sparql-results+json"
DOWNLOADS = {"csv": "text/csv", "json": _JSON, "xml": "application/sparql-results+xml", "ttl": "text/turtle"}


def _run(engine: Engine, query: str, accept: str, graphs: list[str], named: list[str]) -> outbound.Reply:
    for field, given in (("default-graph-uri", graphs), ("named-graph-uri", named)):
        if not all(map(is_iri, given)):
            raise InputError(_("A graph is named by an IRI."), field=field)
    reply = engine.send_query(
        checked(query), accept, graphs, named, deadline=TIME_LIMIT, max_bytes=MAX_RESULT_BYTES
    )
    if reply.status != 200:
        failure = InputError if reply.status < 500 else RemoteUnavailable
        raise failure(reply.body[:500].decode(errors="replace").strip() or f"HTTP {reply.status}")
    return reply


def _as_text_cells(body: bytes) -> str:
    safe = io.StringIO()
    rows = csv.reader(io.StringIO(body.decode(errors="replace"), newline=""))
    csv.writer(safe).writerows(
        [cell if cell.lstrip("-").replace(".", "").isdecimal() else as_spreadsheet_cell(cell) for cell in row]
        for row in rows
    )
    return "\ufeff" + safe.getvalue()


@costly
@csrf_exempt  # it only reads
def sparql(request: HttpRequest) -> HttpResponse:
    given = request.POST if request.POST else request.GET
    if "update" in given or request.content_type == "application/sparql-update":
        return HttpResponse(
            _("This endpoint is read-only."), status=403, content_type="text/plain; charset=utf-8"
        )
    is_direct = request.content_type == "application/sparql-query"
    query = request.body.decode(errors="replace") if is_direct else given.get("query", "")
    graphs, download, engine = given.getlist("default-graph-uri"), given.get("download"), linked_engine()
    named = given.getlist("named-graph-uri")
    if not download and (not query or request.get_preferred_type([_JSON, "text/html"]) == "text/html"):
        return _page(request, engine, query, graphs, named)
    if engine is None:
        raise NotFound(_("No SPARQL engine is linked."))
    accept = DOWNLOADS.get(download or "") or request.headers.get("Accept", "*/*").replace(
        "*/*", f"{_JSON}, text/turtle"
    )
    reply = _run(engine, query, accept, graphs, named)
    body = _as_text_cells(reply.body) if download == "csv" else reply.body
    response = HttpResponse(body, content_type=reply.content_type)
    if download in DOWNLOADS:
        response["Content-Disposition"] = f'attachment; filename="results.{download}"'
    return response


def _sources(engine: Engine) -> dict[str, str]:
    names = {link.url: str(link) for link in Link.objects.exclude(kind=Link.SPARQL)}
    graphs = {settings.BASE_URL, *Link.objects.filter(kind=Link.DUMP).values_list("url", flat=True)}
    with suppress(RemoteError):
        graphs |= {
            row["g"]
            for row in engine.select(
                f"SELECT ?g WHERE {{ GRAPH ?g {{ ?g a {VOID.Dataset} }} }}", deadline=0.8
            )
        }
    names[settings.BASE_URL] = settings.INSTANCE_NAME or settings.BASE_URL
    return {graph: names.get(graph, graph) for graph in sorted(graphs)}


def _results(reply: outbound.Reply) -> dict[str, Any]:
    if "json" not in reply.content_type:
        return {"turtle": reply.body[:200_000].decode(errors="replace") or " "}
    results = reply.json()
    if "boolean" in results:
        return {"answer": str(results["boolean"]).lower()}
    names, rows = results["head"]["vars"], results["results"]["bindings"]
    cells = [[row.get(name, {}).get("value", "") for name in names] for row in rows[:ROWS_ON_PAGE]]
    linked = [[(cell, outbound.origin(str(cell)) is not None) for cell in row] for row in cells]
    return {"names": names, "rows": linked, "count": len(rows)}


def _page(
    request: HttpRequest, engine: Engine | None, query: str, graphs: list[str], named: list[str]
) -> HttpResponse:
    context: dict[str, Any] = {
        "engine": engine,
        "query": query,
        "graphs": graphs,
        "time_limit": int(TIME_LIMIT),
    }
    status = 200
    if engine:
        context |= {"examples": examples(engine), "sources": _sources(engine)}
        try:
            context |= _results(_run(engine, query, f"{_JSON}, text/turtle", graphs, named)) if query else {}
        except HikobaeError as error:
            context["error"], status = error, error.status
    return render(request, "rdf/query.html", context, status=status)
