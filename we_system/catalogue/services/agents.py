import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.rdf_terms import is_iri
from shared.base.sequences import distinct
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Agent, AgentKey
from we_system.catalogue.services import values


def _spelling(name: str) -> str:
    # Stricter than search folding: 髙橋 and 高橋 may be two people, and a false merge is the worse mistake.
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def _known_agent(name: str, uri: str, preferred: Collection[int]) -> Agent | None:
    if uri and (agent := Agent.objects.filter(keys__key=AgentKey.of_uri(uri)).order_by("pk").first()):
        return agent

    def is_someone_else(agent: Agent) -> bool:
        """The same authority file knows this Agent under another number."""
        return bool(uri) and any(known.split("/")[2] == uri.split("/")[2] for known in agent.authority_uris)

    namesakes = [
        agent
        for agent in Agent.objects.filter(keys__key=AgentKey.of_name(name))
        if _spelling(name) in map(_spelling, [agent.name, *agent.variant_names])
        and not is_someone_else(agent)
    ]
    return min(
        namesakes, key=lambda agent: (agent.pk not in preferred, agent.name != name, agent.pk), default=None
    )


def credit_rows(
    editor: Editor,
    credits: Sequence[Mapping[str, Any]],
    roles: Collection[str],
    present: Sequence[State] = (),
) -> list[State]:
    """Each credit has `agent` (our URL) or `name`, and may have `role`, `uri`, `reading` and `collective`.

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
        default = "author" if "author" in roles else "contributor"
        rows.append({"agent_id": agent.pk, "role": credit.get("role") or role_of.get(agent.pk, default)})
    return distinct(rows)


def _named(editor: Editor, credit: Mapping[str, Any], preferred: Collection[int]) -> Agent:
    name = values.required_text(credit.get("name", ""), "credits")
    uri = credit.get("uri", "")
    uri = uri if uri.startswith(("http://", "https://")) and is_iri(uri) else ""
    return _known_agent(name, uri, preferred) or editor.create(
        Agent,
        {
            "name": name,
            "reading": values.text(credit.get("reading", "")),
            "type": Agent.COLLECTIVE if credit.get("collective") else Agent.PERSON,
            "authority_uris": [uri] if uri else [],
        },
    )
