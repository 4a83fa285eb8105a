"""Changes, put for people to read."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from shared.changes.models import Change, Entity, Revision
from shared.changes.registry import registry
from shared.changes.types import EntityType

ACTIONS = {
    "create": _("Created"),
    "edit": _("Edited"),
    "delete": _("Deleted"),
    "import": _("Imported"),
    "undo": _("Undone"),
    "relocate": _("Moved to another address"),
}
ACTIVITIES = {
    Revision.CREATE: _("created"),
    Revision.UPDATE: _("edited"),
    Revision.DELETE: _("deleted"),
    Revision.MERGE: _("merged"),
    Revision.RESTORE: _("restored"),
}


@dataclass
class FieldChange:
    """What a revision removed from one field, and what it added."""

    label: object
    removed: list[str]
    added: list[str]


@dataclass
class RevisionView:
    """One revision, as the history shows it."""

    entity: Entity
    kind_label: object
    activity_label: object
    fields: list[FieldChange]


@dataclass
class ChangeView:
    """One change, as the history shows it."""

    change: Change
    action_label: object
    revisions: list[RevisionView]
    left_out: int
    undone_by: Change | None

    @property
    def is_for_administrators(self) -> bool:
        return is_for_administrators(self.change)


def is_for_administrators(change: Change) -> bool:
    """Says whether undoing the change would alter what only an administrator may."""
    kinds = [each.kind for each in registry().entity_types if each.is_for_administrators]
    return own_revisions(change).filter(kind__in=kinds).exists()


def visible_changes() -> QuerySet[Change]:
    return Change.objects.exclude(action=Change.REFRESH).select_related("undone_by").order_by("-pk")


def revisions_of(entity: Entity) -> QuerySet[Revision]:
    return Revision.objects.filter(kind=registry().type_of(type(entity)).kind, entity_id=entity.pk)


def own_revisions(change: Change) -> QuerySet[Revision]:
    return change.revisions.exclude(activity=Revision.TOUCH).order_by("pk")


class OwnRevisions:
    """They can be counted and sliced at any size, since a change logs them in one run of ids, before its touches."""

    def __init__(self, change: Change) -> None:
        self._all = own_revisions(change)
        ids = self._all.values_list("pk", flat=True)
        self._first, last = ids.first() or 0, ids.last() or 0
        self._count = last and last - self._first + 1

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, wanted: slice) -> list[Revision]:
        start, stop, _step = wanted.indices(len(self))
        return list(self._all.filter(pk__gte=self._first + start)[: stop - start])


def describe(change: Change, revisions: Iterable[Revision], left_out: int = 0) -> ChangeView:
    label = {**ACTIONS, **registry().actions}.get(change.action, change.action)
    views = [_describe_revision(revision) for revision in revisions]
    return ChangeView(change, label, views, left_out, getattr(change, "undone_by", None))


def summarise(change: Change, about: Entity | None = None, at_most: int = 4) -> ChangeView:
    """A few of the change's revisions. Of a large change, only what it did to `about`."""
    revisions = own_revisions(change)
    count = len(OwnRevisions(change))
    if about is not None and count > at_most:
        revisions = (revisions & revisions_of(about)) or revisions
    shown = list(revisions[:at_most])
    return describe(change, shown, count - len(shown))


def _describe_revision(revision: Revision) -> RevisionView:
    entity_type = registry().type_named(revision.kind)
    fields = [
        _describe_field(entity_type, name, *revision.diff[name])
        for name in entity_type.field_labels
        if name in revision.diff
    ]
    entity = entity_type.model.objects.get(pk=revision.entity_id)
    return RevisionView(entity, entity_type.label, ACTIVITIES[revision.activity], fields)


def _describe_field(entity_type: EntityType, name: str, before: Any, after: Any) -> FieldChange:
    old, new = (value if isinstance(value, list) else [value] for value in (before, after))
    removed = [item for item in old if item not in new]
    added = [item for item in new if item not in old]
    if not removed and not added:
        return FieldChange(entity_type.field_labels[name], [], [str(_("(new order)"))])
    removed_text, added_text = (
        [entity_type.show(name, item) for item in items[:20] if item not in (None, "")]
        for items in (removed, added)
    )
    return FieldChange(entity_type.field_labels[name], removed_text, added_text)
