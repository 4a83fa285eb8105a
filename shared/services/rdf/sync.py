"""Keeps this system's named graph in the SPARQL engine equal to its dump."""

import time
from collections.abc import Collection

from django.conf import settings
from pyoxigraph import NamedNode

from shared.base.database import batches
from shared.base.errors import RemoteError
from shared.base.outbound import BACKGROUND_DEADLINE
from shared.changes.following import step_after
from shared.changes.models import Cursor, Revision
from shared.services.links.models import Link
from shared.services.rdf.dump import dataset_triple, triple_batches
from shared.services.rdf.engine import Engine

LOCK = "sparql"
BATCH = 30_000  # revisions. Only an import makes so many
CHECK_EVERY_SECONDS = 3.0
_checked_at: dict[int, float] = {}


def cursor_name(link: Link) -> str:
    return f"sparql:{link.pk}"


def catch_up() -> None:
    for link in Link.objects.filter(kind=Link.SPARQL):
        try:
            _follow(Engine(link))
        except RemoteError as error:
            _checked_at.pop(link.pk, None)
            Cursor.report(cursor_name(link), str(error))


def rebuild(engine: Engine) -> int:
    """Replaces the graph, and returns the position that it is now good for."""
    graph = NamedNode(settings.BASE_URL)
    position = Revision.newest()
    for url in (*settings.FORMER_BASE_URLS, settings.BASE_URL):
        engine.drop(NamedNode(url))
    engine.add(graph, triple_batches())
    Cursor.move(cursor_name(engine.link), position)
    return position


def _has_lost_the_graph(engine: Engine) -> bool:
    if time.monotonic() - _checked_at.get(engine.link.pk, -CHECK_EVERY_SECONDS) < CHECK_EVERY_SECONDS:
        return False
    whole = engine.ask(
        f"ASK {{ GRAPH {NamedNode(settings.BASE_URL)} {{ {dataset_triple()} }} }}", BACKGROUND_DEADLINE
    )
    _checked_at[engine.link.pk] = time.monotonic()
    return not whole


def _follow(engine: Engine) -> None:
    name, graph = cursor_name(engine.link), NamedNode(settings.BASE_URL)
    position = Cursor.position_of(name)
    if position is None or _has_lost_the_graph(engine):
        position = rebuild(engine)
    while step := step_after(position, BATCH):
        for entity_type, is_new in step.is_new.items():
            for changed in batches(pk for pk in is_new if not is_new[pk]):
                engine.update(_removal(graph, entity_type.urls(changed).values()))
        engine.add(
            graph, (kind.triples(ids) for kind, all_ids in step.is_new.items() for ids in batches(all_ids))
        )
        position = step.position
        Cursor.move(name, position)
    Cursor.report(name, "")


def _removal(graph: NamedNode, urls: Collection[str]) -> str:
    """Removes what the entities said: about their URLs, and about fragments of them."""
    values = f"VALUES ?s {{ {' '.join(str(NamedNode(url)) for url in urls)} }}"
    is_part = 'FILTER(STRSTARTS(STR(?part), CONCAT(STR(?s), "#")))'
    return (
        f"DELETE {{ GRAPH {graph} {{ ?part ?p ?o }} }} "
        f"WHERE {{ {values} GRAPH {graph} {{ ?s ?link ?part . ?part ?p ?o }} {is_part} }} ;\n"
        f"DELETE {{ GRAPH {graph} {{ ?s ?p ?o }} }} WHERE {{ {values} GRAPH {graph} {{ ?s ?p ?o }} }}"
    )
