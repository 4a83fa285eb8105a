"""Splitting an Agent who turns out to be two."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.changes.editing import Editor
from shared.changes.references import redirected, referrers
from shared.changes.registry import registry
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.services import attributes, values

ACTION = "split"
CREDITING = (Work, Expression, Manifestation)
FIELDS = ("name", "dates", "qualifier")


def split_agent(editor: Editor, agent: Agent, given: Mapping[str, Any]) -> Agent:
    """Makes a new Agent, who takes this one's place in the given `works`, `expressions` and `manifestations`."""
    credited = {
        model: values.our_ids(model, given.get(model.collection, ()), model.collection) for model in CREDITING
    }
    chosen = {(model, pk) for model, ids in credited.items() for pk in ids}
    own = {(entity_type.model, pk) for entity_type, pk, _agent in referrers(Agent, [agent.pk])}
    if not chosen or not chosen < own:
        raise InputError(_("Choose some of the records that credit this Agent, but not all."), field="works")
    state = {name: given[name] for name in FIELDS if given.get(name)}
    namesake = (
        {} if state.get("name", agent.name) != agent.name else {"name": agent.name, "reading": agent.reading}
    )
    new = attributes.save(editor, Agent, None, {"type": agent.type, **state, **namesake})

    def to_new(_model: object, pk: int) -> int:
        return new.pk if pk == agent.pk else pk

    for model, ids in credited.items():
        entity_type = registry().type_of(model)
        before = entity_type.read(ids)
        credits = {pk: redirected(entity_type, pk, {"credits": before[pk]["credits"]}, to_new) for pk in ids}
        editor.update_many(model, credits, before)
    return new
