"""From what a form, a request or a peer gives for an entity's declared attributes to its State."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.limits import MAX_ITEMS, MAX_TEXT
from shared.base.sequences import distinct
from shared.changes.attributes.declared import Described
from shared.changes.attributes.links import Links
from shared.changes.editing import Editor
from shared.changes.registry import registry
from shared.changes.types import State
from we_system.catalogue.models import Agent, OwnAttribute
from we_system.catalogue.models.naming import Key
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of
from we_system.catalogue.services import values
from we_system.catalogue.services.agents import with_former_name


def checked_state(editor: Editor, model: type[Described], entity: Any, given: Mapping[str, Any]) -> State:
    """Checks and gives the state for the attributes that are given. `entity` is None if it is being made."""
    state = model.declared.checked(given, is_new=entity is None)
    for name in model.declared.links.keys() & given.keys():
        if name == FIELD:
            present = registry().type_of(model).state(entity)[FIELD] if entity else []
            state[name] = _own_values(model, present, given[name])
        else:
            state[name] = distinct(_linked(editor, model.declared.links[name], each) for each in given[name])
    return state


def save(editor: Editor, model: type[Described], entity: Any, given: Mapping[str, Any], **others: Any) -> Any:
    """Creates the entity, or changes the attributes that are given. `others` is the rest of its State."""
    state = checked_state(editor, model, entity, given) | others
    if entity is None:
        return editor.create(model, state)
    editor.update(entity, with_former_name(entity, state) if isinstance(entity, Agent) else state)
    return entity


def entities_named(links: Links, name: str) -> list[Any]:
    """Finds the entities that are called just that, or else those that have it in another spelling or as a variant."""
    found = list(links.to.objects.filter(keys__key=Key.of_name(name)).order_by("pk"))
    return [each for each in found if each.name == name] or found


def _linked(editor: Editor, links: Links, given: str) -> int:
    """One of our URLs, or a name, which finds its entity or makes one."""
    name = values.required_text(given, links.name)
    if "://" in name:
        return values.our(links.to, name, links.name).pk
    found = entities_named(links, name)
    if len(found) > 1:
        message = _("Several records are named “%(name)s”. Give the URL of one: %(urls)s")
        raise links.refusal(message, name=name, urls=", ".join(each.url for each in found[:5]))
    return (found[0] if found else editor.create(links.to, {"name": name})).pk


def checked_own_values(attribute: OwnAttribute, given: Any) -> list[str]:
    items = given if isinstance(given, list) else [] if given is None else [given]
    refusal = attribute.declaration.refusal
    if any(isinstance(item, bool) or not isinstance(item, str | int | float) for item in items):
        raise refusal(_("“%(label)s” takes a text or a number."), label=attribute)
    if len(items) > MAX_ITEMS or any(len(str(item)) > MAX_TEXT for item in items):
        raise refusal(_("This is too long."))
    found = distinct(filter(None, (attribute.declaration.checked(str(item)) for item in items)))
    if len(found) > 1 and not attribute.repeatable:
        raise refusal(_("“%(label)s” takes only one value."), label=attribute)
    return found


def with_own_values(present: Iterable[State], attribute_id: int, new: Iterable[str]) -> list[State]:
    """Gives the values in the order of the attributes, so that equal values always make an equal State."""
    kept = [item for item in present if item["target_id"] != attribute_id]
    added = [{"target_id": attribute_id, "value": value} for value in new]
    return sorted([*kept, *added], key=lambda item: item["target_id"])


def _own_values(model: type[Described], present: list[State], given: Mapping[str, Any]) -> list[State]:
    """An attribute that is not named keeps its value, and one that is given nothing loses it."""
    attributes = {each.name: each for each in own_attributes_of(model)} if given else {}
    for name, value in given.items():
        if name not in attributes:
            message = _(
                "“%(name)s” is not one of our attributes for this kind of record. They are: %(names)s"
            )
            raise InputError(
                message % {"name": name[:50], "names": ", ".join(attributes) or "—"}, field=FIELD
            )
        new = checked_own_values(attributes[name], value)
        if new != [item["value"] for item in present if item["target_id"] == attributes[name].pk]:
            present = with_own_values(present, attributes[name].pk, new)
    return present


def nested(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Gathers the fields named `attributes.NAME` under `attributes`."""
    given: dict[str, Any] = {}
    for name, value in fields.items():
        if name.startswith(f"{FIELD}."):
            given.setdefault(FIELD, {})[name.partition(".")[2]] = value
        else:
            given[name] = value
    return given
