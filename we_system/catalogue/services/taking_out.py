"""Takes books out of a Work that they do not belong in, and gives them a new Work or another one."""

from collections.abc import Sequence
from dataclasses import asdict

from django.db.models import Q
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.base.sequences import distinct
from shared.base.transactions import write_transaction
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.records.record import Record
from shared.changes.editing import Editor, editing
from shared.changes.models import Change, Revision
from shared.changes.types import State
from we_system.catalogue.models import Expression, Manifestation, ThemaLink, Work
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql
from we_system.catalogue.services import merging, signals
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.entity_types import EXPRESSION, MANIFESTATION, WORK
from we_system.catalogue.services.expressions import move_expressions


def take_out(
    editor: Editor, work: Work, groups: Sequence[Sequence[int]], *, title: str = "", into: Work | None = None
) -> list[Work]:
    """Gives each group of books a Work of its own, as their records describe it, or sends them `into` one."""
    present, links = books_of(work), Manifestation.objects.in_bulk([pk for group in groups for pk in group])
    leaving = [list(dict.fromkeys(links[pk].survivor() for pk in group)) for group in groups]
    for book in (book for books in leaving for book in books if book not in present):
        raise Conflict(_("“%(title)s” is no longer in this Work.") % {"title": book}, field="manifestations")
    subjects = WORK.state(work)["subjects"]
    others = [into or _new_work(editor, work, books, subjects, title) for books in leaving]
    for books, other in zip(leaving, others, strict=True):
        if into:
            ids = [book.pk for book in books]
            signals.books_moving.send(Work, editor=editor, book_ids=ids, work=work, into=into)
        _move(editor, books, work, other)
    staying, gone = _records(books_of(work)), _records([book for books in leaving for book in books])
    lost = set(_classing(gone, subjects)) - set(_classing(staying, subjects))
    editor.update(work, {"subjects": [pk for pk in subjects if pk not in lost]})
    if staying and work.title in map(_title, gone) and work.title not in map(_title, staying):
        _name_after(editor, work, staying)
    titles = set(map(_title, gone)) - set(map(_title, staying)) | {work.title}
    for expression in work.expressions.filter(status=Expression.ACTIVE, title__in=titles):
        editor.update(expression, _titled(expression, work))
    signals.works_split.send(Work, editor=editor, work=work, others=others)
    return others


def send_books(
    user_name: str, work: Work, books: Sequence[Manifestation], *, title: str = "", into: Work | None = None
) -> tuple[Work, Change]:
    """Sends some of a Work's books to a new Work or to another one. A Work that would be left empty is merged."""
    if not books:
        raise InputError(_("Choose at least one book."), field="manifestations")
    if into and title:
        raise InputError(
            _("Give a title for a new Work, or choose another Work, but not both."), field="into"
        )
    if into == work:
        raise InputError(_("The books are in that Work already."), field="into")
    with write_transaction():
        if set(books) != set(books_of(work)) or _has_more_than_books(work):
            with editing(user_name, "split") as editor:
                (into,) = take_out(editor, work, [[book.pk for book in books]], title=title, into=into)
        elif into:
            with editing(user_name, merging.ACTION) as editor:
                merging.merge_works(editor, work, into, join_expressions=True)
        else:
            message = _(
                "That would leave this Work with no book. Edit the Work, or send the books to another one."
            )
            raise InputError(message, field="manifestations")
    return into, editor.change


def _has_more_than_books(work: Work) -> bool:
    """Says whether the Work would still stand for something: volumes, or an Expression that is in no book."""
    in_no_book = work.expressions.filter(status=Expression.ACTIVE, embodiments=None)
    return in_no_book.exists() or any(row["type"] == HAS_PART for row in WORK.state(work)["relations"])


def _name_after(editor: Editor, work: Work, records: Sequence[Record]) -> None:
    """Renames a Work whose title has left with its book, unless a person chose that title."""
    revisions = Revision.objects.filter(kind=WORK.kind, entity_id=work.pk).exclude(change__action="import")
    if not revisions.filter(Q(activity=Revision.CREATE) | Q(diff__has_key="title")).exists():
        head = _head(records)
        editor.update(work, {"title": _title(head), "title_reading": head.title_reading})


def _head(records: Sequence[Record]) -> Record:
    return min(records, key=lambda record: (not record.creators, len(record.full_title)))


def books_of(work: Work) -> list[Manifestation]:
    holding = Manifestation.objects.active().filter(
        embodiments__expression__work=work, embodiments__expression__status=Expression.ACTIVE
    )
    return list(dict.fromkeys(holding.order_by("pk")))


def _records(books: Sequence[Manifestation]) -> list[Record]:
    """Gives the books' records, but not an anthology's, which does not describe any one of its Works."""
    contents = sql.contents([book.pk for book in books])
    single = (book for book in books if len({work for _text, work in contents[book.pk]}) <= 1)
    return [book.record for book in single if book.record]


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


def _new_work(
    editor: Editor, work: Work, books: list[Manifestation], subjects: list[int], title: str
) -> Work:
    state: State = {"title": work.title, "credits": WORK.state(work)["credits"], "subjects": subjects}
    if records := _records(books):
        head = _head(records)
        creators = [asdict(each) for each in head.creators if each.role in ("", *WORK_ROLES)]
        state = {
            "title": _title(head),
            "title_reading": head.title_reading,
            "credits": credit_rows(editor, creators, WORK_ROLES),
            "subjects": _classing(records, subjects),
        }
    if title and title != state["title"]:
        state |= {"title": title, "title_reading": ""}
    return editor.create(Work, state | {"split_from_id": work.pk})


def _move(editor: Editor, books: list[Manifestation], work: Work, to: Work) -> None:
    """Moves the Expressions that only these books have. For one that others share, they get a like one."""
    states, creators = MANIFESTATION.read([book.pk for book in books]), WORK.state(to)["credits"]
    contents = {pk for each in states.values() for pk in each["expressions"]}
    held = list(work.expressions.filter(pk__in=contents, status=Expression.ACTIVE).order_by("pk"))
    shared = [each for each in held if each.embodiments.exclude(manifestation__in=books).exists()]
    present = list(
        to.expressions.filter(status=Expression.ACTIVE).order_by("pk").values_list("pk", flat=True)
    )
    successors = dict(merging.doubled_expressions([each.pk for each in shared], present))
    move_expressions(editor, [each for each in held if each not in shared], to)
    own = {"work_id": to.pk, "title": "", "title_reading": "", "relations": []}
    for each in shared:
        if each.pk not in successors:
            successors[each.pk] = editor.create(Expression, EXPRESSION.state(each) | own).pk
    for pk, state in states.items():
        credits = [row for row in state["credits"] if row not in creators]
        texts = distinct(successors.get(text, text) for text in state["expressions"])
        editor.update_many(Manifestation, {pk: {"expressions": texts, "credits": credits}})
    made_titles = ("", *map(_title, _records(books_of(work))), to.title)
    for expression in to.expressions.filter(status=Expression.ACTIVE, title__in=made_titles):
        if expression.pk not in present:
            editor.update(expression, _titled(expression, to))


def _titled(expression: Expression, work: Work) -> State:
    """An Expression has a title of its own only where its books do not have the Work's."""
    books = Manifestation.objects.active().filter(embodiments__expression=expression).order_by("pk")
    records = _records(list(books))
    if not records or work.title in map(_title, records):
        return {"title": "", "title_reading": ""}
    return {"title": _title(records[0]), "title_reading": records[0].title_reading}
