"""Takes a change or a job back, while keeping what was done after it."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, overload

from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.base.errors import Conflict
from shared.changes.editing import Editor, editing
from shared.changes.jobs import Progress
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.references import Redirect, redirected, referrers
from shared.changes.registry import registry
from shared.changes.types import Diff, EntityType, State


class Overwritten(Exception):
    """A later edit replaced the value that was to be taken back."""


class Undoer:
    """Takes changes back field by field. A system's subclass knows more about some of its actions.

    A subclass looks for conflicts when it is made, before anything is written.
    """

    def undo(self, change: Change, user_name: str) -> Change:
        """Gives the change that does so, which is not saved if nothing was left to take back."""
        note = change.job.name if change.job else ""
        with editing(user_name, "undo", note=note, undoes=change) as editor:
            require_not_undone(change)
            self.write(editor, change)
        return editor.change

    def write(self, editor: Editor, change: Change) -> None:
        revert(editor, change)

    def counts(self) -> dict[str, int]:
        """Gives what a job's page is to say of its undo."""
        return {}


def undoer_of(target: Change | Job) -> Undoer:
    """Raises Conflict if it can tell beforehand that the target cannot be undone."""
    return registry().undoer_of(target) or Undoer()


@overload
def undo(target: Change, user_name: str) -> Change: ...
@overload
def undo(target: Job, user_name: str, progress: Progress | None = None) -> Change | None: ...
def undo(target: Change | Job, user_name: str, progress: Progress | None = None) -> Change | None:
    """Takes back a change, or all of a job's. Gives the last new change, or raises Conflict with the reason.

    A job is undone change by change, the last first, so that its undo can be cut short and run again.
    """
    undoer = undoer_of(target)
    if isinstance(target, Change):
        undoing = undoer.undo(target, user_name)
        if undoing.pk is None:
            raise Conflict(_("Nothing is left of this change to undo."))
        _note_in_its_job(target)
        return undoing
    changes, last = list(target.changes.filter(undone_by=None).order_by("-pk")), None
    progress = progress or Progress(target)
    target.set(state=Job.UNDOING, undone_by=user_name)
    progress.step("undoing", len(changes))
    for change in changes:
        undoing = undoer.undo(change, user_name)
        last = undoing if undoing.pk else last
        progress.advance(1)
    target.set(state=Job.UNDONE, counts=target.counts | undoer.counts())
    return last


def _note_in_its_job(undone: Change) -> None:
    """A job counts as undone when none of its changes stands, which undoing an undo can alter again."""
    root, stands = undone, False
    while root.undoes:
        root, stands = root.undoes, not stands
    job = Job.objects.filter(pk=root.job_id or 0, state__in=(Job.DONE, Job.UNDONE)).first()
    if job and (stands or not job.changes.filter(undone_by=None).exists()):
        job.set(state=Job.DONE if stands else Job.UNDONE)


def require_not_undone(change: Change) -> None:
    if Change.objects.filter(undoes=change).exists():
        raise Conflict(_("This change has already been undone."))


def diffs_by_type(change: Change) -> dict[EntityType, dict[int, Diff]]:
    found: dict[EntityType, dict[int, Diff]] = defaultdict(dict)
    revisions = change.revisions.exclude(activity=Revision.TOUCH).order_by("pk")
    for kind, pk, diff in revisions.values_list("kind", "entity_id", "diff"):
        found[registry().type_named(kind)][pk] = diff
    return found


class Retired:
    """Remembers which entities are no longer active. It loads them a block of ids at a time, as it is asked."""

    BLOCK = 256

    def __init__(self) -> None:
        self._blocks: dict[tuple[type[Entity], int], dict[int, int | None]] = {}

    def near(self, model: Any, pk: int) -> dict[int, int | None]:
        """Gives those in the block of this id, each with the entity that it was merged into, if any."""
        first = pk - pk % self.BLOCK
        if (model, first) not in self._blocks:
            block = model.objects.filter(pk__range=(first, first + self.BLOCK - 1))
            retired = block.exclude(status=Entity.ACTIVE).values_list("pk", "merged_into_id")
            self._blocks[model, first] = dict(retired)
        return self._blocks[model, first]


def through_merges(stop_at: Collection[tuple[type[Entity], int]] = ()) -> Redirect:
    """Leads a reference that was logged earlier to the entity that its target has since become."""

    retired = Retired()

    def redirect(model: type[Entity], pk: int) -> int:
        while (model, pk) not in stop_at and (heir := retired.near(model, pk).get(pk)):
            pk = heir
        return pk

    return redirect


def revert(editor: Editor, change: Change) -> None:
    diffs = diffs_by_type(change)
    restored = {(t.model, pk) for t in diffs for pk, diff in diffs[t].items() if "status" in diff}
    redirect = through_merges(stop_at=restored)
    for entity_type, entity_diffs in diffs.items():
        editor.update_many(entity_type.model, values_before(entity_type, entity_diffs, change, redirect))
    for entity_type in registry().entity_types:
        if entity_type.outlives_undo:
            _remove_unused(editor, entity_type, change)


def values_before(
    entity_type: EntityType, diffs: dict[int, Diff], change: Change, redirect: Redirect
) -> dict[int, State]:
    """What to write, so as to take these revisions back."""
    current = entity_type.read(diffs.keys())
    created = {pk: current[pk] for pk, diff in diffs.items() if not diff}
    values = _uncreated(entity_type, created, change)
    for pk, diff in diffs.items():
        if diff:
            values[pk] = _reverted(entity_type, pk, diff, current[pk], redirect)
            if entity_type.outlives_undo and _is_revival(diff):
                values[pk]["status"] = current[pk]["status"]
    return values


def _is_revival(diff: Diff) -> bool:
    return diff.get("status") == [Entity.DELETED, Entity.ACTIVE]


def _edited_since(entity_type: EntityType, states: dict[int, State], change: Change) -> set[int]:
    as_created: dict[tuple[int, str], Any] = {}
    for batch in batches(states):
        later = Revision.objects.filter(kind=entity_type.kind, entity_id__in=batch, change_id__gt=change.pk)
        later = later.exclude(change__action__in=registry().incidental_actions)
        for pk, diff in later.order_by("-pk").values_list("entity_id", "diff"):
            as_created.update({(pk, name): before for name, (before, _after) in diff.items()})
    lists_aside = entity_type.lists if entity_type.outlives_undo else ()
    return {
        pk
        for (pk, name), value in as_created.items()
        if name not in lists_aside and states[pk][name] != value
    }


def _uncreated(entity_type: EntityType, states: dict[int, State], change: Change) -> dict[int, State]:
    if entity_type.outlives_undo:
        return {}
    standing = {pk: state for pk, state in states.items() if state["status"] != Entity.DELETED}
    for pk in _edited_since(entity_type, standing, change):
        raise Conflict(
            _("“%(title)s” has been edited or merged since it was made. Undo that first, or delete it.")
            % {"title": entity_type.model.objects.get(pk=pk)}
        )
    return {pk: {"status": Entity.DELETED} for pk in standing}


def _remove_unused(editor: Editor, entity_type: EntityType, change: Change) -> None:
    made = change.revisions.filter(kind=entity_type.kind, activity__in=(Revision.CREATE, Revision.RESTORE))
    states = entity_type.read(list(made.values_list("entity_id", flat=True)))
    kept = _edited_since(entity_type, states, change)
    kept |= {target for _type, _owner, target in referrers(entity_type.model, states.keys())}
    kept |= {
        pk for pk, state in states.items() if state["status"] != Entity.ACTIVE or entity_type.is_needed(state)
    }
    unused = states.keys() - kept
    editor.update_many(entity_type.model, {pk: {"status": Entity.DELETED} for pk in unused})


def _reverted(entity_type: EntityType, pk: int, diff: Diff, current: State, redirect: Redirect) -> State:
    def names(field: str) -> dict[str, object]:
        label = entity_type.field_labels.get(field, _("status"))
        return {"title": entity_type.model.objects.get(pk=pk), "field": label}

    if current["status"] != Entity.ACTIVE and "status" not in diff:
        raise Conflict(_("“%(title)s” has since been deleted or merged. Undo that first.") % names(""))
    before, after = (
        redirected(entity_type, pk, {name: pair[side] for name, pair in diff.items()}, redirect)
        for side in (0, 1)
    )
    values = redirected(entity_type, pk, current, redirect)
    for name in diff:
        try:
            values[name] = taken_back(before[name], after[name], values[name])
        except Overwritten:
            message = _("“%(field)s” of “%(title)s” has been changed again since. Undo that first.")
            raise Conflict(message % names(name)) from None
    return values


def taken_back(before: Any, after: Any, current: Any) -> Any:
    """`current` without the step from `before` to `after`."""
    if current in (before, after):
        return before
    if not isinstance(current, list):
        raise Overwritten
    added = [item for item in after if item not in before]
    removed = [item for item in before if item not in after]
    only_reordered = not added and not removed and before != after
    replaced_again = removed and any(item not in current for item in added)
    if only_reordered or replaced_again:
        raise Overwritten
    result = [item for item in current if item not in added]
    for item in removed:
        if item not in result:
            result.insert(before.index(item), item)
    return result
