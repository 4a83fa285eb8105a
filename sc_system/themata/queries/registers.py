"""Reading the registers: lists that are kept in order and counted, so that a page costs the same at any size."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from sc_system.themata.models import Entry
from sc_system.themata.models.register_names import INDEX, name
from sc_system.themata.queries import sql
from shared.changes.version import cached_until_a_change

_ORDER = ("key", "thema_id", "position")


def sizes(kind: str, owner_ids: Sequence[int]) -> dict[int, int]:
    owners = {name(kind, pk): pk for pk in owner_ids}
    return {owners[register]: size for register, size in sql.register_sizes("name", owners).items()}


@cached_until_a_change
def index_sizes(scheme_id: int) -> dict[str, dict[str, int]]:
    """Counts the entries of a scheme's index by language and letter."""
    found: dict[str, dict[str, int]] = {}
    for register, size in sql.register_sizes("family", [name(INDEX, scheme_id)]).items():
        language, _slash, letter = register.rpartition(":")[2].partition("/")
        found.setdefault(language, {})[letter] = size
    return found


def beginning(register: str, key: str) -> QuerySet[Entry]:
    return Entry.objects.filter(register=register, key__gte=key, key__lt=f"{key}g").order_by(*_ORDER)


class Entries:
    """Some registers end to end, as (Thema id, position). It can be counted and sliced, and so paged."""

    def __init__(self, *names: str, backwards: bool = False) -> None:
        self.names, self.backwards = names, backwards

    @cached_property
    def _sizes(self) -> dict[str, int]:
        found = sql.register_sizes("name", self.names)
        return {each: found[each] for each in self.names if each in found}

    def __len__(self) -> int:
        return sum(self._sizes.values())

    def __getitem__(self, wanted: slice) -> list[Any]:
        start, stop, _step = wanted.indices(len(self))
        found: list[Any] = []
        for register, size in self._sizes.items():
            found += self._part(register, max(start, 0), min(stop, size), size)
            start, stop = start - size, stop - size
        return found

    def _part(self, register: str, start: int, stop: int, size: int) -> list[tuple[int, int]]:
        """Read from the nearer end."""
        if stop <= start:
            return []
        is_late = start > size - stop
        rows = Entry.objects.filter(register=register).order_by(*_ORDER).values_list("thema_id", "position")
        rows = rows.reverse() if is_late != self.backwards else rows
        return list(rows[size - stop : size - start])[::-1] if is_late else list(rows[start:stop])


class Ids(Entries):
    """Reads registers as Thema ids alone."""

    def __getitem__(self, wanted: slice) -> list[int]:
        return [pk for pk, _position in super().__getitem__(wanted)]

    def __iter__(self) -> Iterator[int]:
        return iter(self[:])

    def around(self, pk: int, each_side: int) -> list[int]:
        """Gives the Thema with its neighbours, or nothing if it is not in the register."""
        # Filtered here, or the database might choose the register's index and read all of it.
        own = Entry.objects.filter(thema=pk).values_list("register", "key")
        for register, key in (each for each in own if each[0] in self.names):
            ids = Entry.objects.filter(register=register).order_by(*_ORDER).values_list("thema_id", flat=True)
            before = list(ids.filter(key__lt=key).reverse()[:each_side])[::-1]
            after = list(ids.filter(key__gte=key)[: each_side + 1])
            return before + (after if pk in after else [pk, *after])
        return []
