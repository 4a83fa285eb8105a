"""The queue of doubts, and a cataloguer's answers."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.base.transactions import write_transaction
from shared.biblio.grouping.evidence import Match
from shared.changes.editing import Editor, editing
from shared.changes.models import Change, Entity
from we_system.catalogue.models import Work
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.catalogue.services import merging
from we_system.catalogue.services.relations import add_relations
from we_system.catalogue.services.taking_out import take_out
from we_system.matching.models import Decision, DoubtfulAgents, DoubtfulPair, DoubtfulPeerWork
from we_system.matching.queries import doubts
from we_system.matching.queries.questions import Member, connected, members_of
from we_system.matching.services import decisions, wholes
from we_system.matching.services.queueing import queue_pairs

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


def answer(pairs: Sequence[Any], given: Answer) -> list[Change]:
    """Carries out the answer to one question, which is about all these pairs."""
    first = pairs[0]
    with write_transaction():
        if given.value == REOPEN:
            changes = _reopen(pairs, given)
        elif isinstance(first, DoubtfulAgents):
            changes = _about_agents(first, given)
        elif isinstance(first, DoubtfulPeerWork):
            changes = _about_a_peers_work(first, given)
        elif first.kind == DoubtfulPair.STRAY_PART:
            changes = _about_parts(_still_open(pairs), given)
        else:
            _require(given, SAME, APART, SORTED, VOLUMES, PART, *RELATIONS)
            changes = (_about_books if first.book_id else _about_works)(_still_open(pairs), given)
    return [change for change in changes if change.pk]


def decide(user_name: str, one: Work, other: Work, *, same: bool) -> Change:
    """Says of any two Works whether they are one. If they are, the second is merged into the first."""
    with editing(user_name, merging.ACTION if same else decisions.ACTION) as editor:
        one, other = _two_or_more([Work.objects.get(pk=each.pk) for each in (one, other)])
        if same:
            merge_into(editor, other, one, joins=True)
        else:
            decisions.record(editor, [decisions.whole(one), decisions.whole(other)], same=False)
    return editor.change


def _still_open(pairs: Sequence[Any]) -> Sequence[Any]:
    """Refuses an answer from a page that was opened before someone else's."""
    rows, first = _rows(pairs), pairs[0]
    if answered := rows.exclude(kept_apart_at=None).first():
        raise _answered_meanwhile(answered.kept_apart_by, answered.left)
    if isinstance(first, DoubtfulPair):
        unmerged = rows.filter(left__status=Entity.ACTIVE, right__status=Entity.ACTIVE)
        if unmerged.exclude(pk__in=doubts.pairs().filter(pk__in=rows.values("pk")).values("pk")).exists():
            raise _settled_meanwhile(first.left)
    for pair in rows:
        if pair.left_id != pair.right_id:
            _two_or_more([pair.left, pair.right])
    return pairs


def _reopen(pairs: Sequence[Any], given: Answer) -> list[Change]:
    with editing(given.user_name, decisions.ACTION) as editor:
        standing = list(Decision.objects.active().filter(pk__in=_rows(pairs).values("decision")))
        # It is to be asked about now, even if it never was before.
        _rows(pairs).filter(score=0).update(score=0.5)
        decisions.withdraw(editor, standing)
        _rows(pairs).update(kept_apart_by="", kept_apart_at=None)
    return [editor.change]


def _about_agents(pair: DoubtfulAgents, given: Answer) -> list[Change]:
    _require(given, SAME, APART)
    _still_open([pair])
    with editing(given.user_name, merging.ACTION if given.value == SAME else decisions.ACTION) as editor:
        if given.value == APART:
            decisions.record_about(editor, [pair], Decision.AGENTS)
        else:
            pair.refresh_from_db()
            kept, merged = _two_or_more([pair.left, pair.right])[:: -1 if given.swapped else 1]
            merging.merge(editor, merged, kept)
            _hand_on(DoubtfulAgents, merged, kept)
    return [editor.change]


def _about_a_peers_work(pair: DoubtfulPeerWork, given: Answer) -> list[Change]:
    _require(given, SAME, APART)
    if not doubts.with_peers().filter(pk=pair.pk).exists():
        raise _settled_meanwhile(pair.left)
    with editing(given.user_name, "edit" if given.value == SAME else decisions.ACTION) as editor:
        if given.value == SAME:
            add_relations(editor, pair.left, (SAME_AS, pair.right.remote_url))
        else:
            decisions.record_about(editor, [pair], Decision.PEER)
    return [editor.change]


def _about_works(pairs: Sequence[DoubtfulPair], given: Answer) -> list[Change]:
    members = members_of(pairs)
    groups = _groups(members[:: -1 if given.swapped else 1], given)
    is_apart = given.value in (APART, SORTED)
    action = merging.ACTION if len(groups) < len(members) else decisions.ACTION if is_apart else "edit"
    with editing(given.user_name, action) as editor:
        for group in (group for group in groups if len(group) > 1):
            _merge(editor, _survivors(_works(group)), given)
        if len(groups) > 1:
            firsts = _two_or_more(_works([group[0] for group in groups]))
            if not is_apart:
                _relate(editor, firsts, given)
            if is_apart and pairs[0].kind:  # that they are no set says nothing of whether they are one Work
                group_of = {member.work_id: number for number, group in enumerate(groups) for member in group}
                between = [pair for pair in pairs if group_of[pair.left_id] != group_of[pair.right_id]]
                decisions.record_about(editor, between, Decision.PLACE)
            else:
                decisions.record(editor, list(map(decisions.whole, firsts)), same=False)
    return [editor.change]


def _merge(editor: Editor, works: Sequence[Work], given: Answer) -> None:
    kept, *others = works
    for merged in others:
        if against := decisions.keeping_apart(merged, kept):
            raise _answered_meanwhile(against[0].user_name, kept)
        merge_into(editor, merged, kept, joins=given.joins)


def merge_into(editor: Editor, work: Work, kept: Work, *, joins: bool) -> None:
    merging.merge_works(editor, work, kept, join_expressions=joins)
    _hand_on(DoubtfulPair, work, kept)


def _answered_meanwhile(user_name: str, record: Entity) -> Conflict:
    message = _("%(user)s has answered about “%(title)s” meanwhile, so your answer was not saved.")
    return Conflict(message % {"user": user_name or _("Someone"), "title": record})


def _settled_meanwhile(work: Work) -> Conflict:
    message = _("The question about “%(title)s” has been settled meanwhile, so your answer was not saved.")
    return Conflict(message % {"title": work})


def _about_books(pairs: Sequence[DoubtfulPair], given: Answer) -> list[Change]:
    """The books that belong with the undoubted ones stay, and each other group gets a Work of its own."""
    staying, *leaving = (
        [pk for member in group for pk in member.book_ids] for group in _groups(members_of(pairs), given)
    )
    with editing(given.user_name, "split" if leaving else decisions.ACTION) as editor:
        (work,) = _survivors([Work.objects.get(pk=pairs[0].left_id)])
        new = take_out(editor, work, leaving) if leaving else []
        if new and given.value not in (APART, SORTED):
            _relate(editor, [work, *new][:: -1 if given.swapped else 1], given)
        if confirmed := [pair for pair in pairs if pair.book_id in staying]:
            decision = decisions.record(editor, [decisions.whole(work), (work, staying)], same=True)
            decisions.settle(decision, confirmed)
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
        decisions.record_about(editor, confirmed if editor.change.pk else pairs, Decision.PLACE)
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
