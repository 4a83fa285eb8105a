"""Active Works and Expressions with all that they show, in a fixed number of plain queries.

JSON, RDF, search and pages all read through here. It is SQL because building an ORM query takes
ten times as long as running one of these.
"""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from shared.base.database import select
from we_system.catalogue.models.expressions import kind_of_expression
from we_system.catalogue.models.relation_types import INVERSE, LABELS


class CreditView(NamedTuple):
    agent_id: int
    role: str
    name: str
    agent_type: str


class SubjectView(NamedTuple):
    thema_id: int
    url: str
    term: str
    scheme: str
    label: str


class RelationView(NamedTuple):
    type: str
    target_id: int | None
    target_url: str  # where the target is not ours
    is_stored_here: bool

    @property
    def label(self) -> object:
        return LABELS[self.type]


class BookView(NamedTuple):
    id: int
    url: str  # at its hub
    title: str


@dataclass(slots=True)
class WorkView:
    id: int
    title: str
    title_language: str
    title_reading: str
    form: str
    date: str
    intended_audience: str
    note: str
    source_url: str
    representative_expression_id: int | None
    split_from_id: int | None
    variant_titles: list[dict[str, str]]
    credits: list[CreditView]
    subjects: list[SubjectView]
    relations: list[RelationView]
    expression_ids: list[int]


@dataclass(slots=True)
class ExpressionView:
    id: int
    work_id: int
    title: str
    title_reading: str
    language: str
    content_type: str
    version: str
    date: str
    note: str
    credits: list[CreditView]
    relations: list[RelationView]
    books: list[BookView]

    @property
    def kind(self) -> str:
        return kind_of_expression(self.language, self.content_type)


def grouped(sql: str, ids: Iterable[int], make: Any = None) -> dict[int, list[Any]]:
    """Rows by their first column. Without `make`, there is one other column."""
    groups = defaultdict(list)
    for row in select(sql, ids):
        groups[row[0]].append(make(*row[1:]) if make else row[1])
    return groups


def _credits(kind: str, ids: Collection[int]) -> dict[int, list[CreditView]]:
    sql = f"""SELECT c.{kind}_id, c.agent_id, c.role, a.name, a.type FROM catalogue_{kind}credit c
        JOIN catalogue_agent a ON a.id = c.agent_id WHERE c.{kind}_id IN ({{}}) ORDER BY c.position"""
    return grouped(sql, ids, CreditView)


def _relations(kind: str, ids: Collection[int]) -> dict[int, list[RelationView]]:
    """Its own in their order, then other entities' relations to it, turned round."""
    target_url = "target_url" if kind == "work" else "''"
    sql = f"""SELECT {kind}_id, type, target_id, {target_url}, 0 AS inverse, position AS place
        FROM catalogue_{kind}relation WHERE {kind}_id IN ({{}})
        UNION ALL SELECT r.target_id, r.type, r.{kind}_id, '', 1, r.{kind}_id FROM catalogue_{kind}relation r
        JOIN catalogue_{kind} o ON o.id = r.{kind}_id AND o.status = 'active' WHERE r.target_id IN ({{}})
        ORDER BY inverse, place"""

    def relation(name: str, target_id: int | None, url: str, inverse: int, _place: int) -> RelationView:
        return RelationView(INVERSE[name] if inverse else name, target_id, url, not inverse)

    return grouped(sql, ids, relation)


def load_works(ids: Collection[int]) -> list[WorkView]:
    """In the order of `ids`."""
    sql = """SELECT id, title, title_language, title_reading, form, date, intended_audience, note, source_url,
        representative_expression_id, split_from_id, variant_titles
        FROM catalogue_work WHERE id IN ({}) AND status = 'active'"""
    rows = {row[0]: row for row in select(sql, ids)}
    sql = """SELECT s.work_id, t.id, t.remote_url, t.term, t.scheme, t.label FROM catalogue_subject s
        JOIN catalogue_themalink t ON t.id = s.thema_id WHERE s.work_id IN ({}) ORDER BY s.position"""
    subjects = grouped(sql, rows, SubjectView)
    sql = (
        "SELECT work_id, id FROM catalogue_expression WHERE work_id IN ({}) AND status = 'active' ORDER BY id"
    )
    lists = _credits("work", rows), subjects, _relations("work", rows), grouped(sql, rows)
    return [
        WorkView(*row[:-1], json.loads(row[-1]) if row[-1] != "[]" else [], *(each[pk] for each in lists))  # type: ignore[call-arg]
        for pk in ids
        if (row := rows.get(pk))
    ]


def load_expressions(ids: Collection[int]) -> list[ExpressionView]:
    """In the order of `ids`."""
    sql = """SELECT id, work_id, title, title_reading, language, content_type, version, date, note
        FROM catalogue_expression WHERE id IN ({}) AND status = 'active'"""
    rows = {row[0]: row for row in select(sql, ids)}
    lists = _credits("expression", rows), _relations("expression", rows), books_of(rows)
    return [ExpressionView(*rows[pk], *(each[pk] for each in lists)) for pk in ids if pk in rows]


def books_of(expression_ids: Iterable[int]) -> dict[int, list[BookView]]:
    sql = """SELECT e.expression_id, m.id, m.remote_url, m.title FROM catalogue_embodiment e
        JOIN catalogue_manifestation m ON m.id = e.manifestation_id AND m.status = 'active'
        WHERE e.expression_id IN ({}) ORDER BY m.id"""
    return grouped(sql, expression_ids, BookView)


def expressions_of(works: Iterable[WorkView]) -> dict[int, list[ExpressionView]]:
    by_work = defaultdict(list)
    for expression in load_expressions([pk for work in works for pk in work.expression_ids]):
        by_work[expression.work_id].append(expression)
    return by_work


def work_ids_in(manifestation_id: int) -> list[int]:
    """In the order of the contents."""
    sql = """SELECT x.work_id FROM catalogue_embodiment e JOIN catalogue_expression x ON x.id = e.expression_id
        WHERE e.manifestation_id IN ({}) ORDER BY e.position"""
    return list(dict.fromkeys(row[0] for row in select(sql, [manifestation_id])))
