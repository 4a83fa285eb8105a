"""The Agents of many credits at once."""

from collections.abc import Iterable

from shared.base.database import values_among
from shared.base.rdf_terms import is_iri
from shared.base.sequences import distinct
from shared.base.vocabulary import ROLES
from shared.biblio.records.record import Credit
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Agent, AgentKey
from we_system.catalogue.services.agents import credit_rows


class Agents:
    def __init__(self) -> None:
        self._ids: dict[tuple[str, str], int] = {}

    def resolve(self, editor: Editor, credits: Iterable[Credit]) -> None:
        """Names that the catalogue has never seen are made in bulk. It judges the others by its own rules."""
        wanted = {(credit.name, credit.uri): credit for credit in credits}
        seen = [self._ids[name] for name in wanted if name in self._ids]
        active = {pk for (pk,) in values_among(Agent.objects.active(), "pk", seen, "pk")}
        wanted = {name: credit for name, credit in wanted.items() if self._ids.get(name) not in active}
        keys = {name: _keys(credit) for name, credit in wanted.items()}
        taken = {
            key for (key,) in values_among(AgentKey.objects.all(), "key", set().union(*keys.values()), "key")
        }
        unseen = []
        for name in wanted:
            if taken.isdisjoint(keys[name]):
                unseen.append(name)
                taken |= keys[name]
        made = editor.insert(Agent, [_state(wanted.pop(name)) for name in unseen]) if unseen else []
        self._ids |= zip(unseen, made, strict=True)
        for name, credit in wanted.items():
            given = {
                "name": credit.name,
                "uri": _uri(credit),
                "reading": credit.reading,
                "collective": credit.collective,
            }
            self._ids[name] = credit_rows(editor, [given], ROLES)[0]["agent_id"]

    def rows(self, credits: Iterable[Credit], default_role: str) -> list[State]:
        return distinct(
            {"agent_id": self._ids[credit.name, credit.uri], "role": credit.role or default_role}
            for credit in credits
        )


def _uri(credit: Credit) -> str:
    return credit.uri if credit.uri.startswith(("http://", "https://")) and is_iri(credit.uri) else ""


def _keys(credit: Credit) -> set[str]:
    return {AgentKey.of_name(credit.name), *([AgentKey.of_uri(credit.uri)] if _uri(credit) else [])}


def _state(credit: Credit) -> State:
    return {
        "name": credit.name,
        "reading": credit.reading,
        "type": Agent.COLLECTIVE if credit.collective else Agent.PERSON,
        "authority_uris": [credit.uri] if _uri(credit) else [],
    }
