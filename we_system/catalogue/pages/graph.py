"""Lays out the Work–Expression–Manifestation graph: a row for each Expression, so any size stays readable."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.urls import reverse

from we_system.catalogue.queries.loading import BookView, ExpressionView, WorkView
from we_system.catalogue.queries.same_books import same_books
from we_system.catalogue.services import values

NODE_WIDTH, NODE_HEIGHT, COLUMN_GAP, ROW_HEIGHT, TOP = 290, 46, 80, 56, 34
COLUMNS = ("work", "expression", "manifestation")
ROWS_AT_FIRST = 12
_LABEL_CELLS, _DETAIL_CELLS = 36, 44  # a full-width character takes two


class Related(NamedTuple):
    """Another Work, drawn beside the Work in focus."""

    href: str
    title: str
    detail: str


@dataclass
class Node:
    """One box of the graph."""

    kind: str
    row: int
    href: str
    title: str
    detail: str
    style: str = ""

    @property
    def x(self) -> int:
        return 24 + COLUMNS.index(self.kind) * (NODE_WIDTH + COLUMN_GAP)

    @property
    def y(self) -> int:
        return TOP + self.row * ROW_HEIGHT

    @property
    def label(self) -> str:
        return _shortened(self.title, _LABEL_CELLS)

    @property
    def short_detail(self) -> str:
        return _shortened(self.detail, _DETAIL_CELLS)


@dataclass
class Graph:
    """The boxes and lines of a graph, with their places."""

    nodes: list[Node] = field(default_factory=list)
    edges: list[str] = field(default_factory=list)  # SVG paths
    dashed_edges: list[str] = field(default_factory=list)
    rows_left_out: int = 0
    width = 28 + 3 * NODE_WIDTH + 2 * COLUMN_GAP

    @property
    def height(self) -> int:
        return max(node.y for node in self.nodes) + ROW_HEIGHT

    @property
    def branches(self) -> bool:
        """Says whether the graph shows more than one box in a column. If not, it only repeats the title."""
        kinds = [node.kind for node in self.nodes if node.style != "related"]
        return len(kinds) > len(set(kinds))

    def add(self, kind: str, row: int, href: str, title: str, detail: str, style: str = "") -> Node:
        """Adds a node in the first free row from `row` down."""
        last = next((node.row for node in reversed(self.nodes) if node.kind == kind), -1)
        self.nodes.append(Node(kind, max(row, last + 1), href, title, detail, style))
        return self.nodes[-1]

    def join(self, left: Node, right: Node) -> None:
        x1, y1, x2, y2 = left.x + NODE_WIDTH, left.y + NODE_HEIGHT // 2, right.x, right.y + NODE_HEIGHT // 2
        middle = (x1 + x2) // 2
        self.edges.append(f"M{x1} {y1}C{middle} {y1} {middle} {y2} {x2} {y2}")


def _shortened(text: str, cells: int) -> str:
    used = 0.0
    for place, character in enumerate(text):
        used += 2 if unicodedata.east_asian_width(character) in "WFA" else 1.3 if character.isupper() else 1
        if used > cells:
            return text[: place - 1] + "…"
    return text


def _number(url: str) -> str:
    """The name under which we serve a book means nothing to anyone."""
    return "" if values.is_ours(url) else url.rpartition("/")[2]


def _drawn_as(books: dict[int, BookView], focus: tuple[str, int]) -> dict[int, BookView]:
    """A book that several sources hold has one box, which is that of the record in focus if it is one of them."""
    same = same_books(books)
    return {
        pk: books[min(same.get(pk, [pk]), key=lambda each: focus != ("manifestation", each))] for pk in books
    }


def lay_out(
    works: Sequence[WorkView],
    expressions: Mapping[int, Sequence[ExpressionView]],
    focus: tuple[str, int],
    *,
    related: Sequence[Related] = (),
    only_book: int | None = None,
    whole: bool = False,
) -> Graph:
    graph = Graph()
    books: dict[int, Node] = {}
    row = 0
    listed = (book for of_work in expressions.values() for each in of_work for book in each.books)
    drawn = _drawn_as({book.id: book for book in listed if only_book in (None, book.id)}, focus)

    def add(kind: str, pk: int, title: str, detail: str) -> Node:
        style = "focus" if focus == (kind, pk) else ""
        return graph.add(kind, row, reverse(kind, args=[pk]), title, detail, style)

    for work in works:
        if row >= ROWS_AT_FIRST and not whole:
            graph.rows_left_out += max(len(expressions[work.id]), 1)
            continue
        work_node = add("work", work.id, work.title, "; ".join(credit.name for credit in work.credits))
        for expression in expressions[work.id]:
            if row >= ROWS_AT_FIRST and not whole:
                graph.rows_left_out += 1
                continue
            names = [expression.version, *(credit.name for credit in expression.credits)]
            detail = " · ".join(
                filter(None, [expression.title if expression.title != work.title else "", *names])
            )
            node = add("expression", expression.id, expression.kind or work.title, detail)
            graph.join(work_node, node)
            for book in dict.fromkeys(drawn[each.id] for each in expression.books if each.id in drawn):
                if book.id not in books:
                    books[book.id] = add("manifestation", book.id, book.title or book.url, _number(book.url))
                graph.join(node, books[book.id])
            row += 1
        row = max(row, work_node.row + 1)
    for other in related if whole else related[:ROWS_AT_FIRST]:
        first, node = graph.nodes[0], graph.add("work", 1, other.href, other.title, other.detail, "related")
        graph.dashed_edges.append(
            f"M{first.x} {first.y + NODE_HEIGHT // 2}h-16V{node.y + NODE_HEIGHT // 2}h16"
        )
    graph.rows_left_out += 0 if whole else len(related[ROWS_AT_FIRST:])
    return graph
