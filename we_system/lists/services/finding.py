"""Finds one row of a list in the catalogue. What is found depends on no other row."""

from collections.abc import Collection, Sequence
from functools import cache, partial

from shared.biblio.grouping.comparison import compare_by_title
from shared.biblio.grouping.evidence import SAME
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.profiles import Profile, profile_of
from shared.biblio.grouping.same_book import same_title_and_volume
from shared.biblio.records.record import Record
from we_system.lists.queries.candidates import Candidates, books_titled_like
from we_system.lists.queries.shelves import Book, books_by_isbn
from we_system.lists.services import editions, findings, volumes
from we_system.lists.services.findings import Finding, Holding
from we_system.lists.services.likeness import Fit, are_by_other_people, best_fit


def find_all(rows: Sequence[Record]) -> list[Finding]:
    by_isbn, works = books_by_isbn({isbn for row in rows for isbn in row.isbns}), Candidates()
    return [_find(row, [book for isbn in row.isbns for book in by_isbn.get(isbn, ())], works) for row in rows]


def _find(row: Record, with_isbn: list[Book], works: Candidates) -> Finding:
    if not row.title:
        return _by_isbn(row, with_isbn) if with_isbn else Finding(Holding.NOT_HELD)
    titled = [book for book in with_isbn if has_its_title(row, book.record)]
    if titled and (found := _by_isbn(row, titled)).holding == Holding.HELD:
        return found
    by_title = _Search(row, works, [pk for book in with_isbn for pk in book.work_ids]).finding()
    if by_title.holding == Holding.NOT_HELD and not with_isbn:
        return _as_a_books_title(row)
    if by_title.is_ours or not with_isbn:
        return by_title
    if titled:
        return found
    return Finding(Holding.DOUBTFUL, with_isbn[0].work_ids[0], (findings.ISBN_OF_ANOTHER,))


def _as_a_books_title(row: Record) -> Finding:
    """An anthology may be recorded as its stories alone, and then no Work has its title."""
    for book in books_titled_like(row):
        if same_title_and_volume(row, book.record) and not are_by_other_people(
            profile_of(row), profile_of(book.record)
        ):
            return Finding(Holding.DOUBTFUL, book.work_ids[0], (findings.TITLE_OF_ITS_BOOK,))
    return Finding(Holding.NOT_HELD)


def _by_isbn(row: Record, books: list[Book]) -> Finding:
    fitting = [book for book in books if not editions.contradicts(row, book.record)]
    exact = [book for book in fitting if row.title and same_title_and_volume(row, book.record)]
    ids = [book.work_ids[0] for book in exact or fitting or books]
    if len(set(ids)) > 1:
        return Finding(Holding.DOUBTFUL, ids[0], (findings.ISBN_OF_SEVERAL,))
    return Finding(Holding.HELD if fitting else Holding.OTHER_EDITION, ids[0])


def has_its_title(row: Record, book: Record) -> bool:
    """A row that has a volume's ISBN need not also give its number."""
    ours, theirs = profile_of(row), profile_of(book)
    if not book.title or are_by_other_people(ours, theirs):
        return False
    forms = [theirs] if ours.titles[0].numbering else [theirs, volumes.as_a_whole(theirs)]
    return same_title_and_volume(row, book) or any(
        compare_by_title(ours, each).score >= SAME for each in forms
    )


class _Search:
    """Looks for a row's Work by its title and its people, and then for that Work's books."""

    def __init__(self, row: Record, works: Candidates, also: Collection[int]) -> None:
        self._row, self._count = volumes.without_the_count(row)
        self._works, self._profile = works, profile_of(self._row)
        self._numbering = volumes.numbering_of(self._profile)
        self._wanted = volumes.span_of(self._numbering) or range(1, self._count + 1)
        self._candidates = works.near(self._row, also)
        self._fit = partial(best_fit, is_confirmed=cache(self._is_confirmed))

    def finding(self) -> Finding:
        fit = self._fit(self._profile, self._candidates)
        if fit and fit.is_sure:
            return (self._of_several_volumes if self._count > 1 else self._of_work)(fit.work_id)
        if divided := self._in_another_division():
            return divided if divided.is_ours or not fit else _doubt(fit)
        return _doubt(fit) if fit else Finding(Holding.NOT_HELD)

    def _is_confirmed(self, pk: int) -> bool:
        row, books = self._row, self._works.books_with_volumes(pk)
        return editions.names_an_edition(row) and any(editions.is_its_edition(row, book) for book in books)

    def _has_its_edition(self, pk: int) -> bool:
        return any(editions.is_its_edition(self._row, book) for book in self._works.books(pk))

    def _of_work(self, pk: int) -> Finding:
        held = self._works.held_volumes(pk)
        in_its_edition = [numbering for volume, numbering in held.items() if self._has_its_edition(volume)]
        # A row has room for one ISBN and one year, which are those of one volume of the set.
        is_of_one_volume = self._row.isbns or self._row.date
        of_its_set = self._of_the_same_set(held) if in_its_edition and is_of_one_volume else in_its_edition
        if self._has_its_edition(pk) or volumes.are_complete(of_its_set, self._wanted):
            return Finding(Holding.HELD, pk)
        if self._works.books(pk) or volumes.are_complete(held.values(), self._wanted):
            return Finding(Holding.OTHER_EDITION, pk)
        return Finding(Holding.DOUBTFUL, pk, (findings.SOME_VOLUMES,))

    def _of_the_same_set(self, held: dict[int, str]) -> list[str]:
        row = editions.for_any_volume(self._row)
        return [
            numbering
            for pk, numbering in held.items()
            if any(not editions.contradicts(row, book) for book in self._works.books(pk))
        ]

    def _in_another_division(self) -> Finding | None:
        """The row and the catalogue may divide a Work into volumes differently."""
        whole, wanted = volumes.as_a_whole(self._profile), self._wanted
        unnumbered = [(pk, each) for pk, each in self._candidates if not each.titles[0].numbering]
        numbered = [(pk, each) for pk, each in self._candidates if volumes.numbering_of(each)]
        if not self._numbering:
            return None if self._profile.titles[0].numbering else self._among_volumes(whole, numbered)
        if wanted:
            if (fit := self._fit(whole, unnumbered)) and fit.is_sure:
                return self._of_several_volumes(fit.work_id)
            places = [(pk, each) for pk, each in numbered if _place(each) in wanted]
            return self._among_volumes(whole, places)
        place = _place(self._profile)
        omnibuses = [
            (pk, volumes.as_a_whole(each))
            for pk, each in numbered
            if place in volumes.span_of(volumes.numbering_of(each))
        ]
        fit = self._fit(whole, omnibuses)
        is_inside = bool(fit) or volumes.is_a_half(self._numbering)
        fit = fit or self._fit(whole, [each for each in unnumbered if self._works.books(each[0])])
        if not fit or not fit.is_sure:
            return None
        if is_inside:
            return Finding(Holding.OTHER_EDITION, fit.work_id, (findings.IN_ONE_VOLUME,))
        return Finding(Holding.DOUBTFUL, fit.work_id, (findings.WITHOUT_A_NUMBER,))

    def _of_several_volumes(self, pk: int) -> Finding:
        """The row is of 上・下, 1-3 or 全3巻, so a book with no number is another edition, or only the first of them."""
        held = self._works.held_volumes(pk).values()
        if volumes.are_complete(held, self._wanted) and len(held) >= self._count:
            return self._of_work(pk)
        if not self._works.books(pk):
            return Finding(Holding.DOUBTFUL, pk, (findings.SOME_VOLUMES,))
        if not volumes.is_a_half(self._numbering[:1]):
            return Finding(Holding.DOUBTFUL, pk, (findings.WITHOUT_A_NUMBER,))
        return Finding(Holding.OTHER_EDITION, pk, (findings.IN_ONE_VOLUME,))

    def _among_volumes(self, whole: Profile, numbered: list[tuple[int, Profile]]) -> Finding | None:
        """Finds volumes that have no whole in the catalogue, as one that stands alone has none."""
        fit = self._fit(whole, [(pk, volumes.as_a_whole(each)) for pk, each in numbered])
        if not fit or not (fit.is_sure or fit.has_its_title):
            return None
        numberings = [volumes.numbering_of(each) for pk, each in numbered if pk == fit.work_id]
        if (
            fit.is_sure
            and not numberings[0][0].isdecimal()
            and volumes.are_complete(numberings, self._wanted)
        ):
            return Finding(
                Holding.HELD if self._has_its_edition(fit.work_id) else Holding.OTHER_EDITION, fit.work_id
            )
        return Finding(Holding.DOUBTFUL, fit.work_id, (findings.SOME_VOLUMES,))


def _place(profile: Profile) -> int:
    return place_in_whole(volumes.numbering_of(profile))[0]


def _doubt(fit: Fit) -> Finding:
    return Finding(Holding.DOUBTFUL, fit.work_id, tuple(map(str, fit.match.reasons)))
