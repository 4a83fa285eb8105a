"""Which Manifestation of the catalogue each book of a file is, by its URLs, numbers and description."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.biblio.records.record import Copy, Record
from shared.biblio.urls.canonical import known_record_url, url_key
from shared.changes.jobs import Progress
from shared.changes.models import Entity
from shared.changes.undo import through_merges
from we_system.catalogue.models import Listing, ListingKey, Manifestation, Source
from we_system.catalogue.queries.sql import holders_of
from we_system.imports.services.reading.book_urls import BookUrls, served_urls
from we_system.imports.services.reading.books import Book, Rows
from we_system.imports.services.reading.likeness import has_become_another
from we_system.matching.queries.decisions import are_kept_apart

# What each piece of evidence weighs when several books could be one Manifestation, or the other way round.
_UNLISTED_AT_ITS_URL, _BIB_ID, _URL = 512, 128, 64
_ANOTHER_COPY, _NAMES_THE_URL, _DESCRIPTION, _COPY, _ALL_BUT_ISBN = 22, 11, 10, 8, 4


class Candidate(NamedTuple):
    """A stored Manifestation that a book of the file may be, with the weight of the evidence."""

    weight: int  # 0 where a number is all that they share
    manifestation_id: int
    listing_id: int  # 0 where this source has not listed it
    shared: tuple[str, ...]  # the numbers that both have
    is_another: bool = False  # it is plainly a different book
    is_wholly_within: bool = False  # the file's book has all of its numbers
    is_at_own_url: bool = False  # at one that the file states


@dataclass(slots=True)
class BookMatch:
    """What the catalogue has of one book of the file."""

    manifestation_id: int = 0
    listing_id: int = 0
    absorbed: list[int] = field(default_factory=list)  # listings that turn out to be copies of this book
    kept_apart: list[int] = field(default_factory=list)  # listings that would be, had nobody said otherwise
    lost_numbers: set[str] = field(default_factory=set)  # they name other books
    is_left_out: bool = False


class Recogniser:
    """Finds the stored Manifestation of each book of a file."""

    def __init__(self, source: Source, book_urls: BookUrls, *, complete: bool, replaces: bool) -> None:
        self.claimed: set[int] = set()  # the listings that the file still has
        self.moved: dict[int, set[str]] = defaultdict(set)  # copies that have left each listing
        self.weeded: dict[int, list[Copy]] = defaultdict(list)  # likewise, of those with no number
        # The listings whose numbers pass to new books, and those of them that lose their record's own number.
        self.replaced, self.replaced_whole = set[int](), set[int]()
        self.reused_count, self._replaces = 0, replaces  # it counts those that are left as they are
        self._source, self._book_urls, self._complete = source, book_urls, complete
        self._listings = Listing.objects.current().filter(source_id=source.pk or 0)
        self._has_listings = self._listings.exists()
        self._is_first = not Manifestation.objects.exists()
        self._survivor = through_merges()

    def candidates(self, books: Sequence[Book]) -> list[list[Candidate]]:
        if self._is_first:
            return [[] for _book in books]
        urls = [list(map(url_key, self._urls(book))) for book in books]
        holders = holders_of(key for keys in urls for key in keys)
        at_url = [{holders[key][0] for key in keys if key in holders} for keys in urls]
        keys = [self._keys(book) if self._has_listings else [] for book in books]
        by_key = self.listings_by_key({key for of_book in keys for key in of_book})
        by_link = defaultdict(list)
        for batch in batches(set().union(*at_url)):
            for listing in self._listings.filter(manifestation_id__in=batch):
                by_link[listing.manifestation_id].append(listing)
        found = [
            {each for key in of_book for each in by_key[key]} | {each for pk in ids for each in by_link[pk]}
            for of_book, ids in zip(keys, at_url, strict=True)
        ]
        wanted = {self._link_of(each) for listings in found for each in listings}.union(*at_url)
        links = Manifestation.objects.only("status", "remote_url", "description").in_bulk(wanted)
        weighed = []
        for book, listings, ids in zip(books, found, at_url, strict=True):
            own = {holders[key][0] for key in map(url_key, book.urls) if key in holders}
            of_book = [
                self._weighed(book, each, links[self._link_of(each)], own, ids, by_key) for each in listings
            ]
            unlisted = ids - {self._link_of(each) for each in listings}
            weighed.append(
                [*filter(None, of_book), *self._unlisted(book, [links[pk] for pk in unlisted], own)]
            )
        return weighed

    def listings_by_key(self, keys: set[int]) -> dict[int, list[Listing]]:
        pairs = [
            pair
            for batch in batches(keys)
            for pair in ListingKey.objects.filter(key__in=batch).values_list("key", "listing_id")
        ]
        listings = self._listings.in_bulk({pk for _key, pk in pairs})
        found = defaultdict(list)
        for key, pk in pairs:
            if pk in listings:
                found[key].append(listings[pk])
        return found

    def _link_of(self, listing: Listing) -> int:
        return self._survivor(Manifestation, listing.manifestation_id) or 0

    def _urls(self, book: Book) -> list[str]:
        if book.urls:
            return book.urls
        made = book.stub_urls + self._book_urls.in_opac(book.numbers.for_the_opac())
        return made or [next(served_urls(self._source.name, book.identity))]

    def _is_permanent(self, url: str) -> bool:
        return self._book_urls.is_at_a_hub(url) or bool(known_record_url(url))

    def _keys(self, book: Book) -> list[int]:
        return [*book.numbers.keys(), book.description_key(), book.description_key(with_isbns=False)]

    def _unlisted(self, book: Book, links: list[Manifestation], at_own_url: set[int]) -> Iterator[Candidate]:
        """A URL that was made from a number may be that of another source's book with the same number."""
        for link in links:
            if link.pk in at_own_url:
                weight = _UNLISTED_AT_ITS_URL if link.status == Entity.ACTIVE else 1
                yield Candidate(weight, link.pk, 0, (), is_at_own_url=True)
            elif not (link.record and has_become_another(link.record, book.description)):
                yield Candidate(2 if link.status == Entity.ACTIVE else 1, link.pk, 0, ())

    def _weighed(
        self,
        book: Book,
        listing: Listing,
        link: Manifestation,
        at_own_url: set[int],
        at_any_url: set[int],
        by_key: dict[int, list[Listing]],
    ) -> Candidate | None:
        before, numbers = Record.from_stored(listing.description or link.description), book.numbers
        bib_ids, copy_ids = (
            [number for number in of_kind if listing in by_key[key_of(number)]]
            for of_kind, key_of in zip(numbers, (ListingKey.of_bib, ListingKey.of_copy), strict=True)
        )
        shared = tuple(bib_ids + copy_ids)
        is_held = listing.withdrawn_by_id is None and link.status == Entity.ACTIVE
        weight = _BIB_ID * bool(bib_ids) + _URL * (link.pk in at_own_url)
        if not weight and numbers.bib_ids and listing.bib_ids:
            return Candidate(0, link.pk, listing.pk, shared) if shared and is_held else None
        # A hub's URL names one record for good. An OPAC's is made from the number, and is used again with it.
        is_vouched_for = link.pk in at_own_url and (not shared or any(map(self._is_permanent, book.urls)))
        if not is_vouched_for and has_become_another(before, book.description):
            other = Candidate(0, link.pk, listing.pk, shared, True, is_at_own_url=link.pk in at_own_url)
            return other if shared and is_held else None
        is_at_stub = bool(book.stub_urls) and link.pk in at_any_url
        weight += _COPY * bool(copy_ids or is_at_stub)
        weight += _NAMES_THE_URL * (link.remote_url in book.stub_urls + self._book_urls.in_opac(copy_ids))
        # Two URLs at a hub, or two ids at a stub, are two books however alike they are.
        if weight or not (
            (book.urls and before.url and listing.description) or (book.stub_urls and any(numbers))
        ):
            if listing in by_key[book.description_key()]:
                weight += _DESCRIPTION if shared else _ANOTHER_COPY
            elif listing in by_key[book.description_key(with_isbns=False)] and not (
                any(numbers) and listing.copy_ids
            ):
                weight += _ALL_BUT_ISBN
        is_within = bool(
            bib_ids or (copy_ids and set(listing.copy_ids) <= set(copy_ids)) or (self._complete and shared)
        )
        flags = False, is_within and is_held, link.pk in at_own_url
        return Candidate(weight + is_held, link.pk, listing.pk, shared, *flags) if weight else None

    def decide(self, contested: list[tuple[Rows, list[Candidate]]]) -> list[BookMatch]:
        """The strongest evidence goes first, and no listing is given to two books."""
        known = [BookMatch() for _each in contested]
        pairs = [
            (each, index) for index, (_rows, found) in enumerate(contested) for each in found if each.weight
        ]
        pairs.sort(key=lambda pair: (-pair[0].weight, pair[1], pair[0].listing_id))
        linked: set[int] = set()
        for each, index in pairs:
            is_free = (
                each.listing_id not in self.claimed
                if each.listing_id
                else each.manifestation_id not in linked
            )
            # Two URLs of one Manifestation make it both books'.
            if not known[index].manifestation_id and (is_free or each.is_at_own_url):
                known[index].manifestation_id = each.manifestation_id
                known[index].listing_id = each.listing_id if is_free else 0
                self.claimed.add(each.listing_id)
                linked.add(each.manifestation_id)
        for each, index in pairs:
            if each.is_wholly_within and each.listing_id not in self.claimed:
                if are_kept_apart(each.manifestation_id, known[index].manifestation_id):
                    known[index].kept_apart.append(each.listing_id)
                    known[index].lost_numbers.update(each.shared)
                else:
                    known[index].absorbed.append(each.listing_id)
                self.claimed.add(each.listing_id)
        self.claimed.discard(0)
        return known

    def settle_numbers(
        self, book: Book, found: list[Candidate], known: BookMatch, progress: Progress
    ) -> set[int]:
        """Reports numbers that named other books. Gives the listings that must stay as they are for that."""
        own = next((each.shared for each in found if each.listing_id == known.listing_id), ())
        protected = set()
        for each in found:
            if each.listing_id in (known.listing_id, *known.absorbed) or not each.shared:
                continue
            if each.listing_id in known.kept_apart:
                message = _(
                    "%(place)s: %(id)s looks like a copy of this book, but a cataloguer has said that it is not"
                )
                progress.problem(message % {"place": book.place, "id": each.shared[0]})
            elif not each.is_another:
                self.moved[each.listing_id].update(each.shared)
            elif numbers := [number for number in each.shared if number not in own]:
                is_gone = each.listing_id not in self.claimed or numbers[0] in book.numbers.bib_ids
                if is_gone and self._replaces:
                    is_gone = False
                    self.replaced.add(each.listing_id)
                    self.moved[each.listing_id].update(numbers)
                    self.replaced_whole.update([each.listing_id] * (numbers[0] in book.numbers.bib_ids))
                elif is_gone:
                    self.reused_count += 1
                    protected.add(each.listing_id)
                    known.lost_numbers.update(numbers)
                else:
                    self.moved[each.listing_id].update(numbers)
                progress.problem(_reused(book, numbers[0], each.manifestation_id, is_refused=is_gone))
        left = book.numbers.without(known.lost_numbers)
        has_no_number = left.bib_ids != book.numbers.bib_ids or not any(left)
        has_own_url = book.urls and not any(
            each.is_at_own_url and each.listing_id in protected for each in found
        )
        known.is_left_out = bool(protected) and has_no_number and not (has_own_url or known.manifestation_id)
        return protected


def _reused(book: Book, number: str, manifestation_id: int, *, is_refused: bool) -> str:
    link = Manifestation.objects.get(pk=manifestation_id)
    names = {"place": book.place, "id": number, "new": book.description.title, "old": link}
    if not is_refused:
        return _("%(place)s: the id %(id)s has passed from “%(old)s” to “%(new)s”") % names
    message = _(
        "%(place)s: the id %(id)s names a different book, “%(old)s”, which is left as it is. "
        "If “%(new)s” comes from another system, import it as a source of its own"
    )
    return message % names
