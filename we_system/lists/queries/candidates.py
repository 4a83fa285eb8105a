"""The Works that a row is worth comparing with. Each is read once for a whole list."""

from collections.abc import Collection

from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.record_titles import full_title
from shared.biblio.grouping.titles import parse_title
from shared.biblio.records.record import Record
from shared.services.search import fuzzy
from shared.services.search.hits import search
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.queries import sql
from we_system.lists.queries import shelves
from we_system.matching.queries.candidates import candidate_ids, title_queries
from we_system.matching.queries.work_profiles import work_profiles

_HITS = 25


def books_titled_like(row: Record) -> list[shelves.Book]:
    ids = [pk for title in title_queries(row)[:1] for pk in search(Manifestation, title)[:_HITS]]
    return [book for _pk, book in sorted(shelves.books_with_works(ids).items())]


class Candidates:
    """Knows only the Works that can be had, in a book of their own or in a volume."""

    def __init__(self) -> None:
        self._profiles: dict[int, list[Profile]] = {}
        self._volumes: dict[int, dict[int, str]] = {}
        self._book_ids: dict[int, list[int]] = {}
        self._books: dict[int, list[Record]] = {}

    def near(self, row: Record, also: Collection[int]) -> list[tuple[int, Profile]]:
        """Searches for this row alone, so that its candidates are the same in any list."""
        ids = {*also, *candidate_ids(row)}
        numbering = parse_title(full_title(row)).numbering
        for title in title_queries(row)[:1]:
            # A reader's search also finds a title by its sound, and one volume among a hundred.
            for query in {title, f"{title} {numbering[:20]}".strip()}:
                ids.update(fuzzy.find(Work, query)[:_HITS])
        self._load(ids)
        if numbering:
            ids |= {pk for whole in ids for pk, its in self._volumes[whole].items() if its == numbering}
            self._load(ids)
        return [(pk, profile) for pk in sorted(ids) for profile in self._profiles[pk]]

    def books(self, pk: int) -> list[Record]:
        if pk not in self._books:
            self._books[pk] = list(shelves.descriptions(self._book_ids.get(pk, ())).values())
        return self._books[pk]

    def held_volumes(self, pk: int) -> dict[int, str]:
        """Gives the numbering of each volume that is in a book."""
        return self._volumes[pk]

    def books_with_volumes(self, pk: int) -> list[Record]:
        return [book for each in (pk, *self._volumes[pk]) for book in self.books(each)]

    def _load(self, wanted: set[int]) -> None:
        if not (ids := wanted - self._profiles.keys()):
            return
        volumes = shelves.volume_ids(ids)
        titles = sql.titles({pk for each in volumes.values() for pk in each})
        self._book_ids |= shelves.own_book_ids(ids | titles.keys())
        for pk in ids:
            held = (each for each in volumes.get(pk, ()) if each in self._book_ids)
            self._volumes[pk] = {each: parse_title(titles[each]).numbering for each in held}
            self._profiles[pk] = []
        for pk, profile in work_profiles([pk for pk in ids if pk in self._book_ids or self._volumes[pk]]):
            self._profiles[pk].append(profile)
