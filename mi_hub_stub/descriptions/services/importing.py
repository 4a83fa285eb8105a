"""Writing imported books. A person's edit, deletion or merge outlives a later import."""

from collections import Counter
from collections.abc import Sequence

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.services.books import Book
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.changes.types import State

ACTION = "import"
NEW, UPDATED, UNCHANGED, KEPT = "new", "updated", "unchanged", "kept as a cataloguer left them"


def import_books(books: Sequence[Book], note: str, *, dry_run: bool = False) -> Counter[str]:
    """One batch, as one change."""
    if dry_run:
        return _plan(books)[2]
    with editing("", ACTION, note=note) as editor:
        new, updates, outcomes = _plan(books)
        if new:
            editor.insert(Description, new)
        editor.update_many(Description, updates)
    return outcomes


def _plan(books: Sequence[Book]) -> tuple[list[State], dict[int, State], Counter[str]]:
    held = Description.objects.in_bulk([book.ncid for book in books], field_name="ncid")
    changes = Change.objects.filter(pk__in={description.last_change for description in held.values()})
    last_actions = {pk: actions for pk, *actions in changes.values_list("pk", "action", "undoes__action")}
    new, updates, outcomes = [], {}, Counter[str]()
    for book in books:
        old = held.get(book.ncid)
        state = book.state | {"status": Description.ACTIVE}
        if old is None:
            new.append(state | {"ncid": book.ncid})
            outcomes[NEW] += 1
        elif all(getattr(old, name) == value for name, value in state.items()):
            outcomes[UNCHANGED] += 1
        elif ACTION in last_actions[old.last_change]:
            updates[old.pk] = state
            outcomes[UPDATED] += 1
        else:
            outcomes[KEPT] += 1
    return new, updates, outcomes
