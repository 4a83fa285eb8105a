"""Takes over what peers' people have decided, where our own have decided nothing else."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from django.db.models import Max

from shared.base.errors import Conflict
from shared.base.transactions import write_transaction
from shared.changes.editing import Editor, editing
from shared.changes.models import Change, Revision
from shared.changes.undo import through_merges
from shared.services.links.models import Link
from we_system.catalogue.models import Manifestation, Work, WorkRelation
from we_system.catalogue.queries import sql
from we_system.catalogue.services import merging
from we_system.catalogue.services.taking_out import take_out
from we_system.matching.models import Decision, DoubtfulPair, PeerDecision
from we_system.matching.queries import doubts
from we_system.matching.queries.decisions import placed_by_people
from we_system.matching.queries.peer_decisions import Bearing, bearings
from we_system.matching.services import decisions, review

logger = logging.getLogger(__name__)


def _unfollowed() -> list[PeerDecision]:
    return list(PeerDecision.objects.filter(is_withdrawn=False, followed_by=None).select_related("link"))


def on_open_questions() -> dict[int, list[Bearing]]:
    """Gives the peers' decisions that answer each doubtful pair of the queue, by the pair's id."""
    by_work = defaultdict(list)
    for bearing in bearings(_unfollowed()):
        for pk in bearing.work_ids:
            by_work[pk].append(bearing)
    asked = doubts.pairs().filter(kind=DoubtfulPair.ONE_WORK).values_list("pk", "left_id", "right_id")
    return {
        pk: answering
        for pk, left, right in (asked if by_work else ())
        if (answering := [each for each in by_work[left] if _answers(each, left, right)])
    }


def _answers(bearing: Bearing, left: int, right: int) -> bool:
    if left == right:
        return not bearing.decision.same and len(bearing.books_by_side(left)) > 1
    sides = [set(side.values()) for side in bearing.sides]
    return any(
        {left, right} <= one | other and {left, right} - one and {left, right} - other
        for one, other in combinations(sides, 2)
    )


def take_answers(user_name: str) -> list[Change]:
    """Follows every decision that answers a question of the queue."""
    found = {each.decision.pk: each for answers in on_open_questions().values() for each in answers}
    return _follow_all(list(found.values()), list(found.values()), user_name)


class Follower:
    """Follows the decisions of the peers that are linked so, whenever they or our books have changed."""

    def __init__(self) -> None:
        self._seen: object = None

    def __call__(self) -> None:
        followed = [link.pk for link in Link.of_kind(Link.PEER) if link.follows_decisions]
        if not followed:
            return
        newest = PeerDecision.objects.aggregate(Max("pk")), PeerDecision.objects.count()
        if (now := (followed, newest, Revision.newest())) != self._seen:
            found = bearings(_unfollowed())
            _follow_all([each for each in found if each.decision.link_id in followed], found, "")
            self._seen = now


def _follow_all(wanted: Sequence[Bearing], known: Sequence[Bearing], user_name: str) -> list[Change]:
    """Where two peers disagree, neither is followed."""
    verdicts = defaultdict(set)
    for each in known:
        for books in _books_on_two_sides(each):
            verdicts[books].add(each.decision.same)
    changes = []
    for each in wanted:
        if all(len(verdicts[books]) == 1 for books in _books_on_two_sides(each)) and _action_for(each):
            try:
                changes += _follow(each.decision, user_name)
            except Conflict as refusal:
                logger.info("%s was not followed: %s", each.decision.url, refusal)
    return changes


def _books_on_two_sides(bearing: Bearing) -> Iterable[frozenset[int]]:
    return (frozenset((a, b)) for one, other in combinations(bearing.sides, 2) for a in one for b in other)


def _follow(theirs: PeerDecision, user_name: str) -> list[Change]:
    with write_transaction():
        # An earlier decision, or a cataloguer, may have moved its books meanwhile.
        for bearing in bearings(list(PeerDecision.objects.filter(pk=theirs.pk, followed_by=None))):
            if action := _action_for(bearing):
                with editing(user_name, action, note=f"{theirs.link}: {theirs.url}") as editor:
                    _carry_out(editor, bearing, action)
                    made = Decision.objects.active().filter(last_change=editor.change_id, source_url="")
                    made.update(source_url=theirs.url)
                    PeerDecision.objects.filter(pk=theirs.pk).update(followed_by=editor.change_id)
                return [editor.change]
    return []


def _action_for(bearing: Bearing) -> str:
    """Gives what following the decision would do, or nothing if that is done already or our people have a say."""
    ids = sorted(bearing.work_ids)
    if bearing.decision.same and len(ids) == 1:
        return ""
    works = list(Work.objects.filter(pk__in=ids).order_by("pk"))
    apart = [_binding(decisions.keeping_apart(*both)) for both in combinations(works, 2)]
    if bearing.decision.same:
        are_related = WorkRelation.objects.filter(work__in=ids, target__in=ids).exists()
        return "" if are_related or any(apart) else merging.ACTION
    if mixed := [work for work in works if len(bearing.books_by_side(work.pk)) > 1]:
        return "" if any(_is_joined_by_people(work, bearing) for work in mixed) else "split"
    return "" if all(apart) else decisions.ACTION


def _binding(found: list[Decision]) -> list[Decision]:
    """Leaves out those that only followed what a peer has since withdrawn."""
    withdrawn = PeerDecision.objects.filter(is_withdrawn=True).values_list("url", flat=True)
    return [each for each in found if not (each.source_url and each.source_url in withdrawn)]


def _is_joined_by_people(work: Work, bearing: Bearing) -> bool:
    sides, survivor = bearing.books_by_side(work.pk), through_merges()

    def joins_two_sides(decision: Decision) -> bool:
        named = {survivor(Manifestation, pk) for pk in decisions.book_ids_of(decision)}
        return sum(not named.isdisjoint(side) for side in sides) > 1

    if joining := list(filter(joins_two_sides, decisions.standing([work], same=True))):
        return bool(_binding(joining))
    contents = sql.contents([pk for side in sides for pk in side])
    return bool(placed_by_people([(book, text) for book in contents for text, _work in contents[book]]))


def _carry_out(editor: Editor, bearing: Bearing, action: str) -> None:
    kept, *others = works = list(Work.objects.filter(pk__in=bearing.work_ids).order_by("pk"))
    if action == merging.ACTION:
        for work in others:
            review.merge_into(editor, work, kept, joins=True)
    elif action == "split":
        for work in works:
            if leaving := bearing.books_by_side(work.pk)[1:]:
                take_out(editor, work, leaving)
    else:
        firsts = {min(side.values()) for side in bearing.sides}
        decisions.record(editor, [decisions.whole(work) for work in works if work.pk in firsts], same=False)
