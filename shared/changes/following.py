"""Reading the log from a cursor."""

from collections import defaultdict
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


def step_after(position: int, size: int) -> Step | None:
    revisions = Revision.objects.filter(pk__gt=position).order_by("pk")
    is_new: dict[str, dict[int, bool]] = defaultdict(dict)
    for position, kind, pk, activity in revisions.values_list("pk", "kind", "entity_id", "activity")[:size]:  # noqa: B007
        is_new[kind][pk] = activity == Revision.CREATE
    if not is_new:
        return None
    return Step(position, {registry().type_named(kind): ids for kind, ids in is_new.items()})
