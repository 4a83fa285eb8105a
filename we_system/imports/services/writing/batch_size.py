"""How much an import writes in one change, since a cataloguer who saves meanwhile waits for it."""

from collections.abc import Iterable, Iterator
from itertools import islice

from we_system.imports.queries.history import cataloguers_are_at_work

MOST, FEWEST, FIRST_IN_COMPANY = 500, 20, 50
SECONDS_ALONE, SECONDS_IN_COMPANY = 0.8, 0.2  # for which a change should hold the write lock


class BatchSizer:
    """Sizes an import's batches by how long the last one held the write lock."""

    def __init__(self) -> None:
        self.size = min(MOST, FIRST_IN_COMPANY) if cataloguers_are_at_work() else MOST

    def note(self, seconds: float) -> None:
        """Notes for how long the last change held the lock."""
        wanted = SECONDS_IN_COMPANY if cataloguers_are_at_work() else SECONDS_ALONE
        # It grows slowly, since a change may have been quick only because it was the last of its kind.
        factor = wanted / max(seconds, wanted / 1.5)
        self.size = min(MOST, max(FEWEST, round(self.size * factor)))

    def batches(self, ids: Iterable[int]) -> Iterator[list[int]]:
        remaining = iter(ids)
        while batch := list(islice(remaining, self.size)):
            yield batch
