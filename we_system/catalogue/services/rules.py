"""What must hold after every change, whether it is an edit, a merge or an undo."""

from collections.abc import Collection, Mapping

from django.db.models import F
from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.base.errors import Conflict
from shared.changes.models import Entity
from shared.changes.types import Diff
from we_system.catalogue.models import Work
from we_system.catalogue.models.relation_types import LABELS, family
from we_system.catalogue.queries.sql import edges


def refuse_cycles(model: type[Entity], diffs: Mapping[int, Diff]) -> None:
    kind = str(model._meta.model_name)
    changed = [pk for pk, diff in diffs.items() if not diff or diff.keys() & {"relations", "status"}]
    for start, relation_type in sorted({(pk, name) for pk, name, _target in edges(kind, changed)}):
        reached: set[int] = set()
        frontier = {start}
        while frontier:
            frontier = {
                to for _pk, name, to in edges(kind, frontier) if name in family(relation_type)
            } - reached
            reached |= frontier
            if start in frontier:
                names = {"title": model.objects.get(pk=start), "relation": LABELS[relation_type]}
                message = _(
                    "That would make a cycle: “%(relation)s” would lead from “%(title)s” back to itself."
                )
                raise Conflict(message % names, field="relations")


def refuse_foreign_representatives(work_ids: Collection[int]) -> None:
    for batch in batches(work_ids):
        chosen = Work.objects.active().filter(pk__in=batch, representative_expression__isnull=False)
        if work := chosen.exclude(representative_expression__work=F("pk")).first():
            message = _("The representative Expression of “%(title)s” must be one of its own.")
            raise Conflict(message % {"title": work}, field="representative_expression")
