"""Merging two entities of a kind, by the rules that their attributes declare."""

from typing import cast

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.base.sequences import distinct
from shared.changes.attributes.declared import Declared, Described
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.references import redirected
from shared.changes.registry import registry
from shared.changes.types import EntityType, State

ACTION = "merge"


def _declared(entity_type: EntityType) -> Declared:
    return cast(Described, entity_type.model).declared


def contribution(entity_type: EntityType, state: State) -> State:
    """What an entity gives the survivor: items for its lists, and values for fields that it has left empty."""
    declared = _declared(entity_type)
    return {name: state[name] for name in entity_type.lists if name not in declared} | declared.contribution(
        state
    )


def _absorbed(entity_type: EntityType, survivor: State, given: State) -> State:
    declared = _declared(entity_type)
    return {
        name: declared.absorbed(survivor, name, value)
        if name in declared
        else distinct([*survivor[name], *value])
        for name, value in given.items()
    }


def merge(editor: Editor, entity: Described, into: Described) -> None:
    """The editor's action must be ACTION, and it must hold this one merge, so that each can be undone alone."""
    if entity.pk == into.pk:
        raise Conflict(_("“%(title)s” cannot be merged into itself.") % {"title": entity}, field="into")
    entity_type = registry().type_of(type(entity))
    editor.update(entity, {"status": Entity.MERGED, "merged_into_id": into.pk})
    editor.redirect_references(entity, into)

    def to_survivor(model: type[Entity], pk: int) -> int:
        return into.pk if (model, pk) == (entity_type.model, entity.pk) else pk

    gained = _absorbed(
        entity_type, entity_type.state(into), contribution(entity_type, entity_type.state(entity))
    )
    editor.update(into, redirected(entity_type, into.pk, gained, to_survivor))
