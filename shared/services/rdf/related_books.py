"""Related materials by way of another scheme: Thema → Works → their other Themata → Works → Manifestations.

Each query starts from known nodes, with a limit for each, so its cost does not grow with the federation.
"""

import time
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from pyoxigraph import NamedNode

from shared.base.rdf_terms import DC, FRBRER, FRSAD, SKOS, is_iri
from shared.services.rdf.engine import Engine

MOST_THEMATA = 5  # of the book, and reached from those
MOST_BRIDGES = 200  # Works of a first Thema, whose other Themata are looked at
MOST_WORKS = 10  # of a Thema that was reached
MOST_WORKS_IN_ALL = 50
MOST_BOOKS = 3  # of a Work

_SUBJECT, _REALIZED, _EMBODIED = FRSAD.P2001, FRBRER.P2001, FRBRER.P2003
_THEMATA_OF_BOOK = f"GRAPH ?g {{ ?e {_EMBODIED} $node . ?work {_REALIZED} ?e . ?work {_SUBJECT} ?found }}"
_THEMATA_BESIDE_THEMA = (
    f"{{ SELECT ?work WHERE {{ GRAPH ?g {{ ?work {_SUBJECT} $node }} }} LIMIT {MOST_BRIDGES} }} "
    f"GRAPH ?h {{ ?work {_SUBJECT} ?found }} FILTER(?found != $node)"
)
_WORKS_OF_THEMA = f"GRAPH ?g {{ ?found {_SUBJECT} $node }}"
_BOOKS_OF_WORK = f"GRAPH ?g {{ $node {_REALIZED} ?e . ?e {_EMBODIED} ?found . $node {DC.title} ?text }}"
_NAMES_OF_THEMA = (
    f"GRAPH ?g {{ {{ $node {SKOS.notation} ?found }} UNION {{ $node {SKOS.prefLabel} ?text }} }}"
)


@dataclass
class Route:
    """One way from a Thema to books on a Thema of another scheme."""

    first: str  # a Thema of the book
    reached: str  # a Thema of another scheme, which shares a Work with the first
    books: dict[str, str] = field(default_factory=dict)  # hub URL → the title of its Work


class Book(NamedTuple):
    """A book that a walk has reached, with its Work and its Thema."""

    thema: str
    work: str
    title: str  # of the Work
    url: str


@dataclass
class Walk:
    """Asks the SPARQL engine for related books, under one deadline."""

    engine: Engine
    ends_at: float

    def _step(self, pattern: str, nodes: Iterable[str], limit: int) -> list[dict[str, str]]:
        """The rows of each node together, in the order of `nodes`."""
        order = list(filter(is_iri, dict.fromkeys(nodes)))
        if not order:
            return []
        branches = (
            f"{{ {{ SELECT ?found ?text WHERE {{ {pattern.replace('$node', str(node))} }} LIMIT {limit} }} "
            f"BIND({node} AS ?node) }}"
            for node in map(NamedNode, order)
        )
        query = f"SELECT ?node ?found ?text WHERE {{ {' UNION '.join(branches)} }}"
        rows = self.engine.select(query, max(round(self.ends_at - time.monotonic(), 2), 0.05))
        return sorted(
            (row for row in rows if row.get("node") in order), key=lambda row: order.index(row["node"])
        )

    def routes(self, book_urls: Collection[str], known_themata: Iterable[str]) -> list[Route]:
        of_works = (row["found"] for row in self._step(_THEMATA_OF_BOOK, book_urls, 4 * MOST_THEMATA))
        firsts = list(dict.fromkeys([*known_themata, *of_works]))[:MOST_THEMATA]
        shared_works = Counter(
            (row["node"], row["found"])
            for row in self._step(_THEMATA_BESIDE_THEMA, firsts, 2 * MOST_BRIDGES)
            if _scheme(row["node"]) != _scheme(row["found"])
        )
        routes: dict[str, Route] = {}
        for first, reached in sorted(
            shared_works, key=lambda pair: (-shared_works[pair], firsts.index(pair[0]), pair)
        ):
            routes.setdefault(reached, Route(first, reached))
        routes = dict(islice(routes.items(), MOST_THEMATA))
        seen = set(book_urls)
        for book in self.books_on(routes):
            if book.url not in seen:
                seen.add(book.url)
                routes[book.thema].books[book.url] = book.title
        return [route for route in routes.values() if route.books]

    def books_on(self, themata: Iterable[str], graphs: Iterable[str] = ()) -> list[Book]:
        """Gives the books in the order of `themata`. With `graphs`, only of the Works that those systems have."""
        named = " ".join(str(NamedNode(graph)) for graph in graphs)
        pattern = f"VALUES ?g {{ {named} }} {_WORKS_OF_THEMA}" if named else _WORKS_OF_THEMA
        thema_of: dict[str, str] = {}
        for row in self._step(pattern, themata, MOST_WORKS):
            thema_of.setdefault(row["found"], row["node"])
        rows = self._step(_BOOKS_OF_WORK, islice(thema_of, MOST_WORKS_IN_ALL), MOST_BOOKS)
        return [Book(thema_of[row["node"]], row["node"], row["text"], row["found"]) for row in rows]

    def names(self, themata: Iterable[str]) -> dict[str, str]:
        """Notation and caption, where the engine has the scheme."""
        rows = self._step(_NAMES_OF_THEMA, themata, 10)
        notations = {row["node"]: row["found"] for row in rows if "found" in row}
        captions = {row["node"]: row["text"] for row in reversed(rows) if "text" in row}
        return {
            url: f"{notations.get(url, '')} {captions.get(url, '')}".strip() for url in notations | captions
        }


def _scheme(thema_url: str) -> str:
    return thema_url.rpartition("/")[0]
