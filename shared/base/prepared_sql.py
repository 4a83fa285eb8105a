"""ORM queries that are compiled once. On a public page, compiling one takes five times as long as running it."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from django.db import connection, models

from shared.base.database import batches

_MARK = 2**31 - 19  # stands for the ids while the query is compiled


class Prepared:
    """Decorates a function that puts a list of ids into one `__in` filter, and ends with `values_list`.

    Calling it gives the rows as tuples. An order or a limit holds within each 900 ids.
    """

    def __init__(self, query: Callable[[list[int]], "models.QuerySet[Any, Any]"]) -> None:
        self._query = query

    @cached_property
    def _compiled(self) -> tuple[Any, list[str], list[Any]]:
        compiler = self._query([_MARK]).query.get_compiler(connection.alias)
        sql, parameters = compiler.as_sql()
        return compiler, sql.split("%s"), list(parameters)

    def __call__(self, ids: Iterable[int]) -> list[Any]:
        compiler, parts, parameters = self._compiled
        at, rows = parameters.index(_MARK), []
        for batch in batches(ids):
            sql = "%s".join([*parts[: at + 1], *[", "] * (len(batch) - 1), *parts[at + 1 :]])
            with connection.cursor() as cursor:
                cursor.execute(sql, [*parameters[:at], *batch, *parameters[at + 1 :]])
                rows += cursor.fetchall()
        return list(compiler.results_iter([rows], tuple_expected=True))
