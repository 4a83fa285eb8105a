"""Ends a staged import. It counts from the moment that it has a change, and until then it leaves no trace.

It needs the lock LOCK, which `in_stages` takes. Every step is taken from what the database holds, so after a crash
the worker goes on.
"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from django.conf import settings
from django.db.models import Exists, OuterRef

from sc_system.exchange.models import StagedEdit
from sc_system.exchange.services.staging import StagingWriter
from sc_system.exchange.services.writing import DirectWriter, Writer
from sc_system.mappings.services import suggestions
from sc_system.themata.entity_types import SCHEME, THEMA
from sc_system.themata.models import Entry, ReservedIds, Scheme, Thema, register_updates
from sc_system.themata.queries.sql import columns, grouped
from shared.base.database import batches, delete_range, exclusive, id_batches, insert_rows
from shared.base.transactions import in_short_transactions
from shared.changes import undo
from shared.changes.editing import Editor, editing_in
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.references import referrers
from shared.changes.types import Diff, EntityType, State
from shared.services.search import indexing

LOCK = "import"
SHOWN_AT_A_STEP, WRITTEN_AT_A_STEP = 5000, 200


@contextmanager
def writer_for(job: Job, *, is_small: bool, dry_run: bool = False) -> Iterator[Writer]:
    """Gives a writer that stores a small job in one transaction, and stages a large one."""
    if is_small:
        with editing_in(job) as editor:
            yield DirectWriter(editor)
        return
    with in_stages(job, dry_run=dry_run) as staged:
        yield staged
        staged.check()
        if not dry_run:
            staged.prepare()


@contextmanager
def in_stages(
    job: Job, *, undoes: Change | None = None, since: int = 0, dry_run: bool = False
) -> Iterator[StagingWriter]:
    """Publishes what the block writes as the job's one change, or discards it if the block fails."""
    with exclusive(LOCK):
        end_any_left()
        staged = StagingWriter(job, undoes, since)
        try:
            yield staged
        except Exception:
            discard(job)
            raise
        if dry_run:
            discard(job)
        else:
            staged.change = publish(job) or staged.change


def publish(job: Job) -> Change | None:
    """Makes the staged rows visible. The job gets no change if it has nothing to say."""
    # Two long writers would fill each other's gaps and keep cataloguers waiting, so the index waits until the end.
    with exclusive(indexing.CURSOR) if settings.SEARCH_FOLLOWS_AT_ONCE else nullcontext():
        in_short_transactions(_publishing(job))
    change = _change_of(job)
    job.set(checkpoint=None)
    return change


def discard(job: Job) -> None:
    in_short_transactions(_discarding(job))


def end_any_left() -> None:
    """Finishes a staged job that died after it began to count, and discards one that died before."""
    for job in Job.objects.filter(checkpoint__isnull=False):
        if _change_of(job):
            publish(job)
            indexing.finish()
            job.set(state=Job.DONE)
        else:
            discard(job)


def _change_of(job: Job) -> Change | None:
    return job.changes.filter(pk=(job.checkpoint or {}).get("change") or 0).first()


def _publishing(job: Job) -> Iterator[None]:
    schemes, checkpoint, change = (
        Scheme.objects.filter(status=Scheme.STAGED),
        job.checkpoint or {},
        _change_of(job),
    )
    if change is None and (StagedEdit.objects.exists() or schemes.exists() or ReservedIds.objects.exists()):
        change = job.changes.create(
            user_name=job.user_name, action=job.kind, note=job.name, undoes_id=checkpoint["undoes"]
        )
    job.set(checkpoint=checkpoint | {"change": change and change.pk})
    if change:
        yield from _showing_themata(change)
        yield from _editing(change, THEMA)
        # Last, so that the lists of a new scheme are whole when they first appear.
        for pk in schemes.values_list("pk", flat=True):
            _show(change, SCHEME, [pk])
        yield from _editing(change, SCHEME)
        yield from _forgetting_the_deleted(change, checkpoint["revision"])
    for pairs in batches(checkpoint["rejected"], 20):
        for thema_id, url in pairs:
            suggestions.reject(thema_id, url)
        yield
    ReservedIds.objects.all().delete()


def _show(change: Change, entity_type: EntityType, ids: list[int]) -> None:
    staged = entity_type.model.objects.filter(pk__gte=ids[0], pk__lte=ids[-1], status=Entity.STAGED)
    staged.update(status=Entity.ACTIVE, last_change=change.pk)
    rows = [(change.pk, entity_type.kind, pk, Revision.CREATE, "{}") for pk in ids]
    insert_rows(Revision, ("change_id", "kind", "entity_id", "activity", "diff"), rows)


def _showing_themata(change: Change) -> Iterator[None]:
    for ids in _staged(SHOWN_AT_A_STEP):
        these = Thema.objects.filter(pk__gte=ids[0], pk__lte=ids[-1])
        unfiled = set(
            these.filter(~Exists(Entry.objects.filter(thema=OuterRef("pk")))).values_list("pk", flat=True)
        )
        for batch in batches(ids, WRITTEN_AT_A_STEP if unfiled else SHOWN_AT_A_STEP):
            _show(change, THEMA, batch)
            register_updates.refile(unfiled.intersection(batch))
            yield


def _editing(change: Change, entity_type: EntityType) -> Iterator[None]:
    edits = StagedEdit.objects.filter(kind=entity_type.kind).order_by("entity_id")
    while diffs := dict(edits.values_list("entity_id", "diff")[:WRITTEN_AT_A_STEP]):
        editor, current = Editor(change), entity_type.read([pk for pk in diffs if diffs[pk]])
        editor.update_many(entity_type.model, {pk: _carried(diffs[pk], current[pk]) for pk in current})
        editor.touch(entity_type.model, diffs)
        editor.log()
        edits.filter(entity_id__lte=max(diffs)).delete()
        yield


def _carried(diff: Diff, current: State) -> State:
    """What a cataloguer has done since the import read the entity stays."""
    values = {}
    if current["status"] == Entity.ACTIVE or "status" in diff:
        for name, (before, after) in diff.items():
            with suppress(undo.Overwritten):
                values[name] = undo.taken_back(after, before, current[name])
    return values


def _forgetting_the_deleted(change: Change, since: int) -> Iterator[None]:
    """Whoever deleted something meanwhile could not see that the import refers to it."""
    deletions = Revision.objects.filter(pk__gt=since, activity=Revision.DELETE)
    for ids in id_batches(deletions):
        deleted = grouped(Revision.objects.filter(pk__in=ids).values_list("kind", "entity_id"))
        editor = Editor(change)
        for scheme in Scheme.objects.filter(pk__in=deleted[SCHEME.kind], status=Scheme.DELETED):
            if Thema.objects.active().filter(scheme=scheme).exists():
                editor.update(scheme, {"status": Scheme.ACTIVE})
        gone = [pk for pk, status in columns(deleted[THEMA.kind], "status") if status == Thema.DELETED]
        for pk in {target for _type, _owner, target in referrers(Thema, gone)}:
            editor.redirect_references(Thema.objects.get(pk=pk), None)
        editor.log()
        yield


def _discarding(job: Job) -> Iterator[None]:
    for ids in id_batches(StagedEdit.objects.all(), 5 * WRITTEN_AT_A_STEP):
        delete_range(StagedEdit, "id", ids)
        yield
    # They may refer to each other in any order, so all their parts go first.
    for ids in _staged(5 * WRITTEN_AT_A_STEP):
        register_updates.refile(ids)
        for rows in THEMA.lists.values():
            delete_range(rows.model, rows.owner, ids)
        yield
    for ids in _staged(5 * WRITTEN_AT_A_STEP):
        delete_range(Thema, "id", ids)
        yield
    Scheme.objects.filter(status=Scheme.STAGED).delete()
    ReservedIds.objects.all().delete()
    job.set(checkpoint=None)


def _staged(size: int) -> Iterator[list[int]]:
    """The ids of the staged Themata, in runs. Nothing else lies among the reserved ids."""
    for reserved in ReservedIds.objects.all():
        for run in batches(range(reserved.first, reserved.last + 1), size):
            staged = Thema.objects.filter(pk__gte=run[0], pk__lte=run[-1], status=Thema.STAGED)
            if ids := list(staged.order_by("pk").values_list("pk", flat=True)):
                yield ids
