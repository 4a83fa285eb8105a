"""The one way to write an entity: inside a change, which is logged in the same transaction."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from shared.base.database import batches, insert_returning_ids, insert_rows
from shared.base.errors import Conflict, Stale
from shared.base.transactions import write_transaction
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.references import Redirect, redirected, referrers, verify_references
from shared.changes.registry import registry
from shared.changes.types import Diff, EntityType, State

E = TypeVar("E", bound=Entity)
_ACTIVITY_BY_STATUS = {
    Entity.ACTIVE: Revision.RESTORE,
    Entity.MERGED: Revision.MERGE,
    Entity.DELETED: Revision.DELETE,
}


@contextmanager
def editing(
    user_name: str, action: str, *, note: str = "", undoes: Change | None = None, job: Job | None = None
) -> Iterator["Editor"]:
    """Writes one change. It holds the write lock, so make no network call inside."""
    with write_transaction():
        editor = Editor(Change(user_name=user_name, action=action, note=note, undoes=undoes, job=job))
        yield editor
        editor.finish()


def editing_in(job: Job) -> AbstractContextManager["Editor"]:
    """Writes the next change of a job."""
    return editing(job.user_name, job.kind, note=job.name, job=job)


@contextmanager
def refreshing() -> Iterator[None]:
    """Logs a write to something that is no entity, such as a link. Caches notice it, and the history leaves it out."""
    with editing("", Change.REFRESH) as editor:
        yield
        editor.change.save()


class Editor:
    """Creates and updates entities for one change, and logs what it did to each."""

    def __init__(self, change: Change) -> None:
        self.change = change  # saved only if something is written
        self._diffs: dict[EntityType, dict[int, Diff]] = defaultdict(dict)
        self._created: set[tuple[EntityType, int]] = set()
        self._touched: set[tuple[EntityType, int]] = set()
        self._type_of = registry().type_of

    @cached_property
    def change_id(self) -> int:
        """Asking for it saves the change."""
        self.change.save()
        return self.change.pk

    def create(self, model: type[E], state: State) -> E:
        return model.objects.get(pk=self.insert(model, [state])[0])

    def insert(self, model: type[Entity], states: Sequence[State]) -> list[int]:
        """A state may also hold untracked columns. What it leaves out takes the model's default."""
        entity_type = self._type_of(model)
        written = insert_entities(entity_type, states, self.change_id)
        for pk, state in written.items():
            # A by-product may stay after an undo, which must then know what this change put into it.
            filled = [name for name in entity_type.lists if entity_type.outlives_undo and state[name]]
            self._diffs[entity_type][pk] = {name: [[], state[name]] for name in filled}
            self._created.add((entity_type, pk))
        return list(written)

    def update(self, entity: Entity, values: State) -> None:
        # It may have gone between being read and the taking of the write lock.
        if (
            values.get("status") != Entity.ACTIVE
            and not type(entity).objects.active().filter(pk=entity.pk).exists()
        ):
            raise Conflict(_("“%(title)s” has been deleted or merged.") % {"title": entity})
        self.update_many(type(entity), {entity.pk: values})
        entity.refresh_from_db()

    def update_many(
        self, model: type[Entity], values: Mapping[int, State], before: Mapping[int, State] | None = None
    ) -> None:
        """A caller who has just read their states gives them as `before`."""
        entity_type = self._type_of(model)
        before = before or entity_type.read(values.keys())
        changed = {
            pk: differing
            for pk, state in values.items()
            if (differing := {name: value for name, value in state.items() if value != before[pk][name]})
        }
        ids_by_columns = defaultdict(list)
        for pk, differing in changed.items():
            self._record(entity_type, pk, before[pk], differing)
            columns = {name: value for name, value in differing.items() if name not in entity_type.lists}
            ids_by_columns[json.dumps(columns)].append(pk)
        for columns_json, ids in ids_by_columns.items():
            for batch in batches(ids):
                model.objects.filter(pk__in=batch).update(
                    last_change=self.change_id, **json.loads(columns_json)
                )
        for name, rows in entity_type.lists.items():
            lists = {pk: differing[name] for pk, differing in changed.items() if name in differing}
            for batch in batches(lists):
                rows.model._default_manager.filter(**{f"{rows.owner}__in": batch}).delete()
            _insert_items(entity_type, name, lists)
        entity_type.derive({pk: before[pk] | differing for pk, differing in changed.items()})

    def delete(self, entity: Entity) -> None:
        """Marks it deleted, and takes it out of every list that holds it."""
        self.update(entity, {"status": Entity.DELETED})
        self.redirect_references(entity, None)

    def redirect_references(self, entity: Entity, to: Entity | None) -> None:
        def redirect(model: type[Entity], pk: int) -> int | None:
            return (to.pk if to else None) if (model, pk) == (type(entity), entity.pk) else pk

        owners = defaultdict(set)
        for owner_type, owner_id, _target in referrers(type(entity), [entity.pk]):
            owners[owner_type].add(owner_id)
        for owner_type, ids in owners.items():
            self._redirect(owner_type, ids, redirect)

    def _redirect(self, entity_type: EntityType, ids: set[int], redirect: Redirect) -> None:
        required = {field.attname for field in entity_type.model._meta.concrete_fields if not field.null}
        values, before = {}, entity_type.read(ids)
        for pk, state in before.items():
            # A required reference stays, and the change is refused when it is verified.
            wanted = redirected(entity_type, pk, state, redirect)
            values[pk] = {
                name: value for name, value in wanted.items() if value is not None or name not in required
            }
        self.update_many(entity_type.model, values, before)

    def has_created(self, entity: Entity) -> bool:
        return (self._type_of(type(entity)), entity.pk) in self._created

    def touch(self, model: type[Entity], ids: Iterable[int]) -> None:
        """Has followers read these entities again."""
        entity_type = self._type_of(model)
        self._touched.update((entity_type, pk) for pk in ids)

    def require_unedited(self, entity: Entity, since_change: int) -> None:
        """Refuses a form that was opened before someone else's edit."""
        later = Revision.objects.filter(
            kind=self._type_of(type(entity)).kind, entity_id=entity.pk, change_id__gt=since_change
        )
        if later.exclude(activity=Revision.TOUCH).exists():
            raise Stale(_("Someone else changed “%(title)s” while you were editing it.") % {"title": entity})

    def _record(self, entity_type: EntityType, pk: int, before: State, values: State) -> None:
        is_new = (entity_type, pk) in self._created
        if is_new and not entity_type.outlives_undo:
            return
        diff = self._diffs[entity_type].setdefault(pk, {})
        for name, value in values.items():
            diff[name] = [diff.get(name, [before[name]])[0], value]
            if diff[name][0] == value:
                del diff[name]
        if not diff and not is_new:
            del self._diffs[entity_type][pk]

    def finish(self) -> None:
        for entity_type in registry().entity_types:
            if diffs := self._diffs.get(entity_type):
                verify_references(entity_type, diffs)
                entity_type.verify(diffs)
        self.log()

    def log(self) -> None:
        """Logs the revisions without the checks, for one part of a change that has been checked as a whole."""
        logged: list[tuple[str, int, str, Any]] = []
        for entity_type in registry().entity_types:
            if diffs := self._diffs.get(entity_type):
                self._touched.update(
                    (self._type_of(model), pk) for model, pk in entity_type.dependents(diffs)
                )
                logged += [
                    (entity_type.kind, pk, self._activity(entity_type, pk), json.dumps(diff))
                    for pk, diff in diffs.items()
                ]
        for entity_type in registry().entity_types:
            written = self._diffs.get(entity_type, {})
            ids = sorted(pk for of_type, pk in self._touched if of_type is entity_type and pk not in written)
            logged += [(entity_type.kind, pk, Revision.TOUCH, "{}") for pk in ids]
            for batch in batches(ids if self.change.action != Change.REFRESH else []):
                entity_type.model.objects.filter(pk__in=batch).update(last_change=self.change_id)
        if logged:
            columns = ("change_id", "kind", "entity_id", "activity", "diff")
            insert_rows(Revision, columns, [(self.change_id, *revision) for revision in logged])
            for entity_type, diffs in self._diffs.items():
                entity_type.settle(diffs)
            for listener in registry().listeners:
                listener(self.change, len(logged))

    def _activity(self, entity_type: EntityType, pk: int) -> str:
        if (entity_type, pk) in self._created:
            return Revision.CREATE
        diff = self._diffs[entity_type][pk]
        return _ACTIVITY_BY_STATUS[diff["status"][1]] if "status" in diff else Revision.UPDATE


def insert_entities(entity_type: EntityType, states: Sequence[State], change_id: int) -> dict[int, State]:
    """The rows alone. Outside an Editor, it is for entities whose status is STAGED."""
    model = entity_type.model
    given = {name for state in states for name in state}
    fields = [field for field in model._meta.concrete_fields if not field.primary_key or "id" in given]
    defaults = {field.attname: field.get_default() for field in fields} | {"last_change": change_id}
    if unknown := given - defaults.keys() - entity_type.lists.keys():
        raise TypeError(f"{model.__name__} has no column {min(unknown)}")
    rows: list[State] = [defaults | state for state in states]
    written = {
        pk: {column: state[column] for column in entity_type.columns}
        | {name: state.get(name, []) for name in entity_type.lists}
        for pk, state in zip(insert_returning_ids(model, fields, rows), rows, strict=True)
    }
    for name in entity_type.lists:
        _insert_items(entity_type, name, {pk: state[name] for pk, state in written.items()})
    entity_type.derive(written)
    return written


def _insert_items(entity_type: EntityType, name: str, lists: Mapping[int, Sequence[Any]]) -> None:
    rows = entity_type.lists[name]
    values = [(pk, position, *rows.values(item)) for pk in lists for position, item in enumerate(lists[pk])]
    insert_rows(rows.model, (rows.owner, "position", *rows.columns), values)
