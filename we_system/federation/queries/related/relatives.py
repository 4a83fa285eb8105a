from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from shared.base.errors import RemoteError
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.titles import parse_title
from we_system.catalogue.models import Expression, RemoteWork
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.catalogue.queries.loading import (
    ExpressionView,
    WorkView,
    expressions_of,
    load_works,
    work_ids_in,
)
from we_system.federation.queries.related import by_subject
from we_system.federation.queries.related.paths import BOOKS_PER_KIND, Related, step, work_step

WORKS_OF_THE_BOOK = 30
PARTS_AND_WHOLES = ("has_part", "part_of", "contains", "contained_in")
KINDS = (
    "edition",
    "translation",
    "other-form",
    "part-or-whole",
    "related-work",
    "same-subject",
    "mapped-subject",
    "linked-subject",
)


@dataclass
class Relatives:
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
    for work in works:
        here = [each for each in expressions[work.id] if any(book.id == book_id for book in each.books)]
        for expression in expressions[work.id]:
            via = [work_step(work), step("expression", Expression.url_of(expression.id), expression.kind)]
            for book in expression.books:
                if book.id != book_id:
                    yield Related(book.url, book.title or work.title, _how_it_differs(expression, here), via)


def _how_it_differs(expression: ExpressionView, here: list[ExpressionView]) -> str:
    def differs(name: str) -> bool:
        known = {getattr(each, name) for each in here} - {""}
        return bool(known and getattr(expression, name) and getattr(expression, name) not in known)

    return "translation" if differs("language") else "other-form" if differs("content_type") else "edition"


def _of_related_works(works: list[WorkView]) -> Iterator[Related]:
    relations = [(work, each) for work in works for each in work.relations][: 2 * BOOKS_PER_KIND]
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
                Related(url, str(remote), kind, via) for url in remote.state.get("manifestation_urls", [])
            )


def _wholes_of_volumes(works: list[WorkView]) -> list[tuple[WorkView, WorkView]]:
    """A story is a part too, but the others in its collection are not one Work with it."""
    held = {
        each.target_id: work
        for work in works
        for each in work.relations
        if each.type == "part_of" and each.target_id and place_in_whole(parse_title(work.title).numbering)
    }
    return [(held[whole.id], whole) for whole in load_works(list(held))]


def _through_wholes(wholes: list[tuple[WorkView, WorkView]]) -> Iterator[Related]:
    """The other volumes, and whatever the whole is related to."""
    for part, whole in wholes:
        for related in _of_related_works([whole]):
            related.via = [work_step(part), work_step(whole, "part_of"), *related.via[1:]]
            yield related


def relatives(book_id: int, own_urls: Sequence[str]) -> Relatives:
    """Nearest kinds first. A book appears once, by its shortest path."""
    works = load_works(work_ids_in(book_id)[:WORKS_OF_THE_BOOK])
    wholes = _wholes_of_volumes(works)
    result, paths = Relatives(), by_subject.subject_paths([*works, *(whole for _part, whole in wholes)])
    found = [*_of_the_same_work(works, book_id), *_of_related_works(works), *_through_wholes(wholes)]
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
