"""The change log as Activity Streams, after the Entity Metadata Management API 1.0."""

from collections import defaultdict
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.errors import NotFound
from shared.changes.models import Change, Revision
from shared.changes.registry import registry

CONTEXT = ["https://www.w3.org/ns/activitystreams", "https://emm-spec.org/1.0/context.json"]
# A page is a fixed range of revision ids, so a full page never changes.
PAGE_SIZE = 500
_ACTIVITY_TYPES = {
    Revision.CREATE: "Create",
    Revision.UPDATE: "Update",
    Revision.TOUCH: "Update",
    Revision.DELETE: "Delete",
    Revision.MERGE: "Deprecate",
    Revision.RESTORE: "Add",
}


def _collection() -> dict[str, str]:
    return {"id": f"{settings.BASE_URL}/changes", "type": "OrderedCollection"}


def _page_link(number: int) -> dict[str, str]:
    return {"id": f"{settings.BASE_URL}/changes/pages/{number}", "type": "OrderedCollectionPage"}


def _last_page_number() -> int:
    return max(Revision.newest() - 1, 0) // PAGE_SIZE + 1


def entry_point() -> dict[str, Any]:
    return {
        "@context": CONTEXT,
        **_collection(),
        "summary": f"Changes in {registry().name}",
        "url": f"{settings.BASE_URL}/dump.ttl",
        "first": _page_link(1),
        "last": _page_link(_last_page_number()),
    }


def page_etag(number: int) -> str:
    """Lets a follower poll the last page cheaply. The time tells one database from its restored past."""
    reach = Revision.objects.filter(pk__lte=min(number * PAGE_SIZE + PAGE_SIZE, 2**62)).order_by("-pk")
    newest = reach.values_list("pk", "change__made_at").first()
    return f'W/"{_last_page_number()}-{newest[0]}-{newest[1].timestamp()}"' if newest else 'W/"0"'


def page(number: int) -> dict[str, Any]:
    # Read before the items: a page that has a `next` is then sure to be complete.
    last = _last_page_number()
    if not 1 <= number <= last:
        raise NotFound(_("There is no such page."))
    revisions = Revision.objects.filter(pk__gt=(number - 1) * PAGE_SIZE, pk__lte=number * PAGE_SIZE)
    shown = list(revisions.exclude(change__action=Change.REFRESH).select_related("change").order_by("pk"))
    ids = defaultdict(set)
    for revision in shown:
        ids[revision.kind].add(revision.entity_id)
    urls = {kind: registry().type_named(kind).urls(ids[kind]) for kind in ids}
    return {
        "@context": CONTEXT,
        **_page_link(number),
        "partOf": _collection(),
        **({"prev": _page_link(number - 1)} if number > 1 else {}),
        **({"next": _page_link(number + 1)} if number < last else {}),
        "totalItems": len(shown),
        "orderedItems": [_activity(revision, urls[revision.kind][revision.entity_id]) for revision in shown],
    }


def _activity(revision: Revision, url: str) -> dict[str, Any]:
    made_at = revision.change.made_at.strftime("%Y-%m-%dT%H:%M:%SZ")
    activity_type = _ACTIVITY_TYPES[revision.activity]
    return {
        "id": f"{revision.change.url}#{revision.pk}",
        "type": activity_type,
        "summary": f"{activity_type} {revision.kind}",
        "published": made_at,
        "object": {
            "id": url,
            "type": registry().type_named(revision.kind).rdf_class,
            "updated": made_at,
        },
    }
