"""ORM queries that are compiled once. On a public page, compiling one takes five times as long as running it."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models

from shared.base.database import select

M = TypeVar("M", bound=models.Model)
_MARK = 2**31 - 19  # stands for the ids while the query is compiled


class Prepared:
    """Decorates a function that puts a list of ids into one `__in` filter, and ends with `values_list`.

    Calling it gives the rows as tuples. An order or a limit holds within each 900 ids.
    """

    def __init__(self, query: Callable[[list[int]], "models.QuerySet[Any, Any]"]) -> None:
        self._query = query

    @cached_property
    def _compiled(self) -> tuple[str, list[Any], list[Any], Callable[[list[Any]], Iterable[Any]] | None]:
        compiler = self._query([_MARK]).query.get_compiler(connection.alias)
        sql, parameters = compiler.as_sql()
        parts, at = sql.split("%s"), parameters.index(_MARK)
        converters = compiler.get_converters([column for column, _sql, _alias in compiler.select])
        return (
            "%s".join(parts[: at + 1]) + "{}" + "%s".join(parts[at + 1 :]),
            list(parameters[:at]),
            list(parameters[at + 1 :]),
            (lambda rows: compiler.apply_converters(rows, converters)) if converters else None,
        )

    def __call__(self, ids: Iterable[int]) -> list[Any]:
        sql, before, after, convert = self._compiled
        rows = select(sql, ids, before, after)
        return list(map(tuple, convert(rows))) if convert else rows


@cache
def _whole_rows(model: type[models.Model], deferring: str) -> tuple[list[str], Prepared]:
    names = [field.attname for field in model._meta.concrete_fields if field.name != deferring]
    return names, Prepared(lambda ids: model._default_manager.filter(pk__in=ids).values_list(*names))


def rows_by_id(model: type[M], ids: Iterable[int], deferring: str = "") -> dict[int, M]:
    """As `in_bulk`."""
    names, rows = _whole_rows(model, deferring)
    found = (model.from_db(DEFAULT_DB_ALIAS, names, row) for row in rows(ids))
    return {each.pk: each for each in found}
