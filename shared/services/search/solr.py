"""Haystack's Solr back end, with failures reported as this project's own."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import pysolr
from django.conf import settings
from django.utils.translation import gettext as _
from haystack.backends.solr_backend import SolrEngine, SolrSearchBackend
from haystack.models import SearchResult

from shared.base.errors import InputError, RemoteUnavailable
from shared.base.outbound import BACKGROUND_DEADLINE, PAGE_DEADLINE
from shared.services.search.documents import Document, EntityIndex

# A document that names the instance. A collection without it is new, or has lost what it held.
_OWNER = "owner"
DEEPEST = 100_000  # each shard sends all the hits before the page too
_OPERATOR = re.compile(" (?:AND|OR|NOT) ")
_MOST_CLAUSES = 1000  # Solr takes 1,024 unless it is told otherwise


class SearchUnavailable(RemoteUnavailable):
    """Solr is not answering."""

    status = 503


@contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except (pysolr.SolrError, OSError, ValueError) as error:
        # pysolr's own message may hold the URL, and so a password.
        status = re.search(r"\(HTTP \d+\)", str(error))
        cause = f"answered with an error {status[0]}" if status else "is not answering"
        raise SearchUnavailable(f"The search server {cause}.") from None


def _read_the_environment_once(solr: pysolr.Solr) -> None:
    """Looking for a proxy and for certificates before each request took a tenth of a search."""
    session = solr.get_session()
    found = session.merge_environment_settings(solr.url, {}, None, None, None)
    session.proxies, session.verify, session.trust_env = found["proxies"], found["verify"], False


class Backend(SolrSearchBackend):
    """Stores and searches documents in a Solr collection."""

    def __init__(self, connection_alias: str, **options: Any) -> None:
        super().__init__(connection_alias, **{**options, "TIMEOUT": PAGE_DEADLINE})
        _read_the_environment_once(self.conn)
        self.writer = pysolr.Solr(options["URL"], timeout=4 * BACKGROUND_DEADLINE)

    def update(self, index: EntityIndex, iterable: Iterable[Document], commit: bool = True) -> None:
        self.add_prepared(index, list(map(index.full_prepare, iterable)))

    def add_prepared(self, index: EntityIndex, rows: list[dict[str, Any]]) -> None:
        if rows:
            with _reported():
                self.writer.add(rows, commit=False)

    def remove_entities(
        self, index: EntityIndex, ids: Collection[int], former_ranks: Mapping[int, int]
    ) -> None:
        if ids:
            with _reported():
                self.writer.delete(id=[index.identifier(pk) for pk in ids], commit=False)

    def show_updates(self) -> None:
        """Solr then opens its index anew and empties its caches, so this is done once for all kinds of entity."""
        with _reported():
            self.writer.commit(softCommit=True)

    def clear(self, models: Sequence[type] | None = None, commit: bool = True) -> None:
        with _reported():
            self.writer.delete(q="*:*", commit=False)
            self.writer.add([{"id": _OWNER, "django_id": settings.BASE_URL}], commit=commit)

    def is_ours(self) -> bool:
        """Gives False if the collection has to be filled from nothing. Another instance's is never taken over."""
        with _reported():
            owners = [found["django_id"] for found in self.writer.search(f"id:{_OWNER}")]
        if owners and owners[0] in settings.FORMER_BASE_URLS:
            return False
        if owners and owners != [settings.BASE_URL]:
            raise SearchUnavailable(
                f"The Solr collection belongs to {owners[0]}. Set another SOLR_URL, or take it over with `reindex`."
            )
        return bool(owners)

    def takes_at_once(self, tiers: Sequence[str]) -> bool:
        """A request takes longer than the search in it, so tiers go in one unless Solr would refuse it."""
        return sum(1 + len(_OPERATOR.findall(tier)) for tier in tiers) <= _MOST_CLAUSES

    def search(
        self, query_string: str, counted: bool = True, tiers: Sequence[str] = (), **options: Any
    ) -> dict[str, Any]:
        if options["end_offset"] > DEEPEST:
            message = _("Only the first %(number)d hits of a search can be listed. Narrow the search.")
            raise InputError(message % {"number": DEEPEST}, field="page")
        if tiers:
            # A hit scores as the best tier that it is in.
            worst_first = enumerate([query_string, *reversed(tiers)], 1)
            query_string = "{!maxscore}" + " ".join(f"({tier})^={score}" for score, tier in worst_first)
            options["sort_by"] = f"score desc, {options['sort_by']}"
        if not counted:
            options["minExactCount"] = options["end_offset"]
        with _reported():
            return super().search(query_string, **options)

    def _process_results(
        self, raw_results: pysolr.Results, result_class: Any = None, **_options: Any
    ) -> dict[str, Any]:
        """Haystack's own guesses each value's type, which was most of the time of a page with facets."""
        results = [
            (result_class or SearchResult)(*found["id"].split("."), 0, keywords=found.get("keywords", ""))
            for found in raw_results.docs
        ]
        return {"results": results, "hits": raw_results.hits}


class Engine(SolrEngine):
    """Names the Solr back end to haystack."""

    backend = Backend
