"""Taking one merge back, out of any number and in any order."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.base.sequences import distinct
from shared.changes.editing import Editor
from shared.changes.models import Change, Entity, Revision
from shared.changes.references import Redirect, redirected
from shared.changes.registry import registry
from shared.changes.types import Diff, EntityType, State
from shared.changes.undo import Overwritten, diffs_by_type, taken_back, through_merges
from we_system.catalogue.services.merging import ACTION, contribution


def _members(entity: Any) -> Iterator[Entity]:
    for member in type(entity).objects.filter(merged_into=entity, status=Entity.MERGED).order_by("pk"):
        yield member
        yield from _members(member)


def unmerge(editor: Editor, change: Change) -> None:
    """Whatever has been edited since stays as it now is, so this seldom has to refuse."""
    merged = change.revisions.get(activity=Revision.MERGE)
    entity_type = registry().type_named(merged.kind)
    entity: Any = entity_type.model.objects.get(pk=merged.entity_id)
    if entity.merged_into_id != merged.diff["merged_into_id"][1]:
        raise Conflict(_("“%(title)s” is no longer merged in this way.") % {"title": entity})
    holders = [entity.merged_into]
    while holders[-1].status == Entity.MERGED:
        holders.append(holders[-1].merged_into)
    if holders[-1].status != Entity.ACTIVE:
        raise Conflict(
            _("“%(title)s” has since been deleted or merged. Undo that first.") % {"title": holders[-1]}
        )
    redirect = through_merges(stop_at={(entity_type.model, entity.pk)})
    leaving = contribution(entity_type, redirected(entity_type, 0, entity_type.state(entity), redirect))
    for changed_type, diffs in diffs_by_type(change).items():
        for pk, state in changed_type.read(diffs.keys()).items():
            is_holder = (changed_type, pk) == (entity_type, holders[0].pk)
            values = _before_merge(changed_type, pk, diffs[pk], state, redirect, keep_gains=is_holder)
            for name in changed_type.lists.keys() & diffs[pk].keys() if not is_holder else ():
                unfounded = _stand_ins_for_nothing(changed_type, pk, name, redirect)
                values[name] = [item for item in values[name] if item not in unfounded]
            editor.update_many(changed_type.model, {pk: values})
    for holder in holders:
        editor.update_many(entity_type.model, {holder.pk: _without(entity_type, holder, leaving, redirect)})


def _before_merge(
    entity_type: EntityType, pk: int, diff: Diff, current: State, redirect: Redirect, *, keep_gains: bool
) -> State:
    values = redirected(entity_type, pk, current, redirect)
    before, after = (
        redirected(entity_type, pk, {name: pair[side] for name, pair in diff.items()}, redirect)
        for side in (0, 1)
    )
    for name in diff:
        if keep_gains and isinstance(values[name], list):
            values[name] = distinct(
                [*values[name], *(item for item in before[name] if item not in after[name])]
            )
        elif not keep_gains:
            with suppress(Overwritten):
                values[name] = taken_back(before[name], after[name], values[name])
    return values


def _stand_ins_for_nothing(entity_type: EntityType, pk: int, field: str, redirect: Redirect) -> list[Any]:
    """Items that merges put into a list in place of others, and that nothing a person entered now leads to."""
    revisions = Revision.objects.filter(kind=entity_type.kind, entity_id=pk, diff__has_key=field)
    entered: list[Any] = []
    stand_ins: list[Any] = []
    for number, revision in enumerate(revisions.select_related("change").order_by("pk")):
        before, after = revision.diff[field]
        added = [item for item in after if item not in before]
        entered += [] if number else before
        change = revision.change
        while change.undoes:
            change = change.undoes
        merged = change.revisions.filter(activity=Revision.MERGE).first() if change.action == ACTION else None
        if merged is None or (merged.kind, merged.diff["merged_into_id"][1]) == (entity_type.kind, pk):
            entered += added
        elif change == revision.change:
            stand_ins += added
    founded = redirected(entity_type, pk, {field: entered}, redirect)[field]
    return [item for item in stand_ins if item not in founded]


def _without(entity_type: EntityType, holder: Entity, leaving: State, redirect: Redirect) -> State:
    """The holder without what it had only from the entity that leaves."""

    def current(state: State) -> State:
        return redirected(entity_type, holder.pk, state, redirect)

    state = current(entity_type.state(holder))
    staying = [contribution(entity_type, current(entity_type.state(member))) for member in _members(holder)]
    gains = Revision.objects.filter(kind=entity_type.kind, entity_id=holder.pk, change__action=ACTION)
    diffs = list(gains.values_list("diff", flat=True))
    for name, value in leaving.items():
        steps = [[current({name: side})[name] for side in diff[name]] for diff in diffs if name in diff]
        if isinstance(value, list):
            gained = [item for before, after in steps for item in after if item not in before]
            others = [item for each in staying for item in each[name]]
            state[name] = [
                item for item in state[name] if item not in value or item not in gained or item in others
            ]
        elif steps and state[name] == value:
            state[name] = next((each[name] for each in staying if each[name]), "")
    return state
