"""References between entities: finding them, redirecting them, and keeping them whole."""

from collections.abc import Callable, Collection, Iterator, Mapping

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.base.sequences import distinct
from shared.changes.models import Entity
from shared.changes.registry import registry
from shared.changes.sql import reference_pairs
from shared.changes.types import Diff, EntityType, State

# Gives the id that a reference should hold from now on, or None to drop it.
Redirect = Callable[[type[Entity], int], int | None]


def referrers(
    model: type[Entity], ids: Collection[int], *, ignoring: str = ""
) -> Iterator[tuple[EntityType, int, int]]:
    """Each active entity that refers to one of these, as (its type, its id, the id that it refers to)."""
    for owner_type in registry().entity_types:
        for reference in owner_type.references:
            if reference.target is model and reference.field != ignoring:
                for owner_id, target_id in reference_pairs(owner_type, reference, by_target=True, ids=ids):
                    yield owner_type, owner_id, target_id


def redirected(entity_type: EntityType, pk: int, state: State, redirect: Redirect) -> State:
    """The state with its references redirected. Items that then repeat, or point at their owner, go."""
    state = dict(state)
    for reference in entity_type.references:
        value = state.get(reference.field)
        if not value:
            continue
        if reference.rows is None:
            state[reference.field] = redirect(reference.target, value)
            continue
        items = []
        for item in value:
            old = item[reference.column] if isinstance(item, dict) else item
            new = old and redirect(reference.target, old)
            if old is None or (new is not None and (reference.target, new) != (entity_type.model, pk)):
                items.append({**item, reference.column: new} if isinstance(item, dict) else new)
        state[reference.field] = distinct(items)
    return state


def still_used(owner_type: EntityType, owner_id: int, model: type[Entity], target_id: int) -> Conflict:
    names = {
        "owner": owner_type.model.objects.get(pk=owner_id),
        "kind": owner_type.label,
        "target": model.objects.get(pk=target_id),
    }
    return Conflict(_("“%(target)s” is still used by the %(kind)s “%(owner)s”.") % names)


def verify_references(entity_type: EntityType, diffs: Mapping[int, Diff]) -> None:
    retired = [
        pk for pk, diff in diffs.items() if diff.get("status", [None])[-1] not in (None, Entity.ACTIVE)
    ]
    for owner_type, owner_id, target_id in referrers(entity_type.model, retired):
        raise still_used(owner_type, owner_id, entity_type.model, target_id)
    for reference in entity_type.references:
        changed = [pk for pk, diff in diffs.items() if not diff or diff.keys() & {reference.field, "status"}]
        for owner_id, target_id in reference_pairs(entity_type, reference, by_target=False, ids=changed):
            names = {
                "owner": entity_type.model.objects.get(pk=owner_id),
                "target": reference.target.objects.get(pk=target_id),
            }
            raise Conflict(_("“%(owner)s” needs “%(target)s”, which has been deleted or merged.") % names)
