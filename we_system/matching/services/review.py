"""The queue of doubts, and a cataloguer's answers."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.base.transactions import write_transaction
from shared.biblio.grouping.evidence import Match
from shared.changes.editing import Editor, editing
from shared.changes.models import Change, Entity
from we_system.catalogue.models import Work
from we_system.catalogue.queries import sql
from we_system.catalogue.services import merging
from we_system.catalogue.services.relations import add_relations
from we_system.matching.models import DoubtfulAgents, DoubtfulPair
from we_system.matching.queries.questions import Member, connected, members_of
from we_system.matching.services import wholes
from we_system.matching.services.taking_out import take_out

SAME, APART, SORTED, REOPEN, VOLUMES, PART = "same", "apart", "sorted", "reopen", "volumes", "part"
RELATIONS = {"adaptation": "transformation_of", "sequel": "follows"}  # of the second to the first


@dataclass(frozen=True)
class Answer:
    """A cataloguer's answer to a question."""

    value: str
    user_name: str
    swapped: bool = False  # the second of two is the one that stays, or is related to
    joins: bool = False  # a merge also joins the Expressions that it would double
    together: Collection[tuple[int, int]] = ()  # the keys of members that belong together


def queue_pairs(pairs: Iterable[tuple[int, int, Match]], model: Any = DoubtfulPair, **columns: str) -> None:
    """A pair that is there already keeps its answer."""
    is_ordered = columns.get("kind") in DoubtfulPair.ABOUT_THE_LEFT
    rows = (((one, other) if is_ordered else sorted((one, other)), match) for one, other, match in pairs)
    new = [
        model(left_id=left, right_id=right, score=match.score, reasons=match.reasons, **columns)
        for (left, right), match in rows
        if left != right
    ]
    if columns.get("kind") == DoubtfulPair.STRAY_PART:
        titles = sql.titles({pair.left_id for pair in new})
        for pair in new:
            pair.whole_title = titles[pair.left_id]
    model.objects.bulk_create(new, ignore_conflicts=True)


def answer(pairs: Sequence[Any], given: Answer) -> list[Change]:
    """Carries out the answer to one question, which is about all these pairs."""
    first = pairs[0]
    if given.value == REOPEN:
        _rows(pairs).update(kept_apart_by="", kept_apart_at=None)
        return []
    if isinstance(first, DoubtfulAgents):
        changes = _about_agents(first, given)
    elif first.kind == DoubtfulPair.STRAY_PART:
        changes = _about_parts(pairs, given)
    else:
        _require(given, SAME, APART, SORTED, VOLUMES, PART, *RELATIONS)
        changes = (_about_books if first.book_id else _about_works)(pairs, given)
    return [change for change in changes if change.pk]


def _about_agents(pair: DoubtfulAgents, given: Answer) -> list[Change]:
    _require(given, SAME, APART)
    if given.value == APART:
        _settle([pair], given)
        return []
    with editing(given.user_name, merging.ACTION) as editor:
        pair.refresh_from_db()
        kept, merged = _two_or_more([pair.left, pair.right])[:: -1 if given.swapped else 1]
        merging.merge(editor, merged, kept)
        _hand_on(DoubtfulAgents, merged, kept)
    return [editor.change]


def _about_works(pairs: Sequence[DoubtfulPair], given: Answer) -> list[Change]:
    members = members_of(pairs)
    groups = _groups(members[:: -1 if given.swapped else 1], given)
    changes = []
    with write_transaction():
        if len(groups) < len(members):
            with editing(given.user_name, merging.ACTION) as editor:
                for group in (group for group in groups if len(group) > 1):
                    works = _works(group)
                    kept, *others = _two_or_more(works) if given.value == SAME else _survivors(works)
                    for merged in others:
                        merging.merge_works(editor, merged, kept, join_expressions=given.joins)
                        _hand_on(DoubtfulPair, merged, kept)
            changes.append(editor.change)
        firsts = _works([group[0] for group in groups])
        if given.value in (APART, SORTED):
            group_of = {member.work_id: number for number, group in enumerate(groups) for member in group}
            between = [pair for pair in pairs if group_of[pair.left_id] != group_of[pair.right_id]]
            _settle(between, given, () if pairs[0].kind else _survivors(firsts))
        elif given.value != SAME:
            with editing(given.user_name, "edit") as editor:
                _relate(editor, _two_or_more(firsts), given)
            changes.append(editor.change)
    return changes


def _about_books(pairs: Sequence[DoubtfulPair], given: Answer) -> list[Change]:
    """The books that belong with the undoubted ones stay, and each other group gets a Work of its own."""
    staying, *leaving = (
        [pk for member in group for pk in member.book_ids] for group in _groups(members_of(pairs), given)
    )
    with editing(given.user_name, "split") as editor:
        _settle([pair for pair in pairs if pair.book_id in staying], given)
        if leaving:
            (work,) = _survivors([Work.objects.get(pk=pairs[0].left_id)])
            new = take_out(editor, work, leaving)
            if given.value in (APART, SORTED):
                _settle([], given, new)
            else:
                _relate(editor, [work, *new][:: -1 if given.swapped else 1], given)
    return [editor.change]


def _about_parts(pairs: Sequence[DoubtfulPair], given: Answer) -> list[Change]:
    _require(given, SAME, APART, VOLUMES)
    staying = {key for both in given.together for key in both}
    confirmed = [pair for pair in pairs if given.value == SAME or pair.right_id in staying]
    with editing(given.user_name, "edit") as editor:
        if leaving := [pair.right_id for pair in pairs if pair not in confirmed]:
            (whole,) = _survivors([Work.objects.get(pk=pairs[0].left_id)])
            (wholes.regather if given.value == VOLUMES else wholes.release)(editor, whole, leaving)
        # An answer that left nothing to change must close its question too.
        _settle(confirmed if editor.change.pk else pairs, given)
    return [editor.change]


def _require(given: Answer, *allowed: str) -> None:
    if given.value not in allowed:
        raise InputError(_("Choose one of the buttons."), field="answer")


def _groups(members: list[Member], given: Answer) -> list[list[Member]]:
    """Gives the members that the answer makes one Work, group by group and in their order."""
    if given.value == SAME:
        return [members]
    keys = [member.key for member in members]
    stated = [both for both in given.together if set(both) <= set(keys) and given.value != APART]
    linked = connected([*zip(keys, keys, strict=True), *stated])
    return [[member for member in members if member.key in group] for group in linked]


def _works(members: Sequence[Member]) -> list[Work]:
    found = Work.objects.in_bulk([member.work_id for member in members])
    return [found[member.work_id] for member in members]


def _survivors(records: Sequence[Any]) -> list[Any]:
    """An earlier answer on the same page may have merged any of them into another."""
    found = list(dict.fromkeys(record.survivor() for record in records))
    for each in found:
        if each.status != Entity.ACTIVE:
            raise Conflict(_("“%(title)s” has been deleted or merged.") % {"title": each})
    return found


def _two_or_more(records: Sequence[Any]) -> list[Any]:
    if len(found := _survivors(records)) < 2:
        names = {"left": records[0], "right": records[-1]}
        raise Conflict(_("“%(left)s” and “%(right)s” are one already.") % names)
    return found


def _rows(pairs: Sequence[Any]) -> Any:
    return (type(pairs[0]) if pairs else DoubtfulPair).objects.filter(pk__in=[pair.pk for pair in pairs])


def _settle(pairs: Sequence[Any], given: Answer, different: Sequence[Work] = ()) -> None:
    """Remembers that these pairs stay as they are, and that no two of the `different` Works are one."""
    settled = {"kept_apart_by": given.user_name, "kept_apart_at": timezone.now()}
    _rows(pairs).update(**settled)
    if len(ids := [work.pk for work in different]) > 1:
        queue_pairs((one, other, Match(0, ())) for one, other in combinations(ids, 2))
        among = DoubtfulPair.objects.filter(
            left__in=ids, right__in=ids, book=None, kind=DoubtfulPair.ONE_WORK
        )
        among.filter(kept_apart_at=None).update(**settled)


def _hand_on(model: Any, merged: Entity, kept: Entity) -> None:
    """What was doubtful about the merged record is now doubtful about the one that stays."""
    for each in model.objects.filter(Q(left=merged) | Q(right=merged), kept_apart_at=None):
        left, right = (kept.pk if pk == merged.pk else pk for pk in (each.left_id, each.right_id))
        columns = {"kind": each.kind} if model is DoubtfulPair else {}
        queue_pairs([(left, right, Match(each.score, each.reasons))], model, **columns)


def _relate(editor: Editor, works: Sequence[Work], given: Answer) -> None:
    first, *others = works
    if given.value == VOLUMES:
        wholes.gather(editor, [work.pk for work in works])
    elif given.value == PART:
        wholes.add_parts(editor, first.pk, [work.pk for work in others])
    else:
        for work in others:
            add_relations(editor, work, (RELATIONS[given.value], first.url))
