"""Splitting an Agent who turns out to be two."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.changes.editing import Editor
from shared.changes.references import redirected, referrers
from shared.changes.registry import registry
from we_system.catalogue.models import Agent, Expression, Work
from we_system.catalogue.services import attributes, values

ACTION = "split"
FIELDS = ("name", "dates", "qualifier")


def split_agent(editor: Editor, agent: Agent, given: Mapping[str, Any]) -> Agent:
    """Makes a new Agent, who takes this one's place in the `works` and `expressions` whose URLs are given."""
    credited: list[Work | Expression] = [values.our(Work, url, "works") for url in given.get("works", ())]
    credited += [values.our(Expression, url, "expressions") for url in given.get("expressions", ())]
    own = {(entity_type.model, pk) for entity_type, pk, _agent in referrers(Agent, [agent.pk])}
    if not credited or not {(type(each), each.pk) for each in credited} < own:
        raise InputError(_("Choose some of the records that credit this Agent, but not all."), field="works")
    state = {name: given[name] for name in FIELDS if given.get(name)}
    namesake = (
        {} if state.get("name", agent.name) != agent.name else {"name": agent.name, "reading": agent.reading}
    )
    new = attributes.save(editor, Agent, None, {"type": agent.type, **state, **namesake})
    for each in credited:
        entity_type = registry().type_of(type(each))
        credits = {"credits": entity_type.state(each)["credits"]}
        editor.update(
            each,
            redirected(entity_type, each.pk, credits, lambda _model, pk: new.pk if pk == agent.pk else pk),
        )
    return new
