"""The queue of doubtful pairs, and a cataloguer's answers."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.biblio.grouping.evidence import Match
from shared.changes.editing import Editor, editing
from shared.changes.models import Change, Entity
from we_system.catalogue.models import Work
from we_system.catalogue.services import merging
from we_system.catalogue.services.relations import add_relations
from we_system.matching.models import DoubtfulAgents, DoubtfulPair
from we_system.matching.services import wholes
from we_system.matching.services.stray_books import take_out

SAME, APART, REOPEN, VOLUMES = "same", "apart", "reopen", "volumes"
RELATIONS = {"part": "part_of", "adaptation": "transformation_of", "sequel": "follows"}  # of right to left


def queue_pairs(pairs: Iterable[tuple[int, int, Match]], model: Any = DoubtfulPair) -> None:
    """A pair that is there already keeps its answer."""
    model.objects.bulk_create(
        [
            model(left_id=min(one, other), right_id=max(one, other), score=match.score, reasons=match.reasons)
            for one, other, match in pairs
            if one != other
        ],
        ignore_conflicts=True,
    )


def answer(
    pair: DoubtfulPair | DoubtfulAgents,
    given: str,
    user_name: str,
    *,
    swapped: bool = False,
    joins: bool = False,
) -> Change | None:
    """`swapped` makes the right side the one that stays or is related to. `joins` merges doubled Expressions."""
    has_book = isinstance(pair, DoubtfulPair) and pair.book_id is not None
    if given == REOPEN or given == (SAME if has_book else APART):
        settled = {"kept_apart_by": user_name, "kept_apart_at": timezone.now()}
        type(pair).objects.filter(pk=pair.pk).update(
            **({"kept_apart_by": "", "kept_apart_at": None} if given == REOPEN else settled)
        )
        return None
    if given not in ((SAME, APART, VOLUMES, *RELATIONS) if isinstance(pair, DoubtfulPair) else (SAME,)):
        raise InputError(_("Choose one of the buttons."), field="answer")
    with editing(user_name, "split" if has_book else merging.ACTION if given == SAME else "edit") as editor:
        left, right = _sides(editor, pair)[:: -1 if swapped else 1]
        if given == SAME:
            _merge(editor, type(pair), right, left, joins)
        elif given == VOLUMES:
            wholes.gather(editor, [left.pk, right.pk])
        elif given in RELATIONS:
            _relate(editor, right, RELATIONS[given], left)
    return editor.change


def _sides(editor: Editor, pair: DoubtfulPair | DoubtfulAgents) -> list[Any]:
    """An earlier answer on the same page may have merged either side into a third."""
    pair.refresh_from_db()
    sides: list[Any] = [pair.left.survivor(), pair.right.survivor()]
    for side in sides:
        if side.status != Entity.ACTIVE:
            raise Conflict(_("“%(title)s” has been deleted or merged.") % {"title": side})
    if isinstance(pair, DoubtfulPair) and pair.book:
        return [sides[0], take_out(editor, sides[0], pair.book.survivor())]
    if sides[0] == sides[1]:
        raise Conflict(
            _("“%(left)s” and “%(right)s” are one already.") % {"left": pair.left, "right": pair.right}
        )
    return sides


def _merge(editor: Editor, model: Any, merged: Any, kept: Any, joins: bool) -> None:
    if isinstance(kept, Work):
        merging.merge_works(editor, merged, kept, join_expressions=joins)
    else:
        merging.merge(editor, merged, kept)
    # What was doubtful about the merged record is now doubtful about the one that stays.
    others = model.objects.filter(Q(left=merged) | Q(right=merged), kept_apart_at=None)
    thirds = ((each.left_id + each.right_id - merged.pk, Match(each.score, each.reasons)) for each in others)
    queue_pairs(((kept.pk, third, match) for third, match in thirds if third != merged.pk), model)


def _relate(editor: Editor, work: Work, relation: str, other: Work) -> None:
    if relation == RELATIONS["part"]:
        wholes.gather(editor, [work.pk], other.pk)
    else:
        add_relations(editor, work, (relation, other.url))
