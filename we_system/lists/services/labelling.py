"""Gives many Works one value of an own attribute."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from shared.base.database import values_among
from shared.base.errors import InputError
from shared.changes.editing import Editor
from shared.changes.undo import through_merges
from we_system.catalogue.models import OwnAttribute, Work
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of
from we_system.catalogue.services.attributes import checked_own_values, with_own_values
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.own_attributes import save_attribute

_NAME = "list"


class Labelled(NamedTuple):
    """The value as it is stored, and what became of the Works."""

    value: str
    work_ids: list[int]  # those that have it now
    occupied: list[int]  # those that keep another value, since the attribute takes only one


def suitable_attributes() -> list[OwnAttribute]:
    """Those that take several values come first, since a book may be on many lists."""
    found = (each for each in own_attributes_of(Work) if each.kind in ("text", "number"))
    return sorted(found, key=lambda each: not takes_any_list(each))


def takes_any_list(attribute: OwnAttribute) -> bool:
    return bool(attribute.repeatable) and attribute.kind == "text" and not attribute.values


def add_attribute_for_lists(editor: Editor) -> OwnAttribute:
    taken = {each.name for each in own_attributes_of(Work)}
    names = (_NAME, *(f"{_NAME}{number}" for number in range(2, len(taken) + 2)))
    given = {
        "name": next(name for name in names if name not in taken),
        "label": _("Book list"),
        "label_en": "Book list",
        "label_ja": "ブックリスト",
        "entity": "work",
        "kind": "text",
        "repeatable": True,
    }
    return save_attribute(editor, None, given)


def give_value(editor: Editor, attribute: OwnAttribute, value: str, work_ids: Iterable[int]) -> Labelled:
    """No value is taken away. A Work that has been merged stands for its survivor, and a deleted one is left out."""
    try:
        checked = checked_own_values(attribute, value)
    except InputError as error:
        raise InputError(error, field="value") from error
    if not checked:
        raise InputError(_("This cannot be empty."), field="value")
    states, done, changed = WORK.read(living(work_ids).values()), Labelled(checked[0], [], []), {}
    for pk, state in states.items():
        present = [item["value"] for item in state[FIELD] if item["target_id"] == attribute.pk]
        is_occupied = present and done.value not in present and not attribute.repeatable
        (done.occupied if is_occupied else done.work_ids).append(pk)
        if not is_occupied and done.value not in present:
            changed[pk] = {FIELD: with_own_values(state[FIELD], attribute.pk, [*present, done.value])}
    editor.update_many(Work, changed, states)
    return done


def living(work_ids: Iterable[int]) -> dict[int, int]:
    """Gives the Work that each has become since it was found, unless it has been deleted."""
    survivor = through_merges()
    now = {pk: survivor(Work, pk) or pk for pk in work_ids}
    active = dict(values_among(Work.objects.active(), "pk", set(now.values()), "pk", "status"))
    return {pk: heir for pk, heir in now.items() if heir in active}
