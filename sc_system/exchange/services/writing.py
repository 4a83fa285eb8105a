"""Where an import puts what it has worked out."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence

from sc_system.mappings.services import suggestions
from sc_system.themata.models import Scheme, Thema
from sc_system.themata.queries import addresses
from shared.changes.editing import Editor
from shared.changes.models import Change
from shared.changes.types import State


class Writer(ABC):
    """Stores the Themata of one job, as one change."""

    change: Change  # saved only if something was written

    @abstractmethod
    def new_ids(self, count: int) -> range:
        """Reserves ids for all of the import's new Themata, which it creates in this order."""

    @abstractmethod
    def create_scheme(self, state: State) -> Scheme: ...

    @abstractmethod
    def update_scheme(self, scheme: Scheme, values: State) -> None: ...

    @abstractmethod
    def create_themata(self, scheme: Scheme, rows: list[State], names: Sequence[str]) -> None:
        """Each gets an address from its name."""

    @abstractmethod
    def update_themata(self, values: Mapping[int, State]) -> None: ...

    @abstractmethod
    def reject(self, thema_id: int, url: str) -> None:
        """The two are never to be suggested as a mapping."""

    def ids_by_url(self, urls: Collection[str]) -> dict[str, int]:
        """Finds Themata by URL, including those that this import has created."""
        return addresses.ids_by_url(urls)

    def _addressed(self, scheme: Scheme, rows: list[State], names: Sequence[str]) -> list[State]:
        for row, address in zip(rows, addresses.free_addresses(scheme, names), strict=True):
            row["address"] = address
        return rows


class DirectWriter(Writer):
    """Writes a small job in one transaction."""

    def __init__(self, editor: Editor) -> None:
        self.editor, self.change = editor, editor.change

    def new_ids(self, count: int) -> range:
        first = next(addresses.new_ids())
        return range(first, first + count)

    def create_scheme(self, state: State) -> Scheme:
        return self.editor.create(Scheme, state)

    def update_scheme(self, scheme: Scheme, values: State) -> None:
        self.editor.update(scheme, values)

    def create_themata(self, scheme: Scheme, rows: list[State], names: Sequence[str]) -> None:
        self.editor.insert(Thema, self._addressed(scheme, rows, names))

    def update_themata(self, values: Mapping[int, State]) -> None:
        self.editor.update_many(Thema, values)

    def reject(self, thema_id: int, url: str) -> None:
        suggestions.reject(thema_id, url)
