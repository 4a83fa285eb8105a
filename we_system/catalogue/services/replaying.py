"""What an entity would hold if some change had never been made.

Its own edits are played again from the log, with each merge that stands in its place among them. References keep
the targets that people gave them until the very end, so nothing is lost by passing through a merge.
"""

import sys
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from shared.base.database import values_among
from shared.changes.models import Change, Entity, Revision
from shared.changes.references import Redirect, redirected
from shared.changes.registry import registry
from shared.changes.types import Diff, EntityType, State
from shared.changes.undo import Retired
from we_system.catalogue.queries.merge_log import MergeLog, Move
from we_system.catalogue.services.merging import absorbed

# Moments, beside the ids of changes: each stands for what holds just before it.
NOW, UNDONE = sys.maxsize - 1, sys.maxsize
_LIFE = ("status", "merged_into_id")


class _Edit(NamedTuple):
    change: int
    activity: str
    diff: Diff


class Replay:
    """Works out entities' states with and without the change `undoing`: it stands at NOW, and not at UNDONE."""

    def __init__(self, undoing: Change) -> None:
        self._undoing, self._seen = undoing, Revision.newest()
        self._edits: dict[tuple[str, int], list[_Edit]] = {}
        self._states: dict[tuple[str, int], State] = {}
        self._as_entered: dict[tuple[str, int, int], State] = {}
        self._as_shown: dict[tuple[str, int, int], State] = {}
        self._log, self._retired = MergeLog(), Retired()

    def refresh(self) -> None:
        """Forgets what others have changed since it was made, and keeps the rest of what it has worked out."""
        later = Revision.objects.filter(pk__gt=self._seen).exclude(activity=Revision.TOUCH)
        if not (revised := set(later.values_list("kind", "entity_id"))):
            return
        self._retired = Retired()
        for key in revised:
            self._edits.pop(key, None)
        # One that holds merged entities depends on them too.
        stale = revised | self._log.catch_up(self._seen)
        for states in (self._as_entered, self._as_shown):
            for played in [each for each in states if each[:2] in stale]:
                del states[played]

    def is_a_merge(self, change: int) -> bool:
        return self._log.is_a_merge(change)

    def load(self, entity_type: EntityType, ids: Collection[int]) -> None:
        """Loads these and those that they were merged with or split from, so that none needs queries of its own."""
        kind = entity_type.kind
        if not (ids := [pk for pk in ids if (kind, pk) not in self._edits]):
            return
        self._edits |= {(kind, pk): [] for pk in ids}
        self._states |= {(kind, pk): state for pk, state in entity_type.read(ids).items()}
        revisions = Revision.objects.filter(kind=kind).exclude(activity=Revision.TOUCH).order_by("pk")
        for pk, *edit in values_among(
            revisions, "entity_id", ids, "entity_id", "change_id", "activity", "diff"
        ):
            self._edits[kind, pk].append(_Edit(*edit))
        self._log.load_changes(edit.change for pk in ids for edit in self._edits[kind, pk])
        self._log.load_members(kind, ids)
        members = {each for pk in ids for each in self._log.ever_merged_into(kind, pk)}
        sources = (self._states[kind, pk].get("split_from_id") for pk in ids)
        self.load(entity_type, members.union(filter(None, sources)))

    def stored(self, entity_type: EntityType, pk: int) -> State:
        self.load(entity_type, [pk])
        return self._states[entity_type.kind, pk]

    def state(self, entity_type: EntityType, pk: int, moment: int) -> State:
        """Gives what the entity holds at the moment, without its status."""
        if (key := (entity_type.kind, pk, moment)) not in self._as_shown:
            state = redirected(
                entity_type, pk, self._entered(entity_type, pk, moment), self._redirect(moment)
            )
            self._as_shown[key] = {name: value for name, value in state.items() if name not in _LIFE}
        return self._as_shown[key]

    def members(self, entity_type: EntityType, pk: int, moment: int) -> list[tuple[int, int]]:
        """Gives the entities that are merged into it, each after the change that merged it."""
        moves = (
            (self._move(entity_type.kind, each, moment), each)
            for each in self._log.ever_merged_into(entity_type.kind, pk)
        )
        return [(change, each) for (change, into), each in moves if into == pk]

    def is_edited(self, entity_type: EntityType, pk: int) -> bool:
        """Says whether anything but a merge has changed it since it was made."""
        return any(name not in _LIFE for _change, name, _pair in self._standing(entity_type, pk, NOW))

    def has_met_a_merge(self, entity_type: EntityType, pk: int) -> bool:
        """Says whether a merge or a split is in its history. If none is, a plain undo is enough."""
        state, edits = self.stored(entity_type, pk), self._edits[entity_type.kind, pk]
        return bool(state.get("split_from_id")) or any(self.is_a_merge(edit.change) for edit in edits)

    def forget_who_is_gone(self) -> None:
        self._retired = Retired()
        self._as_shown.clear()

    def _move(self, kind: str, pk: int, moment: int) -> Move:
        """Gives the entity's last merge or unmerge before the moment."""
        moves = self._log.moves(kind, pk)
        changes = [change for change, _into in moves]
        if moment == UNDONE and self._undoing.pk in changes:
            at = changes.index(self._undoing.pk)
            return NOW, moves[at - 1][1] if at else None
        return next((move for move in reversed(moves) if move[0] < moment), (0, None))

    def _redirect(self, moment: int) -> Redirect:
        def redirect(model: type[Entity], pk: int) -> int | None:
            kind = registry().type_of(model).kind
            change, into = self._move(kind, pk, moment)
            if into:
                return redirect(model, into)
            if moment < NOW or change == NOW or pk not in self._retired.near(model, pk):
                return pk
            # It was deleted, or merged by an import.
            heir = self._retired.near(model, pk)[pk]
            if heir is None:  # a by-product, such as an Agent, is brought back if it is needed
                return pk if registry().type_of(model).outlives_undo else None
            return redirect(model, heir)

        return redirect

    def _standing(
        self, entity_type: EntityType, pk: int, moment: int
    ) -> Iterator[tuple[int, str, list[Any]]]:
        """The steps that people and imports made in each field, but for those that were undone."""
        self.load(entity_type, [pk])
        steps: dict[tuple[int, str], list[tuple[int, str, list[Any]]]] = defaultdict(list)
        for change, _activity, diff in self._edits[entity_type.kind, pk]:
            times = (change < moment) + (moment == UNDONE and change == self._undoing.pk)
            for name in diff if not self.is_a_merge(change) else ():
                steps[self._log.original(change), name] += [(change, name, diff[name])] * times
        return (each[0] for each in steps.values() if len(each) % 2)

    def _entered(self, entity_type: EntityType, pk: int, moment: int) -> State:
        if (key := (entity_type.kind, pk, moment)) not in self._as_entered:
            self._as_entered[key] = self._played(entity_type, pk, moment)
        return self._as_entered[key]

    def _played(self, entity_type: EntityType, pk: int, moment: int) -> State:
        state = self._as_made(entity_type, pk)
        arrivals = [(change, "", member) for change, member in self.members(entity_type, pk, moment)]
        events: list[tuple[int, str, Any]] = [*self._standing(entity_type, pk, moment), *arrivals]
        for change, name, event in sorted(events, key=lambda each: each[:2]):
            if not name:
                state |= absorbed(entity_type, state, self._entered(entity_type, event, moment))
            elif isinstance(state.get(name), list):
                state[name] = _edited(
                    state[name], self._shown(entity_type, pk, name, state[name], change), *event
                )
            elif name in state:
                state[name] = event[1]
        return state

    def _as_made(self, entity_type: EntityType, pk: int) -> State:
        state, edits = dict(self.stored(entity_type, pk)), self._edits[entity_type.kind, pk]
        for edit in reversed(edits):
            state |= {name: before for name, (before, _after) in edit.diff.items() if name in state}
        if state.get("split_from_id") and edits[0].activity == Revision.CREATE:
            state |= self._inherited(entity_type, pk, state, edits[0].change)
        return state

    def _inherited(self, entity_type: EntityType, pk: int, state: State, made: int) -> State:
        """A split Work was given what its source showed, and so stands for what was entered there."""
        source, inherited = self._entered(entity_type, state["split_from_id"], made), {}
        for name in filter(state.get, entity_type.lists):
            shown = self._shown(entity_type, pk, name, source[name], made)
            inherited[name] = _edited(source[name], shown, shown, state[name])
        return inherited

    def _shown(self, entity_type: EntityType, pk: int, name: str, items: list[Any], moment: int) -> list[Any]:
        """What each item had become by then. None for one that led to the entity itself."""
        redirect = self._redirect(moment)
        return [
            next(iter(redirected(entity_type, pk, {name: [item]}, redirect)[name]), None) for item in items
        ]


def _edited(entered: list[Any], shown: list[Any], before: list[Any], after: list[Any]) -> list[Any]:
    """The entered items, after someone who saw them as `shown` changed the list from `before` to `after`."""
    pairs = [pair for pair in zip(entered, shown, strict=True) if pair[1] not in before or pair[1] in after]
    pairs += [(item, item) for item in after if item not in before and item not in shown]
    in_order = iter(
        sorted((pair for pair in pairs if pair[1] in after), key=lambda pair: after.index(pair[1]))
    )
    return [next(in_order)[0] if seen in after else item for item, seen in pairs]
