"""What the change log says about merges, read only for the entities and changes that are asked about."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from shared.base.database import values_among
from shared.changes.models import Change, Revision

ACTION = "merge"
_BLOCK = 256  # entities whose moves are read together

Move = tuple[int, int | None]  # a change, and what the entity was merged into after it


class MergeLog:
    """A cache of the merges that people have made and undone."""

    def __init__(self) -> None:
        self._changes: dict[
            int, tuple[str, int | None]
        ] = {}  # the action of each, and the change that it undoes
        self._moves: dict[tuple[str, int], dict[int, list[Move]]] = {}
        self._ever_merged_into: dict[tuple[str, int], set[int]] = {}

    def load_changes(self, ids: Iterable[int]) -> None:
        wanted = set(ids) - self._changes.keys()
        for pk, action, undone in values_among(
            Change.objects.all(), "pk", wanted, "pk", "action", "undoes_id"
        ):
            self._changes[pk] = action, undone

    def original(self, change: int) -> int:
        """Gives the change at the start of a chain of undos. Any other change is its own original."""
        while True:
            if change not in self._changes:
                self.load_changes([change])
            if (undone := self._changes[change][1]) is None:
                return change
            change = undone

    def is_a_merge(self, change: int) -> bool:
        """Says whether the change is a merge, or belongs to a chain of undos that began with one."""
        original = self.original(change)
        return self._changes[original][0] == ACTION

    def moves(self, kind: str, pk: int) -> list[Move]:
        """Gives each time that the entity was merged or unmerged, the earliest first."""
        first = pk - pk % _BLOCK
        if (kind, first) not in self._moves:
            revisions = Revision.objects.filter(
                kind=kind,
                entity_id__range=(first, first + _BLOCK - 1),
                activity__in=(Revision.MERGE, Revision.RESTORE),
                diff__has_key="merged_into_id",
            )
            rows = list(revisions.order_by("change_id").values_list("change_id", "entity_id", "diff"))
            self.load_changes(change for change, _pk, _diff in rows)
            block = self._moves[kind, first] = defaultdict(list)
            for change, moved, diff in rows:
                if self.is_a_merge(change):
                    block[moved].append((change, diff["merged_into_id"][1]))
        return self._moves[kind, first].get(pk, [])

    def load_members(self, kind: str, ids: Collection[int]) -> None:
        wanted = [pk for pk in ids if (kind, pk) not in self._ever_merged_into]
        self._ever_merged_into |= {(kind, pk): set() for pk in wanted}
        merges = Revision.objects.filter(kind=kind, activity=Revision.MERGE)
        for pk, diff in values_among(merges, "diff__merged_into_id__1", wanted, "entity_id", "diff"):
            self._ever_merged_into[kind, diff["merged_into_id"][1]].add(pk)

    def ever_merged_into(self, kind: str, pk: int) -> set[int]:
        if (kind, pk) not in self._ever_merged_into:
            self.load_members(kind, [pk])
        return self._ever_merged_into[kind, pk]

    def catch_up(self, since_revision: int) -> set[tuple[str, int]]:
        """Takes in later merges, and gives every entity that it now knows to have been merged into."""
        self._moves.clear()
        later = Revision.objects.filter(pk__gt=since_revision, activity=Revision.MERGE)
        for kind, pk, diff in later.values_list("kind", "entity_id", "diff"):
            if "merged_into_id" in diff:
                self.ever_merged_into(kind, diff["merged_into_id"][1]).add(pk)
        return {key for key, members in self._ever_merged_into.items() if members}
