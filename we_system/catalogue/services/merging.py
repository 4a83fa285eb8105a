"""Merging Works or Agents."""

from typing import Any, TypeVar

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.references import distinct, redirected
from shared.changes.registry import registry
from shared.changes.types import EntityType, State
from we_system.catalogue.models import Agent, Work

ACTION = "merge"
Mergeable = TypeVar("Mergeable", Work, Agent)


def contribution(entity_type: EntityType, state: State) -> State:
    """What an entity gives the survivor: items for its lists, and values for fields that it has left empty."""
    if entity_type.model is Agent:
        names = [state["name"], *state["variant_names"]]
        return {"variant_names": names, "authority_uris": state["authority_uris"]}
    title = {"text": state["title"], "language": state["title_language"], "reading": state["title_reading"]}
    kept = ("form", "date", "intended_audience", "note", "credits", "subjects", "relations")
    return {name: state[name] for name in kept} | {"variant_titles": [title, *state["variant_titles"]]}


def _absorbed(survivor: State, given: State) -> State:
    def repeats_heading(item: Any) -> bool:
        return (
            item.get("text", 0) == survivor.get("title")
            if isinstance(item, dict)
            else item == survivor.get("name")
        )

    return {
        name: distinct([*survivor[name], *(item for item in value if not repeats_heading(item))])
        if isinstance(value, list)
        else survivor[name] or value
        for name, value in given.items()
    }


def merge(editor: Editor, entity: Mergeable, into: Mergeable) -> None:
    """The editor's action must be ACTION, and it must hold this one merge, so that each can be undone alone."""
    if entity.pk == into.pk:
        raise Conflict(_("“%(title)s” cannot be merged into itself.") % {"title": entity}, field="into")
    entity_type = registry().type_of(type(entity))
    editor.update(entity, {"status": Entity.MERGED, "merged_into_id": into.pk})
    editor.redirect_references(entity, into)

    def to_survivor(model: type[Entity], pk: int) -> int:
        return into.pk if (model, pk) == (entity_type.model, entity.pk) else pk

    gained = _absorbed(entity_type.state(into), contribution(entity_type, entity_type.state(entity)))
    editor.update(into, redirected(entity_type, into.pk, gained, to_survivor))
