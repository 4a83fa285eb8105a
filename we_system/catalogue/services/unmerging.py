"""Undoing a merge, or a change that was made among merges, in any order. Later edits stay."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.changes.editing import Editor
from shared.changes.models import Change, Entity, Revision
from shared.changes.references import referrers
from shared.changes.registry import registry
from shared.changes.sql import reference_pairs
from shared.changes.types import EntityType, State
from shared.changes.undo import diffs_by_type, revert
from we_system.catalogue.services import merging
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.replaying import NOW, UNDONE, Replay

ACTIONS = (merging.ACTION, "split", "edit", "delete", "remedy", "undo")


def undo(editor: Editor, change: Change) -> None:
    replay = Replay(change)
    if not replay.is_a_merge(change.pk):
        _revert(editor, change, replay)
    elif merged := _moved(change, Revision.MERGE):
        _unmerge(editor, merged, replay)
    else:
        for _type, entity, diff in _moved(change, Revision.RESTORE):
            if "merged_into_id" not in diff:  # it was only revived
                continue
            into = type(entity).objects.get(pk=diff["merged_into_id"][0]).survivor()
            merging.merge(editor, entity, into)


def _moved(change: Change, activity: str) -> list[tuple[EntityType, Any, dict[str, Any]]]:
    revisions = change.revisions.filter(activity=activity).order_by("pk")
    types = ((registry().type_named(each.kind), each) for each in revisions)
    return [(its, its.model.objects.get(pk=each.entity_id), each.diff) for its, each in types]


def _unmerge(editor: Editor, merged: list[tuple[EntityType, Any, dict[str, Any]]], replay: Replay) -> None:
    affected: dict[EntityType, set[int]] = defaultdict(set)
    for entity_type, entity, diff in merged:
        if entity.merged_into_id != diff["merged_into_id"][1]:
            raise Conflict(_("“%(title)s” is no longer merged in this way.") % {"title": entity})
        holders = _holders(entity)
        affected[entity_type].update(holders)
        for owner_type, owner, _target in referrers(entity_type.model, holders[-1:]):
            affected[owner_type].add(owner)
    writes = []
    for entity_type, ids in affected.items():
        replay.load(entity_type, ids)
        writes.append((entity_type, {pk: _after_unmerging(entity_type, pk, replay) for pk in ids}))
    # Last, since a Manifestation takes its URLs back from its holder.
    for entity_type, entity, _diff in merged:
        active = {"status": Entity.ACTIVE, "merged_into_id": None}
        writes.append((entity_type, {entity.pk: _whole(entity_type, entity.pk, replay) | active}))
    for entity_type, values in writes:
        editor.update_many(entity_type.model, values)
    for entity_type, values in writes:
        _revive_what_they_need(editor, entity_type, values.keys())


def _revive_what_they_need(editor: Editor, entity_type: EntityType, ids: Collection[int]) -> None:
    """An Agent whom only a merged Work credited may have been deleted as unused."""
    for reference in entity_type.references:
        if registry().type_of(reference.target).outlives_undo:
            lost = reference_pairs(entity_type, reference, by_target=False, ids=list(ids))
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
    """Of one that nobody could edit meanwhile. A Work that it needs and has lost stays, for the rules to name."""
    state = replay.state(entity_type, pk, UNDONE)
    return {name: value for name, value in state.items() if value is not None or name != "work_id"}


def _revert(editor: Editor, change: Change, replay: Replay) -> None:
    """Field by field, as ever. Then each reference is led back to where it would be, had the change never been made."""
    diffs = {its: [pk for pk in of_type if of_type[pk]] for its, of_type in diffs_by_type(change).items()}
    before: dict[tuple[EntityType, int], State] = {}
    for entity_type, ids in diffs.items():
        replay.load(entity_type, ids)
        before |= {(entity_type, pk): replay.state(entity_type, pk, NOW) for pk in ids}
    if change.action == "split":
        _remove_the_split_work(editor, change, replay)
    revert(editor, change)
    replay.forget_who_is_gone()
    for entity_type, ids in diffs.items():
        for pk, state in entity_type.read(ids).items():
            stored = replay.stored(entity_type, pk)
            if state["status"] == Entity.ACTIVE and replay.has_met_a_merge(entity_type, pk):
                wanted = _whole(entity_type, pk, replay)
                is_back = stored["status"] != Entity.ACTIVE
                values = wanted if is_back else _stepped(stored, before[entity_type, pk], wanted)
                editor.update_many(entity_type.model, {pk: values})
                _revive_what_they_need(editor, entity_type, [pk])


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
