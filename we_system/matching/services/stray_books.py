"""Books that an earlier import put into a Work, and that today's rules would not."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import asdict

from django.utils.translation import gettext as _

from shared.base.database import values_among
from shared.base.errors import Conflict
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.comparison import compare
from shared.biblio.grouping.evidence import SAME, Match
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.models import Revision
from we_system.catalogue.models import Embodiment, Expression, Manifestation, Work
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.entity_types import EXPRESSION, MANIFESTATION
from we_system.catalogue.services.expressions import move_expressions

_BY_MACHINE = ("import", "identify", "refresh")


def stray_books(work_ids: Collection[int]) -> Iterator[tuple[int, int, Match]]:
    """Each with its Work. One that a person has had a hand in is left alone."""
    in_books = Embodiment.objects.filter(expression__status=Work.ACTIVE)
    books = defaultdict(set)
    for work, book in values_among(
        in_books, "expression__work_id", work_ids, "expression__work_id", "manifestation_id"
    ):
        books[work].add(book)
    several = {work for work in books if len(books[work]) > 1}
    by_people = Revision.objects.filter(kind="work").exclude(change__action__in=_BY_MACHINE)
    several -= {pk for (pk,) in values_among(by_people, "entity_id", several, "entity_id")}
    wanted = {book for work in several for book in books[work]}
    described = dict(values_among(Manifestation.objects.all(), "pk", wanted, "pk", "description"))
    for work in sorted(several):
        records = {
            book: Record.from_stored(described[book]) for book in sorted(books[work]) if described[book]
        }
        # An anthology's own title says nothing of the texts in it.
        single = {
            book: each for book, each in records.items() if not each.contents and len(texts_of(each)) == 1
        }
        yield from ((work, book, match) for book, match in _outside_the_largest_group(single))


def _outside_the_largest_group(records: dict[int, Record]) -> Iterator[tuple[int, Match]]:
    grouper = Grouper()
    nodes = {book: grouper.add(record) for book, record in records.items()}
    grouper.group()
    for largest, _books in Counter(map(grouper.work_of, nodes.values())).most_common(1):
        for book, node in nodes.items():
            if grouper.work_of(node) != largest:
                match = compare(grouper.profiles[largest], grouper.profiles[node])
                yield from [(book, match)] if match.score < SAME else ()


def take_out(editor: Editor, work: Work, book: Manifestation) -> Work:
    """Gives the book a Work of its own, as its record describes it."""
    contents = MANIFESTATION.state(book)["expressions"]
    held = list(work.expressions.filter(pk__in=contents, status=Expression.ACTIVE))
    if not held or not book.record:
        raise Conflict(_("“%(title)s” is no longer in this Work.") % {"title": book})
    record = book.record
    credits = [asdict(each) for each in record.creators if each.role in ("", *WORK_ROLES)]
    state = {"title": record.full_title, "title_reading": record.title_reading, "split_from_id": work.pk}
    new = editor.create(Work, state | {"credits": credit_rows(editor, credits, WORK_ROLES)})
    shared = [each for each in held if each.embodiments.exclude(manifestation=book).exists()]
    move_expressions(editor, [each for each in held if each not in shared], new)
    own = {"work_id": new.pk, "title": "", "title_reading": "", "relations": []}
    copies = {each.pk: editor.create(Expression, EXPRESSION.state(each) | own).pk for each in shared}
    editor.update(book, {"expressions": [copies.get(pk, pk) for pk in contents]})
    return new
