"""How this system, its followers and its links are doing."""

from typing import Any

from django.conf import settings

from shared.changes.models import Cursor, Revision
from shared.changes.registry import registry
from shared.services.links.hubs import linked_hubs
from shared.services.links.models import Link
from shared.services.search import indexing


def health() -> dict[str, Any]:
    newest = Revision.newest()
    cursors, hubs = Cursor.objects.in_bulk(), linked_hubs()

    def follower(name: str) -> dict[str, Any]:
        cursor = cursors.get(name, Cursor(position=0 if name == indexing.CURSOR else -1))
        return {"behind": newest - cursor.position, "error": cursor.error}

    def link_health(link: Link) -> dict[str, Any]:
        name = f"{link.kind}:{link.pk}"
        state: dict[str, Any] = {"kind": link.kind, "url": link.url, "name": str(link), "error": link.error}
        if link.kind == Link.SPARQL:
            return state | follower(name)
        if link in hubs and (retirement := hubs[link].retirement()):
            state |= {"warning": retirement.advice, "retired": retirement.is_past}
        followed = cursors.get(name)
        caught_up_at = followed.moved_at.isoformat() if followed else None
        return state | {"asked": link.health_since is not None, "caught_up_at": caught_up_at}

    search, worker = follower(indexing.CURSOR), Cursor.worker_is_alive()
    links = [link_health(link) for link in Link.objects.all()]
    return {
        "status": "ok"
        if worker and not any(part["error"] or part.get("retired") for part in [search, *links])
        else "degraded",
        "system": registry().kind,
        "name": registry().name,
        "url": settings.BASE_URL,
        "former_urls": settings.FORMER_BASE_URLS,
        "worker": worker,
        "search": search,
        "links": links,
    }
