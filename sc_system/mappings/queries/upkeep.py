"""The lists by which the keeper of a scheme sees what has happened to it, and how it is used."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext, pgettext_lazy

from sc_system.mappings.models import Survey, Usage
from sc_system.themata.models import Entry, Scheme, Thema, register_names
from sc_system.themata.queries import hierarchy, registers
from shared.base.errors import NotFound
from shared.changes.models import Change, Revision

NEW, CHANGED, WITHDRAWN, WITHDRAWN_IN_USE, UNUSED = (
    "new",
    "changed",
    "withdrawn",
    "withdrawn-in-use",
    "unused",
)
LISTS = {
    NEW: pgettext_lazy("a list of Themata", "New"),
    CHANGED: pgettext_lazy("a list of Themata", "Changed"),
    WITHDRAWN: pgettext_lazy("a list of Themata", "Withdrawn"),
    WITHDRAWN_IN_USE: pgettext_lazy("a list of Themata", "Withdrawn but still used"),
    UNUSED: pgettext_lazy("a list of Themata", "Unused"),
}
BY_USE = (WITHDRAWN_IN_USE, UNUSED)


@dataclass
class Line:
    """One Thema of an upkeep list."""

    thema: Thema
    date: datetime | None  # when it was made, in the list of new ones, and else when it was last changed
    works: int | None  # None until they have been counted


def last_count() -> Survey | None:
    return Survey.objects.filter(has_usage=True).order_by("pk").last()


def ids(scheme: Scheme, name: str) -> Any:
    """They can be counted and sliced. The lists by use are empty until the Works have been counted."""
    if name not in LISTS:
        raise NotFound(gettext("The lists are: %(names)s") % {"names": ", ".join(LISTS)})
    if name not in BY_USE:
        kind = {
            NEW: register_names.ALL,
            CHANGED: register_names.CHANGED,
            WITHDRAWN: register_names.WITHDRAWN,
        }[name]
        return registers.Ids(register_names.name(kind, scheme.pk), backwards=name != WITHDRAWN)
    if last_count() is None:
        return []
    if name == UNUSED:
        return _Unused(scheme)
    withdrawn = Entry.objects.filter(
        register=register_names.name(register_names.WITHDRAWN, scheme.pk)
    ).values("thema")
    return Usage.objects.filter(thema__in=withdrawn).order_by("-works", "pk").values_list("pk", flat=True)


class _Unused:
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme

    def __len__(self) -> int:
        every, withdrawn = (
            len(registers.Ids(register_names.name(kind, self.scheme.pk)))
            for kind in (register_names.ALL, register_names.WITHDRAWN)
        )
        # Asked from the side of the Themata in use, which are the fewer.
        in_force = Thema.objects.active().filter(pk=OuterRef("pk"), scheme=self.scheme, withdrawn=False)
        return every - withdrawn - Usage.objects.filter(Exists(in_force)).count()

    def __getitem__(self, wanted: slice) -> list[int]:
        every = Entry.objects.filter(register=register_names.name(register_names.ALL, self.scheme.pk))
        unused = every.filter(thema__withdrawn=False, thema__usage=None).order_by("key", "thema_id")
        return list(unused.values_list("thema_id", flat=True)[wanted])


def lines(name: str, thema_ids: Sequence[int]) -> list[Line]:
    activities = [Revision.CREATE] if name == NEW else [Revision.CREATE, Revision.UPDATE]
    revisions = Revision.objects.filter(kind="thema", entity_id__in=thema_ids, activity__in=activities)
    changes = dict(sorted(revisions.values_list("entity_id", "change_id")))
    dates = dict(Change.objects.filter(pk__in=set(changes.values())).values_list("pk", "made_at"))
    works = dict(Usage.objects.filter(pk__in=thema_ids).values_list("pk", "works"))
    none = 0 if last_count() else None
    return [
        Line(thema, dates.get(changes.get(thema.pk, 0)), works.get(thema.pk, none))
        for thema in hierarchy.listed(thema_ids)
    ]
