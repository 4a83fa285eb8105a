"""The catalogue's hot queries. Building one with the ORM takes ten times as long as running it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

from django.db import models
from msgspec import json

from shared.base.database import select
from shared.changes.attributes.declared import Described

Groups = dict[int, list[Any]]


def grouped(sql: str, ids: Iterable[int], make: Any = None) -> Groups:
    """Rows by their first column. Without `make`, there is one other column."""
    groups = defaultdict(list)
    for row in select(sql, ids):
        groups[row[0]].append(make(*row[1:]) if make else row[1])
    return groups


def column(model: type[models.Model], wanted: str, *, by: str, among: Iterable[Any]) -> list[Any]:
    """Reads one column like `filter(by__in=among).values_list(wanted)`, without the nulls."""
    sql = f"SELECT {wanted} FROM {model._meta.db_table} WHERE {by} IN ({{}})"
    return [value for (value,) in select(sql, among) if value is not None]


def active_ids(model: type[models.Model], *, by: str, among: Iterable[int]) -> Groups:
    sql = (
        f"SELECT {by}, id FROM {model._meta.db_table} WHERE {by} IN ({{}}) AND status = 'active' ORDER BY id"
    )
    return grouped(sql, among)


def titles(work_ids: Iterable[int]) -> dict[int, str]:
    return dict(select("SELECT id, title FROM catalogue_work WHERE id IN ({})", work_ids))


@cache
def _described(model: type[Described], columns: tuple[str, ...]) -> str:
    tables = (links.rows.model._meta.db_table for links in model.declared.links.values())
    has_links = " OR ".join(f"EXISTS (SELECT 1 FROM {table} WHERE owner_id = e.id)" for table in tables)
    names = ", ".join(f'"{name}"' for name in columns)
    return f"""SELECT {names}, {has_links or 0} FROM {model._meta.db_table} e
        WHERE id IN ({{}}) AND status = 'active'"""


def described(model: type[Described], columns: tuple[str, ...], ids: Iterable[int]) -> list[Any]:
    """Reads these columns, and after them whether the entity has any links, since most have none to load."""
    return select(_described(model, columns), ids)


def credits(kind: str, ids: Iterable[int], make: Callable[..., Any]) -> Groups:
    sql = f"""SELECT c.{kind}_id, c.agent_id, c.role, a.name, a.type FROM catalogue_{kind}credit c
        JOIN catalogue_agent a ON a.id = c.agent_id WHERE c.{kind}_id IN ({{}}) ORDER BY c.position"""
    return grouped(sql, ids, make)


def agents_of_works(work_ids: Iterable[int]) -> Groups:
    """Gives everyone who is credited on each Work, on one of its Expressions or on one of its books."""
    sql = """SELECT work_id, agent_id FROM catalogue_workcredit WHERE work_id IN ({})
        UNION SELECT x.work_id, c.agent_id FROM catalogue_expression x
        JOIN catalogue_expressioncredit c ON c.expression_id = x.id
        WHERE x.work_id IN ({}) AND x.status = 'active'
        UNION SELECT x.work_id, c.agent_id FROM catalogue_expression x
        JOIN catalogue_embodiment e ON e.expression_id = x.id
        JOIN catalogue_manifestationcredit c ON c.manifestation_id = e.manifestation_id
        WHERE x.work_id IN ({}) AND x.status = 'active'"""
    return grouped(sql, work_ids)


def relations(kind: str, ids: Iterable[int], make: Callable[..., Any]) -> Groups:
    """An entity's own in their order, then other entities' relations to it."""
    target_url = "target_url" if kind == "work" else "''"
    sql = f"""SELECT {kind}_id, type, target_id, {target_url}, 0 AS inverse, position AS place
        FROM catalogue_{kind}relation WHERE {kind}_id IN ({{}})
        UNION ALL SELECT r.target_id, r.type, r.{kind}_id, '', 1, r.{kind}_id FROM catalogue_{kind}relation r
        JOIN catalogue_{kind} o ON o.id = r.{kind}_id AND o.status = 'active' WHERE r.target_id IN ({{}})
        ORDER BY inverse, place"""
    return grouped(sql, ids, make)


def edges(kind: str, ids: Iterable[int]) -> list[tuple[int, str, int]]:
    """The stored relations from active entities to others of ours."""
    sql = f"""SELECT r.{kind}_id, r.type, r.target_id FROM catalogue_{kind}relation r
        JOIN catalogue_{kind} o ON o.id = r.{kind}_id AND o.status = 'active'
        WHERE r.{kind}_id IN ({{}}) AND r.target_id IS NOT NULL"""
    return select(sql, ids)


def subjects(work_ids: Iterable[int], make: Callable[..., Any]) -> Groups:
    sql = """SELECT s.work_id, t.id, t.remote_url, t.term, t.scheme, t.label FROM catalogue_subject s
        JOIN catalogue_themalink t ON t.id = s.thema_id WHERE s.work_id IN ({}) ORDER BY s.position"""
    return grouped(sql, work_ids, make)


def books(expression_ids: Iterable[int], make: Callable[..., Any]) -> Groups:
    sql = """SELECT e.expression_id, m.id, m.remote_url, m.title FROM catalogue_embodiment e
        JOIN catalogue_manifestation m ON m.id = e.manifestation_id AND m.status = 'active'
        WHERE e.expression_id IN ({}) ORDER BY m.id"""
    return grouped(sql, expression_ids, make)


def contents(manifestation_ids: Iterable[int]) -> Groups:
    """Each Expression with its Work, in the order of the book."""
    sql = """SELECT e.manifestation_id, x.id, x.work_id FROM catalogue_embodiment e
        JOIN catalogue_expression x ON x.id = e.expression_id WHERE e.manifestation_id IN ({}) ORDER BY e.position"""
    return grouped(sql, manifestation_ids, lambda *pair: pair)


class DescribedBook(NamedTuple):
    """A Manifestation with its cached description."""

    url: str
    title: str
    description: dict[str, Any]  # a Record, as stored
    other_urls: list[str]
    expression_count: int


def described_books(ids: Iterable[int]) -> dict[int, DescribedBook]:
    sql = """SELECT m.id, m.remote_url, m.title, m.description, m.other_urls,
        (SELECT count(*) FROM catalogue_embodiment e WHERE e.manifestation_id = m.id)
        FROM catalogue_manifestation m WHERE m.id IN ({}) AND m.status = 'active'"""
    return {
        pk: DescribedBook(url, title, json.decode(description), json.decode(other_urls), count)
        for pk, url, title, description, other_urls, count in select(sql, ids)
    }


def holders_of(keys: Iterable[str]) -> dict[str, tuple[int, str]]:
    """The id and status of the Manifestation at each of these URL keys, where there is one."""
    sql = """SELECT k.key, m.id, m.status FROM catalogue_manifestationkey k
        JOIN catalogue_manifestation m ON m.id = k.manifestation_id WHERE k.key IN ({})"""
    return {key: (pk, status) for key, pk, status in select(sql, keys)}


def statements_of_series(work_ids: Iterable[int], make: Callable[..., Any]) -> Groups:
    """Gives each Work's corrections first, and then what its books say, the oldest book first."""
    columns = "s.key, s.title, s.number, s.date, s.is_publishers"
    sql = f"""SELECT s.work_id, {columns}, 0 AS of_a_book, s.id AS place
        FROM catalogue_seriesstatement s WHERE s.work_id IN ({{}})
        UNION ALL SELECT x.work_id, {columns}, 1, s.id FROM catalogue_expression x
        JOIN catalogue_embodiment e ON e.expression_id = x.id
        JOIN catalogue_manifestation m ON m.id = e.manifestation_id AND m.status = 'active'
        JOIN catalogue_seriesstatement s ON s.manifestation_id = m.id
        WHERE x.work_id IN ({{}}) AND x.status = 'active' ORDER BY of_a_book, date, place"""
    return grouped(sql, work_ids, lambda *row: make(*row[:5], not row[5]))


def works_in_series(key: str, most: int) -> set[int]:
    """Gives the Works that any statement connects with the series, even one that takes them out of it."""
    sql = """SELECT work_id FROM catalogue_seriesstatement WHERE key IN ({}) AND work_id IS NOT NULL
        UNION SELECT x.work_id FROM catalogue_seriesstatement s
        JOIN catalogue_embodiment e ON e.manifestation_id = s.manifestation_id
        JOIN catalogue_expression x ON x.id = e.expression_id AND x.status = 'active'
        WHERE s.key IN ({}) LIMIT %s"""
    return {pk for (pk,) in select(sql, [key], after=[most])}


def expression_titles(work_ids: Iterable[int]) -> Groups:
    """Gives the title and the language of each Expression that has a title of its own."""
    sql = """SELECT work_id, title, language FROM catalogue_expression
        WHERE work_id IN ({}) AND status = 'active' AND title != '' ORDER BY id"""
    return grouped(sql, work_ids, lambda *pair: pair)
