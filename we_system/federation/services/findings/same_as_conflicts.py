"""Finds the Works that are marked as the same although the two libraries put some book under different Works."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from shared.biblio.urls.canonical import url_key
from shared.services.links.models import Link
from we_system.catalogue.models import Manifestation, RemoteWork
from we_system.catalogue.models.relation_types import CONTAINED_IN
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import WorkView, books_of, load_works
from we_system.federation.queries import their_works


class SameAsConflicts:
    """Compares the books of some Works with those of peers' Works. A book that only one library has is no conflict."""

    def __init__(self, works: list[WorkView], remotes: Mapping[str, RemoteWork]) -> None:
        self._books = books_of(pk for work in works for pk in work.expression_ids)
        keys = {url_key(url) for each in remotes.values() for url in each.state.get("manifestation_urls", ())}
        holders = sql.holders_of(keys)
        self._ours_at = {key: pk for key, (pk, status) in holders.items() if status == Manifestation.ACTIVE}
        books = [book for each in self._books.values() for book in each]
        self._contents = sql.contents({*self._ours_at.values(), *(book.id for book in books)})
        self._peers, self._theirs_at = Link.of_kind(Link.PEER), defaultdict(list)
        for key, url in their_works.having_keys(self._peers, {url_key(book.url) for book in books}):
            self._theirs_at[key].append(url)

    def between(self, work: WorkView, remote: RemoteWork) -> dict[str, Any] | None:
        ours = {book.id: book.url for pk in work.expression_ids for book in self._books[pk]}
        theirs = {url: self._ours_at.get(url_key(url)) for url in remote.state.get("manifestation_urls", ())}
        if not (ours and theirs):
            return None
        here = {url: self._our_others(pk, remote) for url, pk in theirs.items() if pk and pk not in ours}
        there = {
            url: self._their_others(url, remote) for pk, url in ours.items() if pk not in theirs.values()
        }
        if not any((*here.values(), *there.values())):
            return None
        return {
            "url": remote.remote_url,
            "only_ours": sorted(url for url in there if there[url]),
            "only_theirs": [url for url in here if here[url]],
            # Of an anthology's several Works, we cannot tell which one is meant.
            "our_others": sorted({others[0] for others in here.values() if len(others) == 1}),
            "their_others": sorted({others[0] for others in there.values() if len(others) == 1}),
        }

    def _our_others(self, book_id: int, remote: RemoteWork) -> list[int]:
        works = load_works(list({work for _text, work in self._contents[book_id]}))
        explained = (CONTAINED_IN, remote.remote_url)
        return [
            each.id
            for each in works
            if not any((one.type, one.target_url) == explained for one in each.relations)
        ]

    def _their_others(self, book_url: str, remote: RemoteWork) -> list[str]:
        peers = [peer for peer in self._peers if peer.holds(remote.remote_url)]
        cached = (url for url in self._theirs_at[url_key(book_url)] if any(peer.holds(url) for peer in peers))
        asked: list[str] = remote.state.get("elsewhere", {}).get(book_url, [])
        return asked or sorted(set(cached) - {remote.remote_url})
