"""Writes a large import where nobody sees it, a little at a time. `publishing` then makes it count."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from sc_system.exchange.models import StagedEdit
from sc_system.exchange.services.writing import Writer
from sc_system.themata.entity_types import RELATIONS, THEMA, refuse_cycles
from sc_system.themata.models import Broader, ReservedIds, Scheme, Thema, register_updates
from sc_system.themata.queries import addresses, hierarchy, sql
from shared.base.database import batches, insert_rows
from shared.base.transactions import write_transaction
from shared.changes.editing import insert_entities
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.registry import registry
from shared.changes.types import Diff, State
from shared.changes.undo import Overwritten, taken_back

MAX_AT_ONCE = 1000  # Themata and mappings, in the files and in their schemes. More are staged
BATCH = 1000


class StagingWriter(Writer):
    """New Themata are stored with the status `staged`. What is to change in the others is only noted."""

    def __init__(self, job: Job, undoes: Change | None = None, since: int = 0) -> None:
        self.job, self.change = job, Change()  # the change is saved when it is published
        # It may come to refer to what has been deleted after that revision.
        self.checkpoint: dict[str, Any] = {
            "revision": since or Revision.newest(),
            "undoes": undoes and undoes.pk,
            "rejected": [],  # [Thema id, URL], from denied mappings
        }
        job.set(checkpoint=self.checkpoint)
        self._ids = range(0)
        self._references: dict[str, list[tuple[int, int, int]]] = {name: [] for name in RELATIONS}

    def new_ids(self, count: int) -> range:
        with write_transaction():
            first = next(addresses.new_ids())
            self._ids = range(first, first + count)
            if count:
                ReservedIds.objects.create(first=first, last=first + count - 1)
        return self._ids

    def ids_by_url(self, urls: Collection[str]) -> dict[str, int]:
        return addresses.ids_by_url(urls) | addresses.ids_by_url(urls, Thema.STAGED)

    def create_scheme(self, state: State) -> Scheme:
        with write_transaction():
            (pk,) = insert_entities(registry().type_of(Scheme), [state | {"status": Scheme.STAGED}], 0)
        return Scheme.objects.get(pk=pk)

    def update_scheme(self, scheme: Scheme, values: State) -> None:
        self.note(Scheme, {scheme.pk: values})

    def create_themata(self, scheme: Scheme, rows: list[State], names: Sequence[str]) -> None:
        for row in rows:
            row["status"] = Thema.STAGED
            # A reference can be committed only when its target is there.
            for name, later in self._references.items():
                if max(row[name], default=0) > rows[-1]["id"]:
                    later += ((row["id"], at, target) for at, target in enumerate(row.pop(name)))
        with write_transaction():
            insert_entities(THEMA, self._addressed(scheme, rows, names), 0)

    def update_themata(self, values: Mapping[int, State]) -> None:
        for name in ("mappings", "broader"):  # all that is changed in one of the import's own
            if ours := [pk for pk in values if pk in self._ids and name in values[pk]]:
                self._store_references()
                items = THEMA.lists[name]
                rows = [
                    (pk, at, *items.values(each)) for pk in ours for at, each in enumerate(values[pk][name])
                ]
                with write_transaction():
                    items.model._default_manager.filter(**{f"{items.owner}__in": ours}).delete()
                    insert_rows(items.model, (items.owner, "position", *items.columns), rows)
        self.note(Thema, {pk: each for pk, each in values.items() if pk not in self._ids})

    def reject(self, thema_id: int, url: str) -> None:
        self.checkpoint["rejected"].append([thema_id, url])

    def check(self) -> None:
        """Raises Conflict for what a change would refuse, since publishing can refuse nothing."""
        moves = StagedEdit.objects.filter(kind=THEMA.kind, diff__has_key="broader")
        diffs: dict[int, Diff] = {
            pk: {name: pair if name == "broader" else [] for name, pair in diff.items()}
            for pk, diff in moves.values_list("entity_id", "diff").iterator()
        }
        self._store_references()
        planned = {pk: diff["broader"][1] for pk, diff in diffs.items()}
        above = hierarchy.parents_above({parent for parents in planned.values() for parent in parents})
        refuse_cycles(diffs, {**above, **planned})

    def prepare(self) -> None:
        """Does whatever else can be done unseen, so that publishing is quick."""
        is_alone = not Thema.objects.active().exists()
        unseen = set(Scheme.objects.filter(status=Scheme.STAGED).values_list("pk", flat=True))
        for ids in batches(self._ids, BATCH):
            if not is_alone:
                showing = {pk for _model, pk in THEMA.dependents({pk: {} for pk in ids})}
                self._store(THEMA.kind, {pk: {} for pk in showing if pk not in self._ids})
            # The registers of a scheme or a parent that is on show must wait.
            hidden = {pk for pk, scheme_id in sql.columns(ids, "scheme_id") if scheme_id in unseen}
            waiting = {pk for pk, parent in sql.steps_from(Broader, ids) if parent not in self._ids}
            if ready := sorted(hidden - waiting):
                entries = register_updates.entries_of_staged(ready)
                with write_transaction():
                    register_updates.add(entries)

    def _store_references(self) -> None:
        for name, rows in self._references.items():
            for batch in batches(rows, 5 * BATCH):
                with write_transaction():
                    insert_rows(RELATIONS[name], ("thema_id", "position", "target_id"), batch)
            rows.clear()

    def note(self, model: type[Entity], values: Mapping[int, State]) -> None:
        entity_type = registry().type_of(model)
        diffs = {
            pk: {name: [state[name], value] for name, value in values[pk].items() if value != state[name]}
            for pk, state in entity_type.read(values.keys()).items()
        }
        self._store(entity_type.kind, {pk: diff for pk, diff in diffs.items() if diff})

    def _store(self, kind: str, diffs: dict[int, Diff]) -> None:
        """An entity has one row, because it gets one revision."""
        for batch in batches(diffs):
            earlier = StagedEdit.objects.filter(kind=kind, entity_id__in=batch)
            noted = dict(earlier.values_list("entity_id", "diff"))
            rows = [
                StagedEdit(kind=kind, entity_id=pk, diff=_both(noted.get(pk, {}), diffs[pk])) for pk in batch
            ]
            with write_transaction():
                earlier.delete()
                StagedEdit.objects.bulk_create(rows)


def _both(first: Diff, second: Diff) -> Diff:
    both = second | first
    for name in first.keys() & second.keys():
        with suppress(Overwritten):
            both[name] = [first[name][0], taken_back(second[name][1], second[name][0], first[name][1])]
    return both
