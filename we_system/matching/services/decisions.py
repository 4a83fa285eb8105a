"""Recording what people decide about identity, and keeping the review queue in step with those records."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _
from pyoxigraph import Triple

from shared.base.errors import Conflict
from shared.base.rdf_terms import PROV
from shared.biblio.grouping.evidence import Match
from shared.changes.editing import Editor
from shared.changes.models import Change, Entity
from shared.changes.types import EntityType, Rows, State
from shared.changes.undo import through_merges
from we_system.catalogue.models import Embodiment, Manifestation, Work
from we_system.catalogue.queries import sql
from we_system.catalogue.services import signals
from we_system.catalogue.services.taking_out import books_of
from we_system.catalogue.services.unmerging import ReplayingUndoer
from we_system.matching.models import DecidedBook, Decision, DoubtfulAgents, DoubtfulPair, DoubtfulPeerWork
from we_system.matching.queries.decisions import contradicted
from we_system.matching.services.queueing import queue_pairs

ACTION = "answer"

Side = tuple[Work, Sequence[int]]  # a Work, and the ids of its books that the decision is about


class DecisionType(EntityType):
    """Describes decisions to the change log."""

    kind, model, label, rdf_class = "decision", Decision, _("Decision"), PROV.Entity.value
    fields = ("about", "same", "titles")
    lists = {"books": Rows(DecidedBook, "decision_id", ("side", "work_id", "book_id"))}
    can_be_merged = False

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        return ()

    def derive(self, states: Mapping[int, State]) -> None:
        """Opens or closes the doubts that each one settles, which is how an undo puts a question back."""
        for decision in Decision.objects.filter(pk__in=states):
            if decision.status != Entity.ACTIVE:
                # A pair with no reasons was never asked about.
                DoubtfulPair.objects.filter(decision=decision, score=0, reasons=[]).delete()
            elif decision.about == Decision.WORKS and not decision.same:
                _keep_apart(decision)
            _mark_doubts(decision)


DECISION = DecisionType()


class DecisionCheckingUndoer(ReplayingUndoer):
    """Takes back a split, or an undo, unless that would bring together books that another decision has parted."""

    def write(self, editor: Editor, change: Change) -> None:
        before = contradicted()
        super().write(editor, change)
        if decision := Decision.objects.filter(pk__in=contradicted() - before).first():
            raise Conflict(
                _("That would go against another decision (%(decision)s). Undo that first.")
                % {"decision": decision}
            )


def _mark_doubts(decision: Decision) -> None:
    stands = decision.status == Entity.ACTIVE
    for model in (DoubtfulPair, DoubtfulAgents, DoubtfulPeerWork):
        model.objects.filter(decision=decision).update(
            kept_apart_by=decision.user_name if stands else "",
            kept_apart_at=decision.made_at if stands else None,
        )


def _works_of(decision: Decision) -> set[int]:
    """Gives the Works that it is about now. It follows a book that has been taken out of the Work that it names."""
    survivor, found = through_merges(), set[int]()
    rows = list(decision.books.values_list("work_id", "book_id"))
    contents = sql.contents({book for _work, book in rows if book})
    for work, book in rows:
        named = survivor(Work, work) or work
        now = {pk for _text, pk in contents.get(book or 0, ())}
        found |= now if len(now) == 1 else {named}
    return found


def _keep_apart(decision: Decision) -> None:
    ids = _works_of(decision)
    queue_pairs((one, other, Match(0, ())) for one, other in combinations(ids, 2))
    among = DoubtfulPair.objects.filter(left__in=ids, right__in=ids, book=None, kind=DoubtfulPair.ONE_WORK)
    among.filter(kept_apart_at=None).update(decision=decision)


def whole(work: Work) -> Side:
    return work, [book.pk for book in books_of(work)]


def record(editor: Editor, sides: Sequence[Side], *, same: bool, source_url: str = "") -> Decision:
    """Records that the books on these sides are one Work, or that no two sides are."""
    rows = [
        {"side": number, "work_id": work.pk, "book_id": pk}
        for number, (work, book_ids) in enumerate(sides)
        for pk in list[Any](book_ids) or [None]
    ]
    state = {"same": same, "titles": [work.title for work, _ids in sides], "books": rows}
    return _create(editor, state | {"source_url": source_url})


def record_about(editor: Editor, doubts: Sequence[Any], about: str) -> None:
    """Records that these doubts, which are not about one Work or two, are settled by leaving things as they are."""
    if doubts:
        names = (str(getattr(each, "book", None) or each.right) for each in doubts[:5])
        titles = list(dict.fromkeys([str(doubts[0].left), *names]))
        settle(_create(editor, {"about": about, "titles": titles}), doubts)


def settle(decision: Decision, doubts: Sequence[Any]) -> None:
    """Closes these doubts for as long as the decision stands."""
    type(doubts[0]).objects.filter(pk__in=[each.pk for each in doubts]).update(decision=decision)
    _mark_doubts(decision)


def _create(editor: Editor, state: State) -> Decision:
    return editor.create(Decision, state | {"user_name": editor.change.user_name})


def withdraw(editor: Editor, decisions: Iterable[Decision]) -> None:
    editor.update_many(Decision, {each.pk: {"status": Entity.DELETED} for each in decisions})


def standing(works: Collection[Work], *, same: bool) -> list[Decision]:
    """Gives the decisions that name one of these Works, one of their books, or a Work that was merged into one."""
    ids = newest = {work.pk for work in works}
    while newest := set(Work.objects.filter(merged_into__in=newest).values_list("pk", flat=True)):
        ids = ids | newest
    books = Embodiment.objects.filter(expression__work__in=works).values("manifestation_id")
    naming = DecidedBook.objects.filter(Q(work_id__in=ids) | Q(book_id__in=books)).values("decision")
    return list(Decision.objects.active().filter(pk__in=naming, same=same).order_by("pk"))


def keeping_apart(one: Work, other: Work) -> list[Decision]:
    """Gives the standing decisions by which these two are different Works."""
    return [each for each in standing([one], same=False) if {one.pk, other.pk} <= _works_of(each)]


@receiver(signals.merging_works)
def _note_merge(editor: Editor, work: Work, into: Work, **_signal: Any) -> None:
    for decision in standing([work], same=False):
        if work.pk not in (about := _works_of(decision)):
            continue
        others = about - {work.pk}
        if into.pk in others:  # this merge overrules it, but not what it said of further Works
            withdraw(editor, [decision])
            if len(others) > 1:
                record(
                    editor,
                    [whole(each) for each in Work.objects.filter(pk__in=others).order_by("pk")],
                    same=False,
                    source_url=decision.source_url,
                )
        else:
            pairs = [sorted((into.pk, pk)) for pk in others]
            queue_pairs((left, right, Match(0, ())) for left, right in pairs)
            for left, right in pairs:
                DoubtfulPair.objects.filter(
                    left=left, right=right, kind=DoubtfulPair.ONE_WORK, kept_apart_at=None
                ).update(decision=decision)
            _mark_doubts(decision)
    record(editor, [whole(into), whole(work)], same=True)


@receiver(signals.books_moving)
def _note_move(editor: Editor, book_ids: list[int], work: Work, into: Work, **_signal: Any) -> None:
    survivor = through_merges()
    for decision in keeping_apart(work, into):
        if any(survivor(Manifestation, pk) in book_ids for pk in book_ids_of(decision)):
            withdraw(editor, [decision])
    record(editor, [whole(into), (into, book_ids)], same=True)


@receiver(signals.works_split)
def _note_split(editor: Editor, work: Work, others: list[Work], **_signal: Any) -> None:
    sides, survivor = [whole(each) for each in (work, *others)], through_merges()
    for decision in standing([work], same=True):
        named = {survivor(Manifestation, pk) for pk in book_ids_of(decision)}
        if not any(named <= set(book_ids) for _work, book_ids in sides):
            withdraw(editor, [decision])
    record(editor, sides, same=False)


def book_ids_of(decision: Decision) -> list[int]:
    return list(filter(None, decision.books.values_list("book_id", flat=True)))
