"""What the catalogue has now of some books that a file gives again."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Protocol

from shared.base.database import batches
from shared.biblio.records.record import Record
from shared.changes.models import Entity, Revision
from shared.changes.undo import through_merges
from we_system.catalogue.models import Listing, Manifestation
from we_system.catalogue.services.entity_types import MANIFESTATION
from we_system.imports.queries import history
from we_system.imports.services.planning.addresses import StoredUrls
from we_system.imports.services.reading.books import Numbers


class Recognised(Protocol):
    """A book of a file whose Manifestation and listing are known."""

    manifestation_id: int
    listing_id: int
    absorbed: list[int]


class StoredBooks:
    """Loads what the catalogue has stored of a batch of books."""

    def __init__(self, books: Sequence[Recognised]) -> None:
        self._survivor = through_merges()
        self.listings = Listing.objects.in_bulk(
            {pk for each in books for pk in (each.listing_id, *each.absorbed)}
        )
        ids = {self.link_id(each.manifestation_id) for each in books if each.manifestation_id}
        ids |= {self.link_id(each.manifestation_id) for each in self.listings.values()}
        self.states = MANIFESTATION.read(ids)
        self._provenance = history.provenance(MANIFESTATION, ids)
        self.members = members_of(ids)
        self._held: dict[int, set[int]] = defaultdict(set)
        for batch in batches(self.members):
            held = Listing.objects.held().filter(manifestation_id__in=batch)
            for pk, link_id in held.values_list("pk", "manifestation_id"):
                self._held[self.members[link_id]].add(pk)

    def link_id(self, manifestation_id: int) -> int:
        """A cataloguer may have merged it into another."""
        return self._survivor(Manifestation, manifestation_id) or 0

    def is_active(self, book: Recognised) -> bool:
        return self.states[self.link_id(book.manifestation_id)]["status"] == Entity.ACTIVE

    def is_listed_by_others(self, link_id: int, own_listings: Collection[int]) -> bool:
        return not self._held[link_id] <= set(own_listings)

    def absorbed_links(self, book: Recognised) -> list[int]:
        """The Manifestations that become part of this one. Another source's stays, and only loses its listing."""
        ids = dict.fromkeys(self.link_id(self.listings[pk].manifestation_id) for pk in book.absorbed)
        own = self.link_id(book.manifestation_id)
        return [pk for pk in ids if pk != own and not self.is_listed_by_others(pk, book.absorbed)]

    def contents(self, book: Recognised) -> list[int]:
        """Gives the book's Expressions, with those of the books that it absorbs. A withdrawn book's are those that it had."""
        link_id, listing = self.link_id(book.manifestation_id), self.listings.get(book.listing_id)
        own = self.states[link_id]["expressions"]
        if listing and listing.withdrawn_by_id and not self.is_active(book):
            withdrawal = Revision.objects.filter(
                change_id=listing.withdrawn_by_id, kind=MANIFESTATION.kind, entity_id=link_id
            ).first()
            own = withdrawal.diff.get("expressions", [own])[0] if withdrawal else own
        absorbed = (pk for each in self.absorbed_links(book) for pk in self.states[each]["expressions"])
        return list(dict.fromkeys([*own, *absorbed]))

    def present(self, book: Recognised) -> StoredUrls:
        link_id, listing = self.link_id(book.manifestation_id), self.listings.get(book.listing_id)
        ids = [link_id, *self.absorbed_links(book)]
        urls = [url for pk in ids for url in (self.states[pk]["remote_url"], *self.states[pk]["other_urls"])]
        is_chosen = "remote_url" in self._provenance[link_id].edited
        return StoredUrls(
            ids,
            urls,
            Record.from_stored(listing.description if listing else {}),
            Numbers(listing.bib_ids, listing.copy_ids) if listing else Numbers([], []),
            is_chosen or self.is_listed_by_others(link_id, [book.listing_id, *book.absorbed]),
        )


def members_of(link_ids: Collection[int]) -> dict[int, int]:
    """These Manifestations and all that were merged into them, each with the one that it is now."""
    members = {pk: pk for pk in link_ids}
    newest = list(members)
    while newest:
        merged = Manifestation.objects.values_list("pk", "merged_into_id")
        found = {
            pk: members[into] for ids in batches(newest) for pk, into in merged.filter(merged_into__in=ids)
        }
        members |= found
        newest = list(found)
    return members
