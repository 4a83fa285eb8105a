"""Feeds the search index from the change log."""

from collections.abc import Collection
from contextlib import nullcontext
from itertools import takewhile

from django.conf import settings
from django.db import transaction
from haystack import connections

from shared.base.database import exclusive, id_batches
from shared.base.errors import RemoteError
from shared.base.transactions import in_short_transactions
from shared.changes.following import Step, step_after
from shared.changes.models import Cursor, Entity, Revision
from shared.changes.registry import registry
from shared.services.search import orders
from shared.services.search.documents import EntityIndex
from shared.services.search.models import Entry

CURSOR = "search"
BATCH = 900
MOST_IN_A_WRITE = 3 * BATCH  # revisions. More are indexed after the commit, in turns


def _indexes() -> dict[type[Entity], EntityIndex]:
    return connections["default"].get_unified_index().get_indexes()


def index_of(model: type[Entity]) -> EntityIndex:
    return _indexes()[model]


def _index(model: type[Entity], ids: Collection[int], new: Collection[int]) -> None:
    if (index := _indexes().get(model)) is not None:
        backend = connections["default"].get_backend()
        documents = list(index.documents(ids))
        former_ranks = orders.keep(index, ids, documents) if index.is_ranked else {}
        backend.remove_entities(
            index, set(ids) - set(new) - {document.pk for document in documents}, former_ranks
        )
        backend.update(index, documents)


def _with_those_that_show_them(step: Step) -> dict[type[Entity], dict[int, bool]]:
    changed = {entity_type.model: dict(is_new) for entity_type, is_new in step.is_new.items()}
    # A type comes after those that it refers to, so this goes from a book to its Works, and on to their wholes.
    for entity_type in reversed(registry().entity_types):
        if (index := _indexes().get(entity_type.model)) and entity_type.model in changed:
            for model, pk in list(index.also_changed(changed[entity_type.model])):
                changed.setdefault(model, {}).setdefault(pk, False)
    return changed


def _one_step() -> bool:
    # With FTS5, the transaction keeps this from overwriting what a writer has just indexed.
    with transaction.atomic() if settings.SEARCH_FOLLOWS_AT_ONCE else nullcontext():
        step = step_after(Cursor.position_of(CURSOR) or 0, BATCH)
        if step is None:
            return False
        for model, is_new in _with_those_that_show_them(step).items():
            _index(model, is_new.keys(), [pk for pk in is_new if is_new[pk]])
        connections["default"].get_backend().show_updates()
        Cursor.move(CURSOR, step.position)
        return True


def catch_up(at_most: int | None = None) -> None:
    try:
        backlog = Revision.newest() - (Cursor.position_of(CURSOR) or 0)
        steps = takewhile(bool, (_one_step() for _ in range(0, min(backlog, at_most or backlog), BATCH)))
        if settings.SEARCH_FOLLOWS_AT_ONCE and backlog > BATCH and not at_most:
            in_short_transactions(steps)
        else:
            list(steps)
    except RemoteError as error:
        Cursor.report(CURSOR, str(error))


def is_far_behind() -> bool:
    """As it is for a while after an upgrade that changes the index."""
    return Revision.newest() - (Cursor.position_of(CURSOR) or 0) > BATCH


def follow_at_once(revisions: int) -> None:
    """A small change does not wait for the backlog of a large one, which its author or the worker indexes."""
    if not settings.SEARCH_FOLLOWS_AT_ONCE:
        return
    most = min(MOST_IN_A_WRITE, revisions + BATCH)
    if Revision.objects.filter(pk__gt=Cursor.position_of(CURSOR) or 0)[: most + 1].count() <= most:
        catch_up(at_most=most)
    elif revisions > BATCH:
        transaction.on_commit(_catch_up_alone, robust=True)


def _catch_up_alone() -> None:
    """Two that took turns at once would double every writer's wait."""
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
                _index(entity_type.model, ids, ids)
            connections["default"].get_backend().show_updates()
    Cursor.move(CURSOR, position)
