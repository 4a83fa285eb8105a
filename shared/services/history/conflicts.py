"""What an edit form does when someone else has saved the same record since it was opened."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from django import forms

from shared.base.errors import Stale
from shared.changes.editing import Editor, editing
from shared.changes.models import Entity
from shared.changes.undo import Overwritten, taken_back
from shared.services.history import describing

_MOST_SHOWN = 10


class EditForm(forms.Form):
    """Remembers what its user saw. It is refused once after another's edit, which a second sending keeps."""

    seen_change = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=2**62)
    seen_values = forms.JSONField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, entity: Entity | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.entity = entity
        self.conflicts: list[describing.ChangeView] = []
        if entity:
            self.initial = {**self.initial, "seen_change": entity.last_change, "seen_values": self.initial}

    @property
    def status(self) -> int:
        return 409 if self.conflicts else 400 if self.errors else 200

    @property
    def seen(self) -> Mapping[str, Any]:
        values = self.cleaned_data.get("seen_values")
        return values if isinstance(values, dict) else {}

    def merged(self, entered: Mapping[str, Any]) -> dict[str, Any]:
        """Gives the values as they now stand, with the changes that this user has made to what they saw."""
        return {
            name: _merged(self.seen.get(name), value, self.initial.get(name))
            for name, value in entered.items()
        }

    @contextmanager
    def editing(self, user_name: str, action: str) -> Iterator[Editor]:
        """Opens a change, or raises Stale and notes the edits that came between."""
        since = self.cleaned_data["seen_change"] or 0
        try:
            with editing(user_name, action) as editor:
                if self.entity:
                    editor.require_unedited(self.entity, since)
                yield editor
        except Stale:
            if self.entity:
                self._acknowledge(self.entity, since)
            raise

    def _acknowledge(self, entity: Entity, since: int) -> None:
        entity.refresh_from_db()
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["seen_change"] = entity.last_change
        revisions = describing.revisions_of(entity).exclude(diff={}).filter(change__gt=since).order_by("pk")
        self.conflicts = [describing.describe(each.change, [each]) for each in revisions[:_MOST_SHOWN]]


def _merged(seen: Any, entered: Any, current: Any) -> Any:
    if type(seen) is not type(entered):
        return entered
    if entered == seen:
        return current
    with suppress(Overwritten):
        return taken_back(entered, seen, current)
    return entered
