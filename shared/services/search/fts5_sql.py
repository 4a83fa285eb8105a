"""A haystack back end on SQLite's FTS5, in the instance's own database."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from haystack import connections
from haystack.backends import BaseEngine, BaseSearchBackend, BaseSearchQuery
from haystack.models import SearchResult

from shared.base.database import batches, fetch
from shared.services.search.documents import IDS_PER_RANK, Document, EntityIndex

_COLUMNS = ("text", "heading", "whole_heading", "keywords")
_ROWS_PER_SLOT = 2**56  # a row's id is its slot, its rank and its entity's id


def _execute(sql: str, parameters: Sequence[Any] = ()) -> list[Any]:
    if connection.vendor != "sqlite":
        raise ImproperlyConfigured("The embedded search needs SQLite. With PostgreSQL, set SOLR_URL.")
    return fetch(sql, parameters)


class Backend(BaseSearchBackend):
    """Stores and searches documents in the FTS5 table."""

    def _index(self, model: type) -> EntityIndex:
        return connections[self.connection_alias].get_unified_index().get_index(model)

    def update(self, index: EntityIndex, iterable: Iterable[Document], commit: bool = True) -> None:
        self.add_prepared(index, list(map(index.full_prepare, iterable)))

    def add_prepared(self, index: EntityIndex, rows: Sequence[Mapping[str, Any]]) -> None:
        # FTS5 writes a new segment whenever a row's id is lower than the last.
        for batch in batches(sorted(rows, key=itemgetter("number")), 150):
            values = [
                value
                for document in batch
                for value in (index.slot * _ROWS_PER_SLOT + document["number"], *map(document.get, _COLUMNS))
            ]
            marks = ", ".join(["(%s, %s, %s, %s, %s)"] * len(batch))
            _execute(
                f"INSERT OR REPLACE INTO search_index (rowid, {', '.join(_COLUMNS)}) VALUES {marks}", values
            )

    def remove_entities(
        self, index: EntityIndex, ids: Collection[int], former_ranks: Mapping[int, int]
    ) -> None:
        """Removes these entities, and those whose rank has changed, since they get another row."""
        numbers = sorted(former_ranks.get(pk, 0) * IDS_PER_RANK + pk for pk in {*ids, *former_ranks})
        for batch in batches(index.slot * _ROWS_PER_SLOT + number for number in numbers):
            _execute(f"DELETE FROM search_index WHERE rowid IN ({', '.join(['%s'] * len(batch))})", batch)

    def show_updates(self) -> None:
        """They show when the transaction commits."""

    def clear(self, models: Sequence[type] | None = None, commit: bool = True) -> None:
        _execute("DELETE FROM search_index")

    def takes_at_once(self, tiers: Sequence[str]) -> bool:
        """One by one is quicker, since it stops at the tier that fills the page."""
        return False

    def search(
        self,
        query_string: str,
        models: Collection[Any] = (),
        start_offset: int = 0,
        end_offset: int | None = None,
        result_class: type = SearchResult,
        counted: bool = True,
        **_options: Any,
    ) -> dict[str, Any]:
        """Searches one model. Hits come in the order of their rows, which FTS5 gives without sorting or scoring them all."""
        (model,) = models
        first = self._index(model).slot * _ROWS_PER_SLOT
        where, parameters = "rowid BETWEEN %s AND %s", [first, first + _ROWS_PER_SLOT - 1]
        if query_string == "*":
            # Reading FTS5's own list of rows is much quicker than reading their text.
            count_sql = f"SELECT count(*) FROM search_index_docsize WHERE {where}"
        else:
            where, parameters = f"search_index MATCH %s AND {where}", [query_string, *parameters]  # type: ignore[list-item]
            count_sql = f"SELECT count(*) FROM search_index WHERE {where}"
        limit = -1 if end_offset is None else end_offset - start_offset
        rows = _execute(
            f"SELECT rowid, keywords FROM search_index WHERE {where} ORDER BY rowid LIMIT %s OFFSET %s",
            [*parameters, limit, start_offset],
        )
        saw_the_end = len(rows) != limit and (rows or not start_offset)
        is_enough = saw_the_end or (rows and not counted)
        hits = start_offset + len(rows) if is_enough else _execute(count_sql, parameters)[0][0]
        names = model._meta.app_label, model._meta.model_name
        results = [
            result_class(*names, rowid % IDS_PER_RANK, 0, keywords=keywords) for rowid, keywords in rows
        ]
        return {"results": results, "hits": hits}


class Query(BaseSearchQuery):
    """Builds a query in FTS5's syntax."""

    def build_query_fragment(self, field: str, filter_type: str, value: Any) -> str:
        return value.prepare(self) if field == "content" else f"{field}:{value.prepare(self)}"


class Engine(BaseEngine):
    """Names the FTS5 back end and its query class to haystack."""

    backend = Backend
    query = Query
