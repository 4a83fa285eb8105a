"""Undoing a merge, or a change that was made among merges, in any order. Later edits stay."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.changes.editing import Editor
from shared.changes.models import Change, Entity, Revision
from shared.changes.references import referrers
from shared.changes.registry import registry
from shared.changes.sql import reference_pairs
from shared.changes.types import EntityType, State
from shared.changes.undo import Undoer, diffs_by_type, revert, through_merges, values_before
from we_system.catalogue.models import Expression, Manifestation
from we_system.catalogue.services import merging
from we_system.catalogue.services.entity_types import MANIFESTATION, WORK
from we_system.catalogue.services.replaying import NOW, UNDONE, Replay

ACTIONS = (merging.ACTION, "split", "edit", "delete", "remedy", "undo")


class ReplayingUndoer(Undoer):
    """Takes back a cataloguer's change, also where its records have been merged or unmerged since."""

    def __init__(self, change: Change) -> None:
        """Replays the log before the write lock is taken. For an Agent of thousands of Works, that is most of the work."""
        self._replay = replay = Replay(change)
        is_standing_merge = replay.is_a_merge(change.pk) and not Change.objects.filter(undoes=change).exists()
        merged = _moved(change, Revision.MERGE) if is_standing_merge else []
        for entity_type, ids in (_affected(merged) if merged else _edited(change)).items():
            replay.load(entity_type, ids)
            for pk in ids:
                if merged or replay.has_met_a_merge(entity_type, pk):
                    for moment in (NOW, UNDONE):
                        replay.state(entity_type, pk, moment)

    def write(self, editor: Editor, change: Change) -> None:
        self._replay.refresh()
        if not self._replay.is_a_merge(change.pk):
            _revert(editor, change, self._replay)
            return
        if merged := _moved(change, Revision.MERGE):
            _unmerge(editor, merged, self._replay)
        else:
            _merge_again(editor, change)
        for entity_type, diffs in diffs_by_type(change).items():
            if not entity_type.can_be_merged:
                editor.update_many(
                    entity_type.model, values_before(entity_type, diffs, change, through_merges())
                )


def _edited(change: Change) -> dict[EntityType, list[int]]:
    found = defaultdict(list)
    revisions = change.revisions.exclude(activity=Revision.TOUCH).exclude(diff={}).order_by("pk")
    for kind, pk in revisions.values_list("kind", "entity_id"):
        found[kind].append(pk)
    return {registry().type_named(kind): ids for kind, ids in found.items()}


def _merge_again(editor: Editor, unmerging: Change) -> None:
    for _type, entity, diff in _moved(unmerging, Revision.RESTORE):
        if "merged_into_id" in diff:  # the others were only revived
            into = type(entity).objects.get(pk=diff["merged_into_id"][0]).survivor()
            merging.merge(editor, entity, into)


def _moved(change: Change, activity: str) -> list[tuple[EntityType, Any, dict[str, Any]]]:
    revisions = change.revisions.filter(activity=activity).order_by("pk")
    types = ((registry().type_named(each.kind), each) for each in revisions)
    return [(its, its.model.objects.get(pk=each.entity_id), each.diff) for its, each in types]


def _unmerge(editor: Editor, merged: list[tuple[EntityType, Any, dict[str, Any]]], replay: Replay) -> None:
    for _type, entity, diff in merged:
        if entity.merged_into_id != diff["merged_into_id"][1]:
            raise Conflict(_("“%(title)s” is no longer merged in this way.") % {"title": entity})
    writes = []
    for entity_type, ids in _affected(merged).items():
        replay.load(entity_type, ids)
        values = {pk: _after_unmerging(entity_type, pk, replay) for pk in ids}
        writes.append((entity_type, {pk: each for pk, each in values.items() if each}))
    # Last, since a Manifestation takes its URLs back from its holder.
    for entity_type, entity, _diff in merged:
        active = {"status": Entity.ACTIVE, "merged_into_id": None}
        writes.append((entity_type, {entity.pk: _whole(entity_type, entity.pk, replay) | active}))
    for entity_type, values in writes:
        editor.update_many(entity_type.model, values, {pk: replay.stored(entity_type, pk) for pk in values})
    for entity_type, values in writes:
        _revive_what_they_need(editor, entity_type, values)


def _affected(merged: list[tuple[EntityType, Any, dict[str, Any]]]) -> dict[EntityType, set[int]]:
    """Gives the entities that hold the merged ones, and whatever refers to their survivors."""
    affected: dict[EntityType, set[int]] = defaultdict(set)
    for entity_type, entity, _diff in merged:
        holders = _holders(entity)
        affected[entity_type].update(holders)
        for owner_type, owner, _target in referrers(entity_type.model, holders[-1:]):
            affected[owner_type].add(owner)
    return affected


def _revive_what_they_need(editor: Editor, entity_type: EntityType, written: Mapping[int, State]) -> None:
    """An Agent whom only a merged Work credited may have been deleted as unused."""
    for reference in entity_type.references:
        if registry().type_of(reference.target).outlives_undo:
            ids = [pk for pk, values in written.items() if values.get(reference.field)]
            lost = reference_pairs(entity_type, reference, by_target=False, ids=ids)
            deleted = reference.target.objects.filter(
                pk__in={pk for _owner, pk in lost}, status=Entity.DELETED
            )
            editor.update_many(reference.target, {each.pk: {"status": Entity.ACTIVE} for each in deleted})


def _holders(entity: Any) -> list[int]:
    """What it was merged into, what that was merged into, and so on."""
    holders = []
    while entity.status == Entity.MERGED:
        entity = entity.merged_into
        holders.append(entity.pk)
    if entity.status != Entity.ACTIVE:
        raise Conflict(
            _("“%(title)s” has since been deleted or merged. Undo that first.") % {"title": entity}
        )
    return holders


def _after_unmerging(entity_type: EntityType, pk: int, replay: Replay) -> State:
    stored = replay.stored(entity_type, pk)
    if stored["status"] != Entity.ACTIVE:
        return _whole(entity_type, pk, replay) | merging.given_up(entity_type)
    return _stepped(stored, replay.state(entity_type, pk, NOW), replay.state(entity_type, pk, UNDONE))


def _whole(entity_type: EntityType, pk: int, replay: Replay) -> State:
    """Gives the state of one that nobody could edit meanwhile. A lost Work stays in it, for the rules to name."""
    state = replay.state(entity_type, pk, UNDONE)
    return {name: value for name, value in state.items() if value is not None or name != "work_id"}


def _revert(editor: Editor, change: Change, replay: Replay) -> None:
    """Field by field, as ever. Then each reference is led back to where it would be, had the change never been made."""
    before: dict[EntityType, dict[int, State]] = {}
    for entity_type, ids in _edited(change).items():
        replay.load(entity_type, ids)
        among_merges = (pk for pk in ids if replay.has_met_a_merge(entity_type, pk))
        before[entity_type] = {pk: replay.state(entity_type, pk, NOW) for pk in among_merges}
    if change.action == "split":
        _revive_former_expressions(editor, change)
        _remove_the_split_work(editor, change, replay)
    revert(editor, change)
    replay.forget_who_is_gone()
    for entity_type, old in before.items():
        reverted, values = entity_type.read(old.keys()), {}
        for pk in (pk for pk in old if reverted[pk]["status"] == Entity.ACTIVE):
            stored, wanted = replay.stored(entity_type, pk), _whole(entity_type, pk, replay)
            is_back = stored["status"] != Entity.ACTIVE
            values[pk] = wanted if is_back else _stepped(stored, old[pk], wanted)
        editor.update_many(entity_type.model, values, reverted)
        _revive_what_they_need(editor, entity_type, values)


def _revive_former_expressions(editor: Editor, split: Change) -> None:
    """The Expression that a book had shared may have been withdrawn since, with its other books."""
    diffs = split.revisions.filter(kind=MANIFESTATION.kind).values_list("entity_id", "diff")
    held = Manifestation.objects.active()
    former = {
        pk for book, diff in diffs for pk in diff.get("expressions", [[]])[0] if held.filter(pk=book).exists()
    }
    for expression in Expression.objects.filter(pk__in=former, status=Entity.DELETED):
        work = expression.work.survivor()
        if work.status != Entity.ACTIVE:
            raise Conflict(
                _("“%(title)s” has since been deleted or merged. Undo that first.") % {"title": work}
            )
        editor.update(expression, {"status": Entity.ACTIVE, "work_id": work.pk})


def _remove_the_split_work(editor: Editor, change: Change, replay: Replay) -> None:
    """A merge of its creator has not edited it."""
    for _type, work, _diff in (each for each in _moved(change, Revision.CREATE) if each[0] is WORK):
        if replay.members(WORK, work.pk, NOW):
            message = _(
                "“%(title)s” has been edited or merged since it was made. Undo that first, or delete it."
            )
            raise Conflict(message % {"title": work})
        if work.status == Entity.ACTIVE and not replay.is_edited(WORK, work.pk):
            editor.update(work, {"status": Entity.DELETED})


def _stepped(stored: State, old: State, new: State) -> State:
    """The stored values, changed as `old` changes to `new`."""
    values = {}
    for name in (name for name in new if old[name] != new[name]):
        if stored[name] == old[name]:
            values[name] = new[name]
        elif isinstance(stored[name], list):
            values[name] = [item for item in stored[name] if item in new[name] or item not in old[name]]
            values[name] += [item for item in new[name] if item not in old[name] + stored[name]]
    return values
