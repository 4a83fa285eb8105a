"""Gives the volumes that an import has brought their wholes."""

from collections.abc import Iterable

from shared.biblio.grouping.wholes import Volumes, sets_of_volumes
from shared.changes.editing import Editor
from we_system.imports.services.planning.plan import Plan
from we_system.matching.services.wholes import add_parts, gather


def sets_to_gather(plan: Plan, new: set[int]) -> list[Volumes]:
    """Gives the sets that the `new` Works belong to. Call it once every Work has its id."""
    ids, grouper = plan.work_ids, plan.grouper
    works = (
        (pk, profile)
        for node, profile in enumerate(grouper.profiles if new else ())
        if (pk := ids.get(grouper.work_of(node)))
    )
    return [each for each in sets_of_volumes(works) if each.whole in new or not new.isdisjoint(each.parts)]


def gather_all(editor: Editor, sets: Iterable[Volumes], new: set[int]) -> None:
    for parts, whole, is_omnibus in sets:
        if is_omnibus and whole:
            add_parts(editor, whole, parts, new.intersection(parts))
        else:
            gather(editor, parts, whole, new.intersection(parts))
