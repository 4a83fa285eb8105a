"""The Agents of many credits at once."""

from collections.abc import Iterable

from shared.base.database import values_among
from shared.base.sequences import distinct
from shared.base.vocabulary import ROLES
from shared.biblio.records.record import Credit
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Agent, AgentKey
from we_system.catalogue.services.agents import credit_rows, new_agent_state

_OF_THE_AGENT = ("name", "uri", "reading", "collective", "dates", "qualifier")


class Agents:
    """Finds or creates the Agents of an import's credits."""

    def __init__(self) -> None:
        self._ids: dict[tuple[str, ...], int] = {}

    def resolve(self, editor: Editor, credits: Iterable[Credit]) -> None:
        """Names that the catalogue has never seen are made in bulk. It judges the others by its own rules."""
        wanted = {_heading(credit): credit for credit in credits}
        seen = [self._ids[heading] for heading in wanted if heading in self._ids]
        active = {pk for (pk,) in values_among(Agent.objects.active(), "pk", seen, "pk")}
        given = {
            heading: {name: getattr(credit, name) for name in _OF_THE_AGENT}
            for heading, credit in wanted.items()
            if self._ids.get(heading) not in active
        }
        unseen = _unseen({heading: new_agent_state(credit) for heading, credit in given.items()})
        self._ids |= zip(unseen, editor.insert(Agent, list(unseen.values())) if unseen else [], strict=True)
        for heading, credit in given.items():
            if heading not in unseen:
                self._ids[heading] = credit_rows(editor, [credit], ROLES)[0]["agent_id"]

    def rows(self, credits: Iterable[Credit], default_role: str) -> list[State]:
        return distinct(
            {"agent_id": self._ids[_heading(credit)], "role": credit.role or default_role}
            for credit in credits
        )


def _heading(credit: Credit) -> tuple[str, ...]:
    return credit.name, credit.uri, credit.dates, credit.qualifier


def _unseen(states: dict[tuple[str, ...], State]) -> dict[tuple[str, ...], State]:
    keys = {
        heading: {AgentKey.of_name(state["name"])}.union(*map(AgentKey.all_of_uri, state["authority_uris"]))
        for heading, state in states.items()
    }
    taken = {
        key for (key,) in values_among(AgentKey.objects.all(), "key", set().union(*keys.values()), "key")
    }
    unseen = {}
    for heading, state in states.items():
        if taken.isdisjoint(keys[heading]):
            unseen[heading] = state
            taken |= keys[heading]
    return unseen
