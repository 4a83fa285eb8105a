"""A SPARQL engine, driven by the standard protocols alone."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from pyoxigraph import NamedNode, RdfFormat, Triple

from shared.base import outbound
from shared.base.errors import RemoteUnavailable
from shared.base.rdf_terms import serialized
from shared.services.links.models import Link

WRITE_DEADLINE = 600.0
# Fuseki copies each index block that a request touches, so small requests would fill its disk.
BYTES_IN_A_REQUEST = 64 * 1024 * 1024
# Oxigraph's takes half the time, and leaves no memory behind. A load that is cut short is simply sent again.
_BYTES_FOR_THE_BULK_LOADER = 256 * 1024


class Engine:
    """Linked by its dataset's URL, under which it serves /query, /update, and /store or /data."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.query_url = link.options.get("query", f"{link.url}/query")
        self._update_url = link.options.get("update", f"{link.url}/update")
        stores = [f"{link.url}/store", f"{link.url}/data"]  # as Oxigraph and Fuseki name it
        self._store_urls = [link.options["store"]] if "store" in link.options else stores

    def send_query(
        self,
        query: str,
        accept: str,
        graphs: Iterable[str] = (),
        named_graphs: Iterable[str] = (),
        **options: Any,
    ) -> outbound.Reply:
        fields = [("query", query), *(("default-graph-uri", graph) for graph in graphs)]
        fields += [("named-graph-uri", graph) for graph in named_graphs]
        headers = {"Accept": accept, "Content-Type": "application/x-www-form-urlencoded"}
        body = urlencode(fields).encode()
        return outbound.request(
            "POST", self.query_url, linked=[self.query_url], headers=headers, body=body, **options
        )

    def _results(self, query: str, deadline: float, graphs: Iterable[str] = ()) -> dict[str, Any]:
        reply = self.send_query(query, "application/sparql-results+json", graphs, deadline=deadline)
        results = _accepted(reply).json()
        if not isinstance(results, dict) or not results.keys() & {"boolean", "results"}:
            raise RemoteUnavailable(f"{self.query_url} did not answer with SPARQL results")
        return results

    def select(
        self, query: str, deadline: float = outbound.PAGE_DEADLINE, graphs: Iterable[str] = ()
    ) -> list[dict[str, str]]:
        """Write IRIs and text into `query` as pyoxigraph terms, never as they came."""
        rows = self._results(query, deadline, graphs)["results"]["bindings"]
        return [{name: term["value"] for name, term in row.items()} for row in rows]

    def ask(self, query: str, deadline: float = outbound.PAGE_DEADLINE) -> bool:
        return self._results(query, deadline).get("boolean") is True

    def _write(self, url: str, content_type: str, body: bytes, **options: Any) -> outbound.Reply:
        auth = (settings.SPARQL_USER, settings.SPARQL_PASSWORD) if settings.SPARQL_USER else None
        headers = {"Content-Type": f"{content_type}; charset=utf-8"}
        return outbound.request(
            "POST",
            url,
            linked=[url],
            headers=headers,
            body=body,
            auth=auth,
            deadline=WRITE_DEADLINE,
            **options,
        )

    def update(self, request: str) -> None:
        _accepted(self._write(self._update_url, "application/sparql-update", request.encode()))

    def drop(self, graph: NamedNode) -> None:
        self.update(f"DROP SILENT GRAPH {graph}")

    def add(self, graph: NamedNode, batches: Iterable[Iterable[Triple]]) -> None:
        # Text goes as N-Triples and never inside SPARQL, where engines differ on \u in a string.
        waiting = bytearray()
        for triples in batches:
            waiting += serialized(triples, RdfFormat.N_TRIPLES)
            if len(waiting) >= BYTES_IN_A_REQUEST:
                self._post(graph, bytes(waiting))
                waiting.clear()
        if waiting:
            self._post(graph, bytes(waiting))

    def _post(self, graph: NamedNode, body: bytes) -> None:
        while True:
            url, params = self._store_urls[0], {"graph": graph.value}
            if len(body) >= _BYTES_FOR_THE_BULK_LOADER and url == f"{self.link.url}/store":
                params["no_transaction"] = ""
            reply = self._write(url, "application/n-triples", body, params=params)
            if reply.status not in (404, 405) or len(self._store_urls) == 1:
                _accepted(reply)
                return
            self._store_urls.pop(0)


def _accepted(reply: outbound.Reply) -> outbound.Reply:
    if not 200 <= reply.status < 300:
        raise RemoteUnavailable(f"{reply.url} answered HTTP {reply.status}")
    return reply


def linked_engine() -> Engine | None:
    return next(map(Engine, Link.of_kind(Link.SPARQL)), None)
