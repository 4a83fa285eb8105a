"""What a system registers with the change log, which calls nobody above it by name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string

from shared.base.labels import Label
from shared.changes.models import Change, Entity, Job
from shared.changes.types import EntityType


@dataclass(frozen=True, kw_only=True)
class Registry:
    """A system's kinds of entity, and its hooks into the change log."""

    kind: str  # of the system: we, sc or hub
    label: Label
    entity_types: Sequence[EntityType]
    # Labels for the actions that the system logs, beside create, edit, delete, import and undo.
    actions: Mapping[str, Label] = field(default_factory=dict)
    # Actions by which the system keeps something in step by itself. They stand in no undo's way, and search ignores them.
    incidental_actions: Sequence[str] = ()
    # Gives the `undo.Undoer` of a change or a job that needs more than the plain one, or else None.
    undoer_of: Callable[[Change | Job], Any] = lambda target: None
    # For a table of cached records whose URLs have moved. Each is given the Editor and the rows' ids.
    after_relocation: Mapping[type[Any], Callable[[Any, list[int]], None]] = field(default_factory=dict)
    # Called in a change's transaction, with it and the number of revisions that it has just logged.
    listeners: Sequence[Callable[[Change, int], None]] = ()

    @property
    def name(self) -> str:
        return settings.INSTANCE_NAME or str(self.label)

    def type_named(self, kind: str) -> EntityType:
        return next(entity_type for entity_type in self.entity_types if entity_type.kind == kind)

    def type_of(self, model: type[Entity]) -> EntityType:
        return next(entity_type for entity_type in self.entity_types if entity_type.model is model)


_registered_at = cache(import_string)


def registry() -> Registry:
    return _registered_at(settings.SYSTEM)
