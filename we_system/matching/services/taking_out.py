"""Takes books out of a Work that they do not belong in, and gives them Works of their own."""

from collections.abc import Sequence
from dataclasses import asdict

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Expression, Manifestation, ThemaLink, Work
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.entity_types import EXPRESSION, MANIFESTATION, WORK
from we_system.catalogue.services.expressions import move_expressions


def take_out(editor: Editor, work: Work, groups: Sequence[Sequence[int]]) -> list[Work]:
    """Makes a Work of each group of books, as their records describe it."""
    present, links = _books_of(work), Manifestation.objects.in_bulk([pk for group in groups for pk in group])
    leaving = [list(dict.fromkeys(links[pk].survivor() for pk in group)) for group in groups]
    for book in (book for books in leaving for book in books if book not in present or not book.record):
        raise Conflict(_("“%(title)s” is no longer in this Work.") % {"title": book})
    subjects = WORK.state(work)["subjects"]
    new = [_new_work(editor, work, books, subjects) for books in leaving]
    staying, gone = _records(_books_of(work)), _records([book for books in leaving for book in books])
    lost = set(_classing(gone, subjects)) - set(_classing(staying, subjects))
    editor.update(work, {"subjects": [pk for pk in subjects if pk not in lost]})
    titles = set(map(_title, gone)) - set(map(_title, staying))
    for expression in work.expressions.filter(status=Expression.ACTIVE, title__in=titles):
        editor.update(expression, _titled(expression, work))
    return new


def _books_of(work: Work) -> list[Manifestation]:
    holding = Manifestation.objects.active().filter(
        embodiments__expression__work=work, embodiments__expression__status=Expression.ACTIVE
    )
    return list(dict.fromkeys(holding.order_by("pk")))


def _records(books: Sequence[Manifestation]) -> list[Record]:
    return [book.record for book in books if book.record]


def _title(record: Record) -> str:
    return record.full_title if record.volume else record.title.partition(" = ")[0]


def _classing(records: Sequence[Record], subjects: list[int]) -> list[int]:
    """Gives those of the subjects that these records state, by a class number, a heading or a call number."""
    terms = {subject.term for record in records for subject in record.subjects}
    terms.update(genre for record in records for genre in record.genres)
    themata = ThemaLink.objects.in_bulk(subjects)
    return [
        pk
        for pk in subjects
        if not terms.isdisjoint((themata[pk].term, themata[pk].label, themata[pk].remote_url))
        or (themata[pk].term and any(themata[pk].term in record.call_number for record in records))
    ]


def _new_work(editor: Editor, work: Work, books: list[Manifestation], subjects: list[int]) -> Work:
    head = min(_records(books), key=lambda record: (not record.creators, len(record.full_title)))
    credits = credit_rows(
        editor, [asdict(each) for each in head.creators if each.role in ("", *WORK_ROLES)], WORK_ROLES
    )
    state = {"title": _title(head), "title_reading": head.title_reading, "split_from_id": work.pk}
    new = editor.create(Work, state | {"credits": credits, "subjects": _classing(_records(books), subjects)})
    states = MANIFESTATION.read([book.pk for book in books])
    contents = {pk for each in states.values() for pk in each["expressions"]}
    held = list(work.expressions.filter(pk__in=contents, status=Expression.ACTIVE).order_by("pk"))
    shared = [each for each in held if each.embodiments.exclude(manifestation__in=books).exists()]
    move_expressions(editor, [each for each in held if each not in shared], new)
    own = {"work_id": new.pk, "title": "", "title_reading": "", "relations": []}
    copies = {each.pk: editor.create(Expression, EXPRESSION.state(each) | own).pk for each in shared}
    for pk, each in states.items():
        kept = [row for row in each["credits"] if row not in credits]
        texts = [copies.get(text, text) for text in each["expressions"]]
        editor.update_many(Manifestation, {pk: {"expressions": texts, "credits": kept}})
    for expression in new.expressions.all():
        if expression.title in ("", *map(_title, _records(_books_of(work))), new.title):
            editor.update(expression, _titled(expression, new))
    return new


def _titled(expression: Expression, work: Work) -> State:
    """An Expression has a title of its own only where its books do not have the Work's."""
    books = Manifestation.objects.active().filter(embodiments__expression=expression).order_by("pk")
    records = _records(list(books))
    if not records or work.title in map(_title, records):
        return {"title": "", "title_reading": ""}
    return {"title": _title(records[0]), "title_reading": records[0].title_reading}
