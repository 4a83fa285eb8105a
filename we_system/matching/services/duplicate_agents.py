"""Follows the log for Agents who may be one person or body under two spellings."""

from collections import defaultdict
from collections.abc import Iterator

from shared.base.database import insert_rows, values_among
from shared.base.readings import has_kanji
from shared.base.transactions import write_transaction
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.names import is_kana, name_form, name_sounds, same_person
from shared.biblio.names.marks import Verdict, verdict
from shared.biblio.names.sounds import loose_sound
from shared.changes.models import Cursor, Revision
from we_system.catalogue.models import Agent
from we_system.catalogue.services.agents import marks_in
from we_system.matching.models import AgentSound, DoubtfulAgents
from we_system.matching.services import reasons
from we_system.matching.services.queueing import queue_pairs

CURSOR = "duplicate-agents"
_AGENTS_PER_STEP = 300
_MOST_OF_ONE_SOUND = 25  # that an Agent is compared with


def catch_up() -> None:
    while step():
        pass


def step() -> bool:
    """Looks at the next Agents, and gives False if there was nothing to do."""
    position, newest = Cursor.position_of(CURSOR) or 0, Revision.newest()
    if position >= newest:
        return False
    revisions = Revision.objects.filter(kind="agent", pk__gt=position, pk__lte=newest).exclude(
        activity=Revision.TOUCH
    )
    rows = list(revisions.order_by("pk").values_list("pk", "entity_id", "change__action")[:_AGENTS_PER_STEP])
    agents = Agent.objects.active().in_bulk([pk for _revision, pk, _action in rows])
    keys = {pk: _keys(agent) for pk, agent in agents.items()}
    # Whoever has just split an Agent has said that they are two.
    split = {pk for _revision, pk, action in rows if action == "split"}
    pairs = list(_likely_pairs(agents, keys, split))
    with write_transaction():
        AgentSound.objects.filter(agent_id__in=[pk for _revision, pk, _action in rows]).delete()
        insert_rows(AgentSound, ("agent_id", "key"), [(pk, key) for pk in keys for key in keys[pk]])
        queue_pairs(pairs, DoubtfulAgents)
        Cursor.move(CURSOR, rows[-1][0] if len(rows) == _AGENTS_PER_STEP else newest)
    return True


def _forms(agent: Agent) -> list[str]:
    return list(filter(None, map(name_form, [agent.name, *agent.variant_names[:10]])))


def _sounds(agent: Agent) -> set[str]:
    """Gives the sounds of its names, and of the reading that a cataloguer gave."""
    return set[str]().union(*map(name_sounds, filter(None, [*_forms(agent), name_form(agent.reading)])))


def _keys(agent: Agent) -> set[str]:
    keys = _sounds(agent) | marks_in(vars(agent)).uris
    for form in _forms(agent):
        first, *others = words = form.split()
        keys.add("".join(words))
        if is_kana(form):
            keys.update(map(loose_sound, words))
        elif others:
            keys.add(f"{first[0]} {others[-1]}")
    return {key[:200] for key in keys if key}


def _likely_pairs(
    agents: dict[int, Agent], keys: dict[int, set[str]], split: set[int]
) -> Iterator[tuple[int, int, Match]]:
    bearers = defaultdict(list)
    stored = values_among(
        AgentSound.objects.order_by("pk"), "key", set().union(*keys.values()), "key", "agent_id"
    )
    fresh = [(key, pk) for pk in sorted(keys.keys() - split) for key in keys[pk]]
    for key, bearer in [row for row in stored if row[1] not in keys] + fresh:
        bearers[key].append(bearer)
    near = {
        pk: {each for key in keys[pk] for each in bearers[key][:_MOST_OF_ONE_SOUND]} - {pk}
        for pk in keys.keys() - split
    }
    everyone = agents | Agent.objects.active().in_bulk(set().union(*near.values()) - agents.keys())
    for pk, others in near.items():
        for other in others & everyone.keys():
            if match := _compare(everyone[pk], everyone[other]):
                yield pk, other, match


def _compare(one: Agent, other: Agent) -> Match | None:
    by_marks = verdict(marks_in(vars(one)), marks_in(vars(other)))
    if by_marks is not Verdict.POSSIBLE:
        return Match(1.0, ("same authority record",)) if by_marks is Verdict.SAME else None
    names = [(ours, theirs) for ours in _forms(one) for theirs in _forms(other)]
    if any(ours.replace(" ", "") == theirs.replace(" ", "") for ours, theirs in names):
        return Match(0.9, (reasons.SAME_NAME,))
    if any(same_person(*pair) for pair in names):
        return Match(0.7, (reasons.SIMILAR_NAMES,))
    # Two names in kanji that sound alike are two names.
    is_read_alike = not (has_kanji(one.name) and has_kanji(other.name)) and _sounds(one) & _sounds(other)
    return Match(0.8, (reasons.READ_ALIKE,)) if is_read_alike else None
