"""Active entities with all that they show, in a fixed number of queries. JSON, RDF, search and pages read here."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from shared.changes.attributes.declared import Described
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.models.expressions import kind_of_expression, telling_kind
from we_system.catalogue.models.relation_types import INVERSE, LABELS
from we_system.catalogue.queries import sql


class CreditView(NamedTuple):
    """A credit, with its Agent's name."""

    agent_id: int
    role: str
    name: str
    agent_type: str


class SubjectView(NamedTuple):
    """A subject, with its cached notation and label."""

    thema_id: int
    url: str
    term: str
    scheme: str
    label: str


class RelationView(NamedTuple):
    """A relation as it is seen from one of its two ends."""

    type: str
    target_id: int | None
    target_url: str  # where the target is not ours
    is_stored_here: bool

    @property
    def label(self) -> object:
        return LABELS[self.type]


class BookView(NamedTuple):
    """A Manifestation's URL and title."""

    id: int
    url: str  # at its hub
    title: str


class View:
    """An entity's id, and each of its declared attributes under its name."""

    id: int
    model: type[Described]

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def names(self) -> list[dict[str, str]]:
        """Each with its `text`, `reading` and `language`, the preferred one first."""
        return list(self.model.declared.names(vars(self)))


class WorkView(View):
    """A Work with its credits, subjects, relations and the ids of its Expressions."""

    source_url: str
    representative_expression_id: int | None
    split_from_id: int | None
    credits: list[CreditView]
    subjects: list[SubjectView]
    relations: list[RelationView]
    expression_ids: list[int]


class ExpressionView(View):
    """An Expression with its credits, relations and books."""

    work_id: int
    credits: list[CreditView]
    relations: list[RelationView]
    books: list[BookView]

    @property
    def kind(self) -> str:
        return kind_of_expression(self.language, self.content_type)

    @property
    def telling_kind(self) -> str:
        return telling_kind(self.language, self.content_type)


@cache
def _shape(model: type[Described]) -> tuple[list[str], dict[str, Any]]:
    """The columns that hold JSON, and what a view starts from."""
    declared = model.declared
    in_json = [name for name in declared.columns if declared[name].several]
    return in_json, {"model": model, **dict.fromkeys(declared.links, ())}


def _views(
    model: type[Described], view_class: type[View], ids: Collection[int], *extra: str
) -> dict[int, Any]:
    columns, (in_json, start) = ("id", *model.declared.columns, *extra), _shape(model)
    views, linked = {}, []
    for row in sql.described(model, columns, ids):
        view = views[row[0]] = view_class()
        values = view.__dict__ = dict(zip(columns, row, strict=False), **start)
        for name in in_json:
            values[name] = json.loads(values[name]) if values[name] != "[]" else []
        if row[-1]:
            linked.append(row[0])
    for name, links in model.declared.links.items() if linked else ():
        for pk, items in links.load(linked).items():
            setattr(views[pk], name, items)
    return {pk: views[pk] for pk in ids if pk in views}


def load(model: type[Described], ids: Collection[int]) -> list[View]:
    """Loads their declared attributes alone. Like the functions below, it keeps the order of `ids`."""
    return list(_views(model, View, ids).values())


def _relation(name: str, target_id: int | None, url: str, inverse: int, _place: int) -> RelationView:
    return RelationView(INVERSE[name] if inverse else name, target_id, url, not inverse)


def load_works(ids: Collection[int]) -> list[WorkView]:
    works = _views(Work, WorkView, ids, "source_url", "representative_expression_id", "split_from_id")
    credits, subjects = sql.credits("work", works, CreditView), sql.subjects(works, SubjectView)
    relations, expressions = (
        sql.relations("work", works, _relation),
        sql.active_ids(Expression, by="work_id", among=works),
    )
    for pk, work in works.items():
        work.credits, work.subjects = credits[pk], subjects[pk]
        work.relations, work.expression_ids = relations[pk], expressions[pk]
    return list(works.values())


def load_expressions(ids: Collection[int]) -> list[ExpressionView]:
    expressions = _views(Expression, ExpressionView, ids, "work_id")
    credits, books = sql.credits("expression", expressions, CreditView), books_of(expressions)
    relations = sql.relations("expression", expressions, _relation)
    for pk, expression in expressions.items():
        expression.credits, expression.relations, expression.books = credits[pk], relations[pk], books[pk]
    return list(expressions.values())


def books_of(expression_ids: Iterable[int]) -> dict[int, list[BookView]]:
    return sql.books(expression_ids, BookView)


def book_credits(manifestation_ids: Iterable[int]) -> dict[int, list[CreditView]]:
    return sql.credits("manifestation", manifestation_ids, CreditView)


def expressions_of(works: Iterable[WorkView]) -> dict[int, list[ExpressionView]]:
    by_work = defaultdict(list)
    for expression in load_expressions([pk for work in works for pk in work.expression_ids]):
        by_work[expression.work_id].append(expression)
    return by_work


def work_ids_in(manifestation_id: int) -> list[int]:
    """Gives the book's Works in the order of the contents."""
    return list(dict.fromkeys(work_id for _pk, work_id in sql.contents([manifestation_id])[manifestation_id]))
