"""Makes one Agent of two spellings of a name, such as 宮沢賢治 and 宮澤賢治, once they meet on one Work."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import cache

from django.db.models import Q

from shared.base.database import values_among
from shared.biblio.records.record import Credit
from shared.changes.editing import Editor
from shared.changes.models import Revision
from we_system.catalogue.models import Agent, AgentKey
from we_system.catalogue.queries import sql
from we_system.catalogue.services import agent_splits
from we_system.catalogue.services.agents import known_agent, marks_in, may_be, new_agent_state, spelling
from we_system.catalogue.services.entity_types import AGENT
from we_system.catalogue.services.merging import merge
from we_system.imports.queries import history
from we_system.matching.models import DoubtfulAgents


def join_spellings(editor: Editor, stated: Iterable[tuple[int, Sequence[Credit]]]) -> None:
    """Each Work comes with the credits that one of its books has just stated."""
    stated = list(stated)
    credited = sql.agents_of_works({work for work, _credits in stated})
    ids = {pk for each in credited.values() for pk in each}
    names = dict(values_among(Agent.objects.all(), "pk", ids, "pk", "name"))
    key = cache(AgentKey.of_name)
    met = {
        (pk, credit.name, credit.uri, credit.dates, credit.qualifier): credit
        for work, credits in stated
        for credit in credits
        for pk in credited[work]
        if credit.name != names[pk] and key(credit.name) == key(names[pk])
        if spelling(credit.name) != spelling(names[pk])
    }
    for (pk, *_heading), credit in met.items():
        _join(editor, Agent.objects.get(pk=pk).survivor(), credit)


def _join(editor: Editor, agent: Agent, credit: Credit) -> None:
    wanted = new_agent_state(asdict(credit))
    other = known_agent(wanted, ())
    if other == agent or not may_be(marks_in(vars(agent)), marks_in(wanted)):
        return
    if other is None:
        is_known = spelling(credit.name) in map(spelling, [agent.name, *agent.variant_names])
        if not is_known and not _was_taken_away(agent, credit.name):
            editor.update(agent, {"variant_names": [*agent.variant_names, credit.name]})
    elif may_be(marks_in(vars(agent)), marks_in(vars(other))) and not _are_kept_apart(agent, other):
        edited = {
            pk for pk, found in history.provenance(AGENT, [agent.pk, other.pk]).items() if found.last_edit
        }
        kept, merged = sorted((agent, other), key=lambda each: (each.pk not in edited, each.pk))
        # Two that people have both worked on are left for the queue of Agents.
        if merged.pk not in edited:
            merge(editor, merged, kept)


def _was_taken_away(agent: Agent, name: str) -> bool:
    """Says whether a cataloguer has removed this variant name before."""
    edits = Revision.objects.filter(kind=AGENT.kind, entity_id=agent.pk, change__action="edit")
    steps = (diff.get("variant_names", [[], []]) for diff in edits.values_list("diff", flat=True))
    return any(name in before and name not in after for before, after in steps)


def _are_kept_apart(one: Agent, other: Agent) -> bool:
    """Says whether a cataloguer has answered that they are two, or made one of them by a split."""
    answered = DoubtfulAgents.objects.filter(Q(left=one, right=other) | Q(left=other, right=one))
    split = Revision.objects.filter(
        kind=AGENT.kind, entity_id__in=[one.pk, other.pk], change__action=agent_splits.ACTION
    )
    return answered.exclude(kept_apart_at=None).exists() or split.exists()
