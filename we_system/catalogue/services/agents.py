"""Finds the Agent that a credit names, or makes one."""

import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.rdf_terms import is_iri
from shared.base.sequences import distinct
from shared.biblio.names.marks import NO_MARKS, Marks, Verdict, marks_of, verdict
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Agent, AgentKey
from we_system.catalogue.services import values


def new_agent_state(credit: Mapping[str, Any]) -> State:
    uri = credit.get("uri", "")
    return {
        "name": credit["name"],
        **{name: values.text(credit.get(name, "")) for name in ("reading", "dates", "qualifier")},
        "type": Agent.COLLECTIVE if credit.get("collective") else Agent.PERSON,
        "authority_uris": [uri] if uri.startswith(("http://", "https://")) and is_iri(uri) else [],
    }


def marks_in(state: Mapping[str, Any]) -> Marks:
    return marks_of(state["name"], state["dates"], state["qualifier"], tuple(state["authority_uris"]))


def spelling(name: str) -> str:
    """Gives the name without its width, case and punctuation."""
    # Stricter than search folding: 髙橋 and 高橋 may be two people, and a false merge is the worse mistake.
    plain = unicodedata.normalize("NFKC", name).casefold()
    return "".join(each for each in plain if unicodedata.category(each)[0] in "LMN")


def known_agent(wanted: State, preferred: Collection[int]) -> Agent | None:
    """Finds the Agent that has this authority URI, or else this name and nothing that tells the two apart."""
    keys = [key for uri in wanted["authority_uris"] for key in AgentKey.all_of_uri(uri)]
    if keys and (agent := Agent.objects.filter(keys__key__in=keys).order_by("pk").first()):
        return agent
    name, marks = wanted["name"], marks_in(wanted)
    namesakes = {
        agent: its
        for agent in Agent.objects.filter(keys__key=AgentKey.of_name(name))
        if spelling(name) in map(spelling, [agent.name, *agent.variant_names])
        if may_be(marks, its := marks_in(vars(agent) | {"name": name}))
    }
    best = min(
        namesakes,
        key=lambda agent: (
            agent.pk not in preferred,
            not _agree(marks, namesakes[agent]),
            agent.name != name,
            agent.pk,
        ),
        default=None,
    )
    # Among several who have been told apart, a name that says no more is nobody in particular.
    is_a_guess = best and best.pk not in preferred and not _agree(marks, namesakes[best])
    return None if is_a_guess and sum(its != NO_MARKS for its in namesakes.values()) > 1 else best


def may_be(one: Marks, other: Marks) -> bool:
    """A son is Jr. for the very reason that his father is not."""
    return verdict(one, other) is Verdict.POSSIBLE and ("jr" in one.numbers) == ("jr" in other.numbers)


def _agree(one: Marks, other: Marks) -> bool:
    return one == other or bool(one.born and one.born == other.born) or bool(one.words & other.words)


def credit_rows(
    editor: Editor,
    credits: Sequence[Mapping[str, Any]],
    roles: Collection[str],
    present: Sequence[State] = (),
) -> list[State]:
    """Each credit has `agent` (our URL) or `name`, and may have `role` and whatever else a Credit has.

    A name finds its Agent or makes one. With no role, it keeps its `present` one or takes the default.
    """
    role_of = {row["agent_id"]: row["role"] for row in reversed(present)}
    rows = []
    for credit in credits:
        if credit.get("role") and credit["role"] not in roles:
            names = {"value": credit["role"], "roles": ", ".join(roles)}
            raise InputError(
                _("“%(value)s” is not a role here. Choose from: %(roles)s") % names, field="credits"
            )
        agent = (
            values.our(Agent, credit["agent"], "credits")
            if credit.get("agent")
            else _named(editor, credit, role_of)
        )
        default = "contributor" if "contributor" in roles else "author"
        rows.append({"agent_id": agent.pk, "role": credit.get("role") or role_of.get(agent.pk, default)})
    return distinct(rows)


def _named(editor: Editor, credit: Mapping[str, Any], preferred: Collection[int]) -> Agent:
    wanted = new_agent_state({**credit, "name": values.required_text(credit.get("name", ""), "credits")})
    agent = known_agent(wanted, preferred)
    if agent is None:
        return editor.create(Agent, wanted)
    # It learns what tells it apart, so that the next namesake is not taken for it too.
    learnt = {name: wanted[name] for name in ("qualifier", "authority_uris") if not getattr(agent, name)}
    learnt |= {"dates": wanted["dates"]} if wanted["dates"].startswith(agent.dates) else {}
    if any(value != getattr(agent, name) for name, value in learnt.items()):
        editor.update(agent, learnt)
    return agent
