from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from shared.base.database import values_among
from shared.base.errors import RemoteError
from we_system.catalogue.models import Expression, Isbn, Manifestation, RemoteWork
from we_system.catalogue.models.relation_types import HAS_PART, PART_OF, SAME_AS
from we_system.catalogue.queries import series, volumes
from we_system.catalogue.queries.loading import (
    ExpressionView,
    WorkView,
    expressions_of,
    load_works,
    work_ids_in,
)
from we_system.catalogue.queries.same_books import same_books
from we_system.catalogue.queries.sets import Volume, VolumeSet, set_of_book, sets_of
from we_system.federation.queries.related import by_subject
from we_system.federation.queries.related.paths import BOOKS_PER_KIND, Related, Step, step, work_step

WORKS_OF_THE_BOOK = 30
PARTS_AND_WHOLES = ("has_part", "part_of", "contains", "contained_in")
KINDS = (
    "edition",
    "translation",
    "other-form",
    "part-or-whole",
    "same-series",
    "related-work",
    "same-subject",
    "mapped-subject",
    "linked-subject",
)


@dataclass
class Relatives:
    """Finds the books that are related to a book through its Works."""

    books: list[Related] = field(default_factory=list)
    unavailable: list[str] = field(default_factory=list)


def _books(works: Sequence[WorkView]) -> Iterator[tuple[WorkView, str, str]]:
    expressions = expressions_of(works)
    return (
        (work, book.url, book.title or work.title)
        for work in works
        for each in expressions[work.id]
        for book in each.books
    )


def _of_the_same_work(works: list[WorkView], book_id: int) -> Iterator[Related]:
    expressions = expressions_of(works)
    same = same_books(book.id for of_work in expressions.values() for each in of_work for book in each.books)
    # Another source's record of one book is no other edition.
    repeats = {book_id, *same.get(book_id, ()), *(pk for pk in same if pk != same[pk][0])}
    for work in works:
        here = [each for each in expressions[work.id] if any(book.id == book_id for book in each.books)]
        for expression in expressions[work.id]:
            via = [work_step(work), step("expression", Expression.url_of(expression.id), expression.kind)]
            for book in expression.books:
                if book.id not in repeats:
                    yield Related(book.url, book.title or work.title, _how_it_differs(expression, here), via)


def _how_it_differs(expression: ExpressionView, here: list[ExpressionView]) -> str:
    def differs(name: str) -> bool:
        known = {getattr(each, name) for each in here} - {""}
        return bool(known and getattr(expression, name) and getattr(expression, name) not in known)

    return "translation" if differs("language") else "other-form" if differs("content_type") else "edition"


def _of_related_works(works: list[WorkView], without: Collection[int] = ()) -> Iterator[Related]:
    relations = [(work, each) for work in works for each in work.relations if each.target_id not in without]
    del relations[2 * BOOKS_PER_KIND :]
    targets = load_works([each.target_id for _work, each in relations if each.target_id])
    ours = list(_books(targets))
    urls = [each.target_url for _work, each in relations if each.target_url]
    theirs = RemoteWork.objects.filter(remote_url__in=urls) if urls else ()
    remotes = {remote.remote_url: remote for remote in theirs if not remote.is_gone}
    for work, relation in relations:
        kind = (
            "edition"
            if relation.type == SAME_AS
            else "part-or-whole"
            if relation.type in PARTS_AND_WHOLES
            else "related-work"
        )
        for target, url, title in ours:
            if target.id == relation.target_id:
                yield Related(url, title, kind, [work_step(work), work_step(target, relation.type)])
        if remote := remotes.get(relation.target_url):
            via = [work_step(work), step(relation.type, remote.remote_url, remote)]
            yield from (
                Related(url, str(remote), kind, via)
                for url in _books_of(remote, is_same=relation.type == SAME_AS)
            )


def _books_of(remote: RemoteWork, *, is_same: bool) -> list[str]:
    """Of the same Work, it leaves out the peer's records of books that we have under the same ISBN and another URL."""
    books = remote.held_books
    isbns = [isbn for book in books for isbn in book.record.isbns if is_same]
    held = Isbn.objects.filter(manifestation__status=Manifestation.ACTIVE)
    ours = {isbn for (isbn,) in values_among(held, "isbn", isbns, "isbn")}
    return [url for book in books if ours.isdisjoint(book.record.isbns) for url in book.urls[:1]]


def _wholes_of_volumes(works: list[WorkView]) -> list[tuple[WorkView, WorkView]]:
    """A story is a part too, but the others in its collection are not one Work with it."""
    by_id, parts = {work.id: work for work in works}, [each[::-1] for each in volumes.related(works, PART_OF)]
    found, aside = volumes.wholes_of(works), volumes.in_omnibuses(parts)
    held = {
        whole: by_id[pk]
        for whole, pk in parts
        if (whole, pk) not in aside and (found.get(pk) == whole or volumes.place_of(by_id[pk].title))
    }
    return [(held[whole.id], whole) for whole in load_works(list(held))]


def _of_its_set(sets: list[VolumeSet], book_id: int, via: list[Step]) -> Iterator[Related]:
    """Of a set too long to list, it gives the stretch around the book."""
    found = set_of_book(sets, book_id)
    own = next((at for at, each in enumerate(found) if each.book and each.book.id == book_id), 0)
    following = next(
        (each.book for each in found[own:] if each.book and each.work.id != found[own].work.id), None
    )
    start = max(min(own - BOOKS_PER_KIND // 2, len(found) - BOOKS_PER_KIND - 1), 0)
    for related in _as_related(found[start:], via):
        related.is_next = following is not None and related.manifestation_url == following.url
        yield related


def _in_its_series(works: list[WorkView]) -> Iterator[Related]:
    """Gives the members around each Work in the series that are read in order."""
    memberships, seen = series.memberships([work.id for work in works]), set()
    for work, membership in ((one, each) for one in works for each in memberships[one.id]):
        if membership.key not in seen and (found := series.to_read_in_order(membership)):
            seen.add(membership.key)
            ids, following = [each.work_id for each in found.members], found.around(memberships)[1]
            start = max(ids.index(work.id) - BOOKS_PER_KIND // 4, 0)
            via = [work_step(work), step("series", found.url, found.title)]
            for member, url, title in _books(load_works(ids[start : start + BOOKS_PER_KIND])):
                is_next = following is not None and member.id == following.work_id
                yield Related(url, title, "same-series", [*via, work_step(member)], is_next)


def _as_related(found: Iterable[Volume], via: list[Step]) -> Iterator[Related]:
    for volume in found:
        if book := volume.book:
            path = [*via, work_step(volume.work, HAS_PART)]
            yield Related(book.url, book.title or volume.work.title, "part-or-whole", path)


def _through_wholes(wholes: list[tuple[WorkView, WorkView]], book_id: int) -> Iterator[Related]:
    """Gives the other volumes of the book's set, and whatever else the whole is related to."""
    sets = sets_of([whole for _part, whole in wholes])
    for part, whole in wholes:
        via, its_sets = [work_step(part), work_step(whole, PART_OF)], sets.get(whole.id, [])
        yield from _of_its_set(its_sets, book_id, via)
        for related in _of_related_works([whole], {work.id for each in its_sets for work in each.works}):
            related.via = [*via, *related.via[1:]]
            yield related


def _set_by_set(works: list[WorkView]) -> Iterator[Related]:
    """Gives the volumes of a Work that this book holds whole, one set after another."""
    sets = sets_of(works)
    for work in works:
        for each in sets.get(work.id, ()):
            yield from _as_related(each.volumes, [work_step(work)])


def relatives(book_id: int, own_urls: Sequence[str]) -> Relatives:
    """Gives the related books, the nearest kinds first. A book appears once, by its shortest path."""
    works = load_works(work_ids_in(book_id)[:WORKS_OF_THE_BOOK])
    wholes = _wholes_of_volumes(works)
    result, paths = Relatives(), by_subject.subject_paths([*works, *(whole for _part, whole in wholes)])
    found = [*_of_the_same_work(works, book_id), *_set_by_set(works), *_of_related_works(works)]
    found += _through_wholes(wholes, book_id)
    found += _in_its_series(works)
    found += by_subject.ours(paths)
    try:
        found += by_subject.at_peers(paths)
    except RemoteError as error:
        result.unavailable.append(str(error))
    seen = set(own_urls)
    for kind in KINDS:
        new = (each for each in found if each.kind == kind and each.manifestation_url not in seen)
        for related in islice(new, BOOKS_PER_KIND):
            seen.add(related.manifestation_url)
            result.books.append(related)
    return result
