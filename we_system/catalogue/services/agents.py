"""Finds the Agent that a credit names, or makes one."""

import re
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

_ADDRESS = re.compile(r"(?:^|<)(https?://[^\s<>]+)>?$")
_NAMESAKES_SHOWN = 10


def new_agent_state(credit: Mapping[str, Any]) -> State:
    uri = credit.get("uri", "")
    return {
        "name": credit["name"],
        **{name: values.text(credit.get(name, "")) for name in ("reading", "dates", "qualifier")},
        "variant_names": list(credit.get("variant_names", ())),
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
    A form's row has `picked`, the URL of a suggestion or nothing, and is refused if it could mean several Agents.
    """
    role_of = {row["agent_id"]: row["role"] for row in reversed(present)}
    rows = []
    for credit in credits:
        if credit.get("role") and credit["role"] not in roles:
            names = {"value": credit["role"], "roles": ", ".join(roles)}
            raise InputError(
                _("“%(value)s” is not a role here. Choose from: %(roles)s") % names, field="credits"
            )
        if credit.get("agent"):
            agent = values.our(Agent, credit["agent"], "credits")
        else:
            meant = _meant(credit, role_of) if "picked" in credit else None
            agent = meant or _named(editor, credit, role_of)
        default = "contributor" if "contributor" in roles else "author"
        rows.append({"agent_id": agent.pk, "role": credit.get("role") or role_of.get(agent.pk, default)})
    return distinct(rows)


def _meant(row: Mapping[str, Any], credited: Collection[int]) -> Agent | None:
    """Gives the Agent that a form's row points to, or None if its name is to find or make one."""
    typed = row["name"]
    if address := _ADDRESS.search(typed):
        return values.our(Agent, address[1], "credits")
    if row["picked"]:
        agent = values.our(Agent, row["picked"], "credits")
        # Without JavaScript, the URL stays when another name is typed over this one.
        if typed in (agent.name, agent.full_name):
            return agent
    if any(row.get(name) for name in ("uri", "dates", "qualifier")):  # a hub has said who it is
        return None
    bare = [typed[: bracket.start()] for bracket in re.finditer(r"[(（]", typed)][:3]
    found = (
        Agent.objects.filter(keys__key__in=map(AgentKey.of_name, [typed, *bare])).distinct().order_by("pk")
    )
    in_full = [each for each in found if each.distinction and spelling(each.full_name) == spelling(typed)]
    namesakes = in_full or [each for each in found if spelling(each.name) == spelling(typed)]
    if len(namesakes) > 1 and sum(each.pk in credited for each in namesakes) != 1:
        message = _(
            "Several Agents are named “%(name)s”. Pick one from the suggestions, or paste its line: %(lines)s"
        )
        lines = "; ".join(f"{each.full_name} <{each.url}>" for each in namesakes[:_NAMESAKES_SHOWN])
        raise InputError(message % {"name": typed, "lines": lines}, field="credits")
    return in_full[0] if len(in_full) == 1 else None


def with_former_name(agent: Agent, state: State) -> State:
    """Adds the name that an edit replaces to the variants, since the library's files will go on using it."""
    name, variants = state.get("name", agent.name), state.get("variant_names", agent.variant_names)
    if spelling(agent.name) in map(spelling, [name, *variants]):
        return state
    return state | {"variant_names": [*(each for each in variants if each != name), agent.name]}


def _named(editor: Editor, credit: Mapping[str, Any], preferred: Collection[int]) -> Agent:
    wanted = new_agent_state({**credit, "name": values.required_text(credit.get("name", ""), "credits")})
    agent = known_agent(wanted, preferred)
    if agent is None:
        return editor.create(Agent, wanted)
    # It learns what tells it apart, so that the next namesake is not taken for it too.
    learnt = {
        name: wanted[name] for name in ("reading", "qualifier", "authority_uris") if not getattr(agent, name)
    }
    learnt |= {"dates": wanted["dates"]} if wanted["dates"].startswith(agent.dates) else {}
    if any(value != getattr(agent, name) for name, value in learnt.items()):
        editor.update(agent, learnt)
    return agent
