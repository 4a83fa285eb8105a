"""Searching. Hits are not scored one by one. They come in tiers, each in the order of its index."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from haystack import connections
from haystack.backends import SQ
from haystack.inputs import BaseInput

from shared.base.errors import InputError
from shared.changes.models import Entity
from shared.services.search import tokens
from shared.services.search.expressions import all_of, any_of, within

FACET_SAMPLE = 1000
EVERYTHING = "*"
Filters = Sequence[Sequence[str]]


class _Expression(BaseInput):
    """Made of tokens, which need no escaping."""

    input_type_name = "tokens"
    post_process = False


class Hit(NamedTuple):
    """Holds all that is used of haystack's SearchResult, which takes ten times as long to make."""

    app_label: str
    model_name: str
    pk: Any
    score: float
    keywords: str = ""


def fetch(
    model: type[Entity],
    expression: str,
    start: int,
    stop: int,
    *,
    counted: bool = False,
    with_keywords: bool = False,
    tiers: Sequence[str] = (),
) -> tuple[list[Hit], int]:
    """A slice and the count. Unless `counted`, the count is true only if the slice comes out short.

    `tiers` are for a back end that `takes_at_once` these.
    """
    # Not through SearchQuerySet, which copies the query at each step.
    query = connections["default"].get_query()
    query.add_model(model)
    query.add_order_by("number")
    query.set_result_class(Hit)
    if expression != EVERYTHING:
        query.add_filter(SQ(content=_Expression(expression)))
    query.set_limits(start, stop)
    query.fields = ["id", "keywords"] if with_keywords else ["id"]
    return query.get_results(counted=counted, tiers=tiers), query.get_count()


def first_ids(model: type[Entity], expression: str, count: int) -> list[int]:
    return [int(hit.pk) for hit in fetch(model, expression, 0, count)[0]] if expression else []


@dataclass
class Hits:
    """The ids of matching entities. It can be counted and sliced, and so paged."""

    model: type[Entity]
    everything: str  # empty if nothing can match
    tiers: Sequence[str] = ()  # parts of `everything` that come before the rest of it, the best first

    @cached_property
    def _first(self) -> tuple[list[Hit], int]:
        if not self.everything:
            return [], 0
        return fetch(self.model, self.everything, 0, 1, counted=True, with_keywords=True)

    def __len__(self) -> int:
        return self._first[1]

    def __getitem__(self, wanted: slice) -> list[int]:
        start, stop, _step = wanted.indices(len(self))
        if stop <= start or len(self) == 1:
            return [int(hit.pk) for hit in self._first[0]][start:stop]
        backend = connections["default"].get_backend()
        if not self.tiers or backend.takes_at_once([*self.tiers, self.everything]):
            found, _count = fetch(self.model, self.everything, start, stop, tiers=self.tiers)
            return [int(hit.pk) for hit in found]
        ids: dict[int, None] = {}
        for tier in (*self.tiers, self.everything):
            if len(ids) < stop:
                ids |= dict.fromkeys(first_ids(self.model, tier, stop))
        return list(ids)[start:stop]

    def narrowed(self, condition: str) -> "Hits":
        if not (self.everything and condition):
            return Hits(self.model, "")
        everything = condition if self.everything == EVERYTHING else all_of([self.everything, condition])
        return Hits(self.model, everything, [all_of([tier, condition]) for tier in self.tiers])

    def filtered(self, filters: Filters) -> "Hits":
        """Each must have one keyword of each filter."""
        hits = self
        for keywords in filters:
            hits = hits.narrowed(within("keywords", any_of(map(tokens.keyword, keywords))))
        return hits

    def without(self, keywords: Sequence[str]) -> "Hits":
        """FTS5 cannot take anything away from a search for everything, which therefore stays as it is."""
        if self.everything in ("", EVERYTHING) or not keywords:
            return self
        unwanted = within("keywords", any_of(map(tokens.keyword, keywords)))
        everything, *tiers = (f"({each} NOT {unwanted})" for each in (self.everything, *self.tiers))
        return Hits(self.model, everything, tiers)

    def keyword_counts(self) -> Counter[str]:
        """Among the first FACET_SAMPLE hits, which bounds the work for a common word."""
        results = self._first[0]
        if len(self) > 1:
            results, _count = fetch(self.model, self.everything, 0, FACET_SAMPLE, with_keywords=True)
        counts = Counter(" ".join(hit.keywords or "" for hit in results).split())
        return Counter({tokens.keyword_value(token): count for token, count in counts.items()})


def refuse_long(query: str) -> None:
    if len(query) > tokens.MAX_QUERY_CHARACTERS:
        message = _("A query can have at most %(limit)d characters.") % {"limit": tokens.MAX_QUERY_CHARACTERS}
        raise InputError(message, field="query")


def search(model: type[Entity], query: str, filters: Filters = (), *, typing: bool = False) -> Hits:
    """Every word of the query must match as it is written. Whole headings come first, then parts of one.

    Words in alphabetic scripts match whole, or by their start if `typing` or if nothing else is found.
    """
    refuse_long(query)
    words = all_of(tokens.clauses(query, words_may_be_unfinished=typing))
    if not words:
        return Hits(model, "" if query.strip() else EVERYTHING).filtered(filters)
    in_heading = within("heading", words)
    tiers = [all_of([within("whole_heading", tokens.exact(query)), in_heading]), in_heading]
    hits = Hits(model, within("text", words), tiers).filtered(filters)
    if not typing and not len(hits) and all_of(tokens.clauses(query, words_may_be_unfinished=True)) != words:
        return search(model, query, filters, typing=True)
    return hits
