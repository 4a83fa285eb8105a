"""How a system describes a kind of entity, to get history, undo, dumps and the SPARQL copy for it."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from django.db import models
from pyoxigraph import Triple

from shared.base.database import values_among
from shared.base.labels import Label
from shared.changes.models import Entity, Row

# An entity's tracked fields and lists as JSON values. Stored in the log, so names are permanent.
State = dict[str, Any]
Diff = dict[str, list[Any]]


@dataclass(frozen=True)
class Rows:
    """An ordered list kept in a table. In a State its items are dicts, or bare values if of one column."""

    model: type[Row]
    owner: str  # the column that holds the entity's id
    columns: tuple[str, ...]

    def of(self, owner_ids: Iterable[int]) -> list[tuple[Any, ...]]:
        """Gives the rows of some owners in order, each as the owner's id and then the columns."""
        in_order = self.model._default_manager.order_by("position")
        return values_among(in_order, self.owner, owner_ids, self.owner, *self.columns)

    def item(self, values: Iterable[Any]) -> Any:
        return dict(zip(self.columns, values, strict=True)) if len(self.columns) > 1 else next(iter(values))

    def values(self, item: Any) -> list[Any]:
        return [item[column] for column in self.columns] if len(self.columns) > 1 else [item]


@dataclass(frozen=True)
class Reference:
    """A tracked foreign key to an entity. An active entity may refer to active ones only."""

    field: str  # its name in a State
    column: str
    target: type[Entity]
    rows: Rows | None


class EntityType:
    """Describes one kind of entity to the change log. Each system subclasses it."""

    kind: ClassVar[str]  # stored in the log, and the wrapper of its JSON and XML
    model: ClassVar[type[Entity]]
    label: ClassVar[Label]
    rdf_class: ClassVar[str]
    fields: ClassVar[tuple[str, ...]]  # column names, such as "title" or "work_id"
    lists: ClassVar[Mapping[str, Rows]] = {}
    field_labels: ClassVar[Mapping[str, Label]] = {}
    # A by-product that others may come to share. Undoing the change that made it removes it only if unused.
    outlives_undo: ClassVar[bool] = False
    can_be_merged: ClassVar[bool] = True  # if not, undoing a merge reverts it field by field
    is_for_administrators: ClassVar[bool] = False  # only they may change one, and so undo a change to one

    def urls(self, ids: Collection[int]) -> dict[int, str]:
        return {pk: self.model.url_of(pk) for pk in ids}

    def triples(self, ids: Collection[int]) -> Iterable[Triple]:
        """What those of `ids` that are active say in RDF, with no blank nodes.

        A subject is the entity's URL, or that URL with a fragment if the entity points to it directly.
        """
        raise NotImplementedError

    def dependents(self, diffs: Mapping[int, Diff]) -> Iterable[tuple[type[Entity], int]]:
        """Other entities whose JSON, triples or search text show these ones. A new entity's diff is empty."""
        return ()

    def verify(self, diffs: Mapping[int, Diff]) -> None:
        """Raises Conflict if the entities, as now written, break a rule. The change is then rolled back."""

    def is_needed(self, state: State) -> bool:
        """Whether a by-product that nothing refers to is still of use."""
        return any(state[name] for name in self.lists)

    def derive(self, states: Mapping[int, State]) -> None:
        """Brings untracked look-up columns and tables into line with what was just written."""

    def settle(self, diffs: Mapping[int, Diff]) -> None:
        """Derives what depends on several entities. It runs once, when the change has been logged."""

    def show(self, field: str, value: Any) -> str:
        """A value, or one item of a list, as history pages put it."""
        for reference in self.references:
            if reference.field == field and isinstance(value, int):
                return str(reference.target.objects.get(pk=value))
        if isinstance(value, dict):
            # PostgreSQL keeps an object's keys shortest first, so they are shown so on SQLite too.
            keys = sorted(value, key=lambda key: (len(key), key))
            return " · ".join(self.show(field, value[key]) for key in keys if value[key])
        return "" if value is None else str(value)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return ("status", "merged_into_id", *self.fields)

    @cached_property
    def references(self) -> list[Reference]:
        found = [Reference(name, name, target, None) for name, target in _targets(self.model, self.fields)]
        for name, rows in self.lists.items():
            found += [Reference(name, column, to, rows) for column, to in _targets(rows.model, rows.columns)]
        return found

    def read(self, ids: Collection[int]) -> dict[int, State]:
        states: dict[int, State] = {
            pk: dict(zip(self.columns, values, strict=True)) | {name: [] for name in self.lists}
            for pk, *values in values_among(self.model.objects.all(), "pk", ids, "pk", *self.columns)
        }
        for name, rows in self.lists.items():
            for owner, *values in rows.of(states):
                states[owner][name].append(rows.item(values))
        return states

    def state(self, entity: Entity) -> State:
        return self.read([entity.pk])[entity.pk]


def _targets(model: type[models.Model], columns: Collection[str]) -> Iterator[tuple[str, type[Entity]]]:
    for field in model._meta.concrete_fields:
        target = field.related_model
        if field.attname in columns and isinstance(target, type) and issubclass(target, Entity):
            yield field.attname, target
