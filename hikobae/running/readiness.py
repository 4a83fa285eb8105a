"""Whether a system that was just started answers, and whether its copies have caught up."""

from dataclasses import dataclass
from typing import Any

from shared.base import outbound
from shared.base.errors import RemoteError


@dataclass(frozen=True)
class ReadinessCheck:
    """Asks a system that has just been started whether it is ready."""

    url: str  # its base URL
    local_url: str  # where this machine reaches that
    engine_link: str
    local_engine: str

    def health(self) -> dict[str, Any]:
        try:
            health = outbound.get(f"{self.local_url}/health", linked=[self.local_url], deadline=10).json()
        except RemoteError:
            return {}
        return health if health.get("url") == self.url else {}

    def has_caught_up(self) -> bool:
        health = self.health()
        if not health:
            return False
        engines = [link for link in health["links"] if link["url"] == self.engine_link]
        if any(follower["behind"] for follower in (health["search"], *engines)):
            return False
        # After a restart the cursor can be up to date and the engine empty, until the worker has looked.
        query = {"query": f"ASK {{ GRAPH <{self.url}> {{ <{self.url}> a ?whole }} }}"}
        engine, accept = self.local_engine, "application/sparql-results+json"
        try:
            return outbound.get(f"{engine}/query", linked=[engine], params=query, accept=accept).json()[
                "boolean"
            ]
        except RemoteError:
            return False
