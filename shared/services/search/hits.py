"""Searching: whole headings first, then matches in a heading, then the rest, each in id order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from haystack.inputs import BaseInput
from haystack.query import SearchQuerySet

from shared.base.errors import InputError
from shared.changes.models import Entity
from shared.services.search import tokens

FACET_SAMPLE = 1000


class Tokens(BaseInput):
    """Clauses made by shared.services.search.tokens, which need no escaping."""

    input_type_name = "tokens"
    post_process = False

    def __init__(self, clauses: Sequence[str], operator: str = "AND") -> None:
        super().__init__(f"({f' {operator} '.join(clauses)})")


def _fetch(queryset: SearchQuerySet, start: int, stop: int, counted: bool = False) -> tuple[list[Any], int]:
    """A slice and the count. Unless `counted`, the count is true only if the slice comes out short."""
    query = queryset.all().query
    query.set_limits(start, stop)
    query.fields = ["id", "django_ct", "django_id", "score", "keywords"]
    return query.get_results(counted=counted), query.get_count()


@dataclass
class Hits:
    """The ids of matching entities. It can be counted and sliced, and so paged."""

    everything: SearchQuerySet | None
    tiers: Sequence[SearchQuerySet]

    @cached_property
    def _count(self) -> int:
        return 0 if self.everything is None else _fetch(self.everything, 0, 1, counted=True)[1]

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, wanted: slice) -> list[int]:
        start, stop, _step = wanted.indices(len(self))
        ids: list[int] = []
        for tier in self.tiers:
            if stop <= start:
                break
            results, count = _fetch(tier, start, stop)
            ids += [int(result.pk) for result in results]
            start, stop = max(start - count, 0), stop - count
        return ids

    def keyword_counts(self) -> Counter[str]:
        """Among the first FACET_SAMPLE hits, which bounds the work for a common word."""
        results = _fetch(self.everything, 0, FACET_SAMPLE)[0] if self.everything is not None else []
        counts = Counter(token for result in results for token in (result.keywords or "").split())
        return Counter({tokens.keyword_value(token): count for token, count in counts.items()})


def search(
    model: type[Entity], query: str, filters: Sequence[Sequence[str]] = (), *, typing: bool = False
) -> Hits:
    """Every word of the query must match, and one keyword of each filter.

    Words in alphabetic scripts match whole, or by their start if `typing` or if nothing else is found.
    """
    if len(query) > tokens.MAX_QUERY_CHARACTERS:
        message = _("A query can have at most %(limit)d characters.") % {"limit": tokens.MAX_QUERY_CHARACTERS}
        raise InputError(message, field="query")
    clauses = tokens.clauses(query, words_may_be_unfinished=typing)
    if (query.strip() and not clauses) or not all(filters):
        return Hits(None, [])
    found = SearchQuerySet().models(model).order_by("number")
    for keywords in filters:
        found = found.filter(keywords=Tokens([tokens.keyword(keyword) for keyword in keywords], "OR"))
    if not clauses:
        return Hits(found, [found])
    words, whole = Tokens(clauses), Tokens([tokens.exact(query)])
    in_heading = found.filter(heading=words)
    found = found.filter(text=words)
    tiers = [
        in_heading.filter(whole_heading=whole),
        in_heading.exclude(whole_heading=whole),
        found.exclude(heading=words),
    ]
    hits = Hits(found, tiers)
    if not typing and not len(hits) and tokens.clauses(query, words_may_be_unfinished=True) != clauses:
        return search(model, query, filters, typing=True)
    return hits
