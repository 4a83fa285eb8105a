"""Finds the Works on both sides that are worth comparing when a few of ours, or of a peer's, have changed."""

from collections.abc import Collection
from typing import NamedTuple

from shared.base.database import values_among
from shared.biblio.records.record import Record
from shared.services.links.models import Link
from shared.services.search import indexing
from we_system.catalogue.models import Cached, RemoteWork
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import books_of, load_works
from we_system.federation.queries import lookup_keys, their_works
from we_system.federation.queries.their_works import TheirWork
from we_system.federation.services import remote_works
from we_system.federation.services.peer_matching import evidence
from we_system.matching.queries.candidates import candidates_of_many


class Neighbours(NamedTuple):
    """Some of our Works and some of a peer's, with the URLs of those that it no longer has."""

    our_ids: set[int]
    theirs: dict[str, TheirWork]
    gone: set[str]


def around(link: Link, our_ids: Collection[int], urls: Collection[str]) -> Neighbours:
    """Goes there and back once, so that a second partner of either Work is seen."""
    changed, watching = their_works.cached(urls), remote_works.works_watching(urls)
    wanted = {*urls, *_urls_near(link, our_ids)}
    theirs = changed | their_works.cached(wanted - changed.keys())
    shared = evidence.by_books(theirs)
    ours = {*our_ids, *watching, *(pk for pk, _url in shared)}
    paired = {url for _pk, url in shared}
    if unpaired := [work.facts for url, work in changed.items() if url not in paired]:
        indexing.catch_up()
        ours |= candidates_of_many([Record(each.title, creators=each.creators.credits) for each in unpaired])
    wanted |= _urls_near(link, ours.difference(our_ids))
    theirs |= their_works.cached(wanted - theirs.keys())
    gone = RemoteWork.objects.filter(remote_state__in=(Cached.MISSING, Cached.MOVED))
    return Neighbours(
        ours, theirs, {url for (url,) in values_among(gone, "remote_url", wanted, "remote_url")}
    )


def _urls_near(link: Link, our_ids: Collection[int]) -> set[str]:
    """Gives the peer's Works that these are linked to, or that share a book or a title with them."""
    works = load_works(list(our_ids))
    holding = books_of(pk for work in works for pk in work.expression_ids)
    keys = lookup_keys.of_titles(name["text"] for work in works for name in work.names())
    for book in sql.described_books({book.id for each in holding.values() for book in each}).values():
        keys |= lookup_keys.of_record(Record.from_stored(book.description), [book.url, *book.other_urls])
    linked = (each.target_url for work in works for each in work.relations)
    return {*filter(link.holds, linked), *(url for _key, url in their_works.having_keys([link], keys))}
