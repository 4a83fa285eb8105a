"""Takes a large change back in the two stages of a large import, so that other writers need not wait."""

from collections import defaultdict

from django.utils.translation import gettext as _

from sc_system.exchange.models import StagedEdit
from sc_system.exchange.services import publishing, staging
from sc_system.exchange.services.staging import StagingWriter
from shared.base.database import batches, id_batches
from shared.base.errors import Conflict
from shared.changes import jobs, undo
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.references import redirected, referrers, still_used
from shared.changes.registry import registry
from shared.changes.types import Diff, EntityType
from shared.services.search import indexing


class StagedUndoer(undo.Undoer):
    """Checks and stages the whole undo out of sight, and then publishes it."""

    def undo(self, change: Change, user_name: str) -> Change:
        # What comes back may refer to something that has been deleted at any time since.
        since = change.revisions.earliest("pk").pk
        with (
            jobs.running("undo", change.note, user_name, options={"change": change.pk}) as job,
            publishing.in_stages(job, undoes=change, since=since) as staged,
        ):
            undo.require_not_undone(change)
            _require_unused(_note_reversal(staged, change))
            staged.check()
        indexing.finish()
        return staged.change


def undoer_of(target: Change | Job) -> undo.Undoer | None:
    job = target if isinstance(target, Job) else target.job
    if job and Job.objects.filter(pk=job.pk, checkpoint__isnull=False).exists():
        raise Conflict(_("This import is still being stored. Try again when it has ended."))
    revisions = (
        Revision.objects.filter(change__job=job)
        if target is job
        else Revision.objects.filter(change=target.pk)
    )
    return (
        StagedUndoer() if revisions.exclude(activity=Revision.TOUCH)[staging.MAX_AT_ONCE :].exists() else None
    )


def _note_reversal(staged: StagingWriter, change: Change) -> dict[type[Entity], set[int]]:
    """Gives the entities that are to be deleted."""
    leaving: dict[type[Entity], set[int]] = defaultdict(set)
    for ids in id_batches(change.revisions.exclude(activity=Revision.TOUCH)):
        diffs: dict[EntityType, dict[int, Diff]] = defaultdict(dict)
        for kind, pk, diff in Revision.objects.filter(pk__in=ids).values_list("kind", "entity_id", "diff"):
            diffs[registry().type_named(kind)][pk] = diff
        for entity_type, of_type in diffs.items():
            values = undo.values_before(entity_type, of_type, change, undo.through_merges())
            staged.note(entity_type.model, values)
            leaving[entity_type.model].update(pk for pk in values if values[pk]["status"] == Entity.DELETED)
    return leaving


def _require_unused(leaving: dict[type[Entity], set[int]]) -> None:
    for model, ids in list(leaving.items()):
        for batch in batches(ids):
            for owner_type, owner, target in referrers(model, batch):
                if owner not in leaving[owner_type.model] and _will_refer(owner_type, owner, (model, target)):
                    raise still_used(owner_type, owner, model, target)


def _will_refer(owner_type: EntityType, pk: int, target: tuple[type[Entity], int]) -> bool:
    edit = StagedEdit.objects.filter(kind=owner_type.kind, entity_id=pk).first()
    state = owner_type.read([pk])[pk] | {name: pair[1] for name, pair in (edit.diff if edit else {}).items()}
    return state != redirected(owner_type, pk, state, lambda *other: None if other == target else other[1])
