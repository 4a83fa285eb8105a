"""Feeds the search index from the change log."""

from collections.abc import Callable, Collection
from contextlib import nullcontext

from django.conf import settings
from django.db import transaction
from haystack import connections

from shared.base.database import exclusive, id_batches
from shared.base.errors import RemoteError
from shared.changes.following import Step, step_after
from shared.changes.jobs import Progress
from shared.changes.models import Change, Cursor, Entity, Job, Revision
from shared.changes.registry import registry
from shared.services.search import orders
from shared.services.search.documents import EntityIndex
from shared.services.search.models import Entry

CURSOR = "search"
BATCH = 900
MOST_IN_A_WRITE = 3 * BATCH  # revisions. More are indexed after the commit


def _indexes() -> dict[type[Entity], EntityIndex]:
    return connections["default"].get_unified_index().get_indexes()


def index_of(model: type[Entity]) -> EntityIndex:
    return _indexes()[model]


def _prepared(model: type[Entity], ids: Collection[int], new: Collection[int]) -> Callable[[], None]:
    """Builds the documents, which needs no lock, and gives the function that stores them."""
    if (index := _indexes().get(model)) is None:
        return lambda: None
    backend, documents = connections["default"].get_backend(), list(index.documents(ids))
    rows, entries = [index.full_prepare(each) for each in documents], orders.entries_of(index, documents)

    def store() -> None:
        former_ranks = orders.store(index, ids, entries) if index.is_sorted else {}
        backend.remove_entities(index, set(ids) - set(new) - {each.pk for each in documents}, former_ranks)
        backend.add_prepared(index, rows)

    return store


def _with_those_that_show_them(step: Step) -> dict[type[Entity], dict[int, bool]]:
    changed = {entity_type.model: dict(is_new) for entity_type, is_new in step.is_new.items()}
    # A type comes after those that it refers to, so this goes from a book to its Works, and on to their wholes.
    for entity_type in reversed(registry().entity_types):
        if (index := _indexes().get(entity_type.model)) and entity_type.model in changed:
            for model, pk in list(index.also_changed(changed[entity_type.model])):
                changed.setdefault(model, {}).setdefault(pk, False)
    return changed


def _one_step(size: int) -> bool:
    position = Cursor.position_of(CURSOR) or 0
    if (step := step_after(position, size, without=registry().incidental_actions)) is None:
        return False
    stores = [
        _prepared(model, is_new.keys(), [pk for pk in is_new if is_new[pk]])
        for model, is_new in _with_those_that_show_them(step).items()
    ]
    with transaction.atomic() if settings.SEARCH_FOLLOWS_AT_ONCE else nullcontext():
        # If a writer has indexed these meanwhile, its documents are the newer ones.
        if (Cursor.position_of(CURSOR) or 0) == position:
            for store in stores:
                store()
            connections["default"].get_backend().show_updates()
            Cursor.move(CURSOR, step.position)
    return True


def _backlog() -> int:
    return Revision.newest() - (Cursor.position_of(CURSOR) or 0)


def catch_up(at_most: int | None = None) -> None:
    """Indexes the revisions that are waiting now, or the first of them."""
    try:
        backlog = _backlog()
        # A step takes in more than a batch of an import writes, since it gets the lock only once between two.
        size = at_most or 4 * BATCH
        for _step in range(0, min(backlog, at_most or backlog), size):
            if not _one_step(size):
                break
    except RemoteError as error:
        Cursor.report(CURSOR, str(error))


def finish(progress: Progress | None = None) -> None:
    """Waits until FTS5 has what a job has written. It does the work itself unless the worker is doing it."""
    if settings.SEARCH_FOLLOWS_AT_ONCE and (backlog := _backlog()) > 0:
        (progress := progress or Progress()).step("indexing", backlog)
        with exclusive(CURSOR):
            catch_up()
        progress.advance(backlog)


def is_far_behind() -> bool:
    """Says whether the index lags, as it does during an import and after an upgrade that changes it."""
    return _backlog() > BATCH


def is_behind_a_job() -> bool:
    """Says whether a running job has written more than the index has taken in."""
    return Job.objects.filter(state=Job.RUNNING).exists() and is_far_behind()


def follow_at_once(change: Change, revisions: int) -> None:
    """Indexes a small change in its own transaction. A job's changes are left to the worker and to `finish`."""
    if not settings.SEARCH_FOLLOWS_AT_ONCE or change.job_id:
        return
    most = min(MOST_IN_A_WRITE, revisions + BATCH)
    if Revision.objects.filter(pk__gt=Cursor.position_of(CURSOR) or 0)[: most + 1].count() <= most:
        catch_up(at_most=most)
    elif revisions > BATCH:
        transaction.on_commit(_catch_up_alone, robust=True)


def _catch_up_alone() -> None:
    """Leaves it to whoever is indexing already, since two would double every writer's wait."""
    with exclusive(CURSOR, wait=False) as held:
        if held:
            catch_up()


def rebuild() -> None:
    # If this is cut short, the follower finishes the work from the start of the log.
    Cursor.move(CURSOR, 0)
    position = Revision.newest()
    connections["default"].get_backend().clear()
    Entry.objects.all().delete()
    for entity_type in registry().entity_types:
        for ids in id_batches(entity_type.model.objects.active()):
            with transaction.atomic() if settings.SEARCH_FOLLOWS_AT_ONCE else nullcontext():
                _prepared(entity_type.model, ids, ids)()
            connections["default"].get_backend().show_updates()
    Cursor.move(CURSOR, position)
