"""Keeps other systems' dumps in our SPARQL engine, each in a graph of its own."""

import hashlib
import tempfile
import time
from collections.abc import Iterable, Iterator
from typing import IO

from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, Triple, parse

from shared.base import outbound
from shared.base.database import batches
from shared.base.errors import InputError, RemoteError, RemoteUnavailable
from shared.changes.models import Cursor
from shared.services.links.models import Link
from shared.services.rdf.engine import Engine, linked_engine

LOCK = "mirrors"
MAX_DUMP_BYTES = 20 * 1024**3
DOWNLOAD_DEADLINE = 3600.0
AT_LEAST_EVERY_SECONDS = 3600
_loaded: dict[int, tuple[str, float]] = {}  # by link: the feed's state at the last load, and its time
_next_look: dict[int, float] = {}


def graph_of(link: Link) -> NamedNode:
    return NamedNode(link.url.removesuffix("/dump.ttl"))


def _dump_url(link: Link) -> str:
    """A link names either a Turtle or N-Triples file, or a system that serves /dump.ttl."""
    return link.url if link.url.endswith((".ttl", ".nt")) else f"{link.url}/dump.ttl"


def _named(quads: Iterable[Quad], graph: NamedNode) -> Iterator[Triple]:
    """A blank node would not be the same node in the next batch, so it gets a name."""

    def name(term: object) -> object:
        return NamedNode(f"{graph.value}#blank-{term.value}") if isinstance(term, BlankNode) else term

    return (Triple(name(quad.subject), quad.predicate, name(quad.object)) for quad in quads)  # type: ignore[arg-type]


def _triples(file: IO[bytes], url: str) -> Iterator[Quad]:
    file.seek(0)
    return parse(file, RdfFormat.TURTLE, base_iri=url)


def load(link: Link, engine: Engine) -> int:
    """Returns the number of triples. The old copy stays unless the whole dump arrives and can be read."""
    url, graph = _dump_url(link), graph_of(link)
    with tempfile.TemporaryFile() as file:
        outbound.get(
            url,
            linked=[url],
            accept="text/turtle",
            into=file,
            max_bytes=MAX_DUMP_BYTES,
            deadline=DOWNLOAD_DEADLINE,
        )
        try:
            count = sum(1 for _quad in _triples(file, url))
        except SyntaxError as error:
            raise RemoteUnavailable(f"{url} is not Turtle: {error}") from error
        engine.drop(graph)
        engine.add(graph, batches(_named(_triples(file, url), graph), 10_000))
    Cursor.move(f"{link.kind}:{link.pk}", 0)
    return count


def _feed_state(base: str) -> str:
    """Differs whenever the system has changed. Empty if it has no feed."""
    try:
        last = outbound.get(f"{base}/changes", linked=[base], accept="application/json").json()["last"]["id"]
        return hashlib.sha256(outbound.get(last, linked=[base], accept="application/json").body).hexdigest()
    except (RemoteError, KeyError, TypeError):
        return ""


def keep_fresh() -> None:
    engine = linked_engine()
    for link in Link.objects.filter(kind=Link.DUMP):
        started = time.monotonic()
        if engine is None or started < _next_look.get(link.pk, 0):
            continue
        graph = graph_of(link)
        state = _feed_state(graph.value)
        seen, loaded_at = _loaded.get(link.pk, ("", float("-inf")))
        try:
            is_due = started - loaded_at > AT_LEAST_EVERY_SECONDS or (state and state != seen)
            if is_due or not engine.ask(f"ASK {{ GRAPH {graph} {{ ?s ?p ?o }} }}"):
                _loaded.pop(link.pk, None)
                load(link, engine)
                _loaded[link.pk] = state, started
            link.record_health()
        except RemoteError as error:
            link.record_health(error)
        # A dump that takes long to load is loaded less often.
        _next_look[link.pk] = time.monotonic() + max(10 * (time.monotonic() - started), 2 if state else 30)


def required_engine() -> Engine:
    engine = linked_engine()
    if engine is None:
        raise InputError("No SPARQL engine is linked. Link one with: hikobae --instance DIR link sparql URL")
    return engine
