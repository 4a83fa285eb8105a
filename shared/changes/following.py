"""Reading the log from a cursor."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from shared.changes.models import Revision
from shared.changes.registry import registry
from shared.changes.types import EntityType


@dataclass
class Step:
    """The entities that a run of revisions has changed, and where that run ends."""

    position: int
    # For each changed entity, whether it is new, so that the follower has nothing to remove.
    is_new: dict[EntityType, dict[int, bool]]


def step_after(position: int, size: int, *, without: Collection[str] = ()) -> Step | None:
    """The revisions of the actions named in `without` are passed over."""
    revisions = Revision.objects.filter(pk__gt=position).order_by("pk")
    rows = list(revisions.values_list("pk", "kind", "entity_id", "activity", "change__action")[:size])
    is_new: dict[str, dict[int, bool]] = defaultdict(dict)
    for _position, kind, pk, activity, action in rows:
        if action not in without:
            is_new[kind][pk] = activity == Revision.CREATE
    if not rows:
        return None
    return Step(rows[-1][0], {registry().type_named(kind): ids for kind, ids in is_new.items()})
