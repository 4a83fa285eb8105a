"""Gives Works and Expressions the values that a file has for a community's own attributes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.references import distinct
from shared.changes.types import State
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.services.attributes import with_own_values
from we_system.catalogue.services.entity_types import EXPRESSION, WORK
from we_system.imports.services.own_columns import OwnColumns


class OwnValueSource(NamedTuple):
    """A record's values for own attributes, beside its earlier ones."""

    record: Record
    before: Record | None  # what the source last said of the same text in the same Work
    ids: dict[str, int]  # of its Work and its Expression, by kind


def fill(editor: Editor, stated: Sequence[OwnValueSource], on_problem: Callable[[str], None]) -> None:
    """A value is replaced only by the row that gave it, so what a cataloguer entered stays."""
    columns = OwnColumns()  # an administrator may have changed one since the file was read
    for entity_type in (WORK, EXPRESSION):
        kind = entity_type.kind
        fields = [field for field, each in columns.attributes.items() if each.entity == kind]
        states = entity_type.read({each.ids[kind] for each in stated} if fields else ())
        for each in stated:
            for field in filter(each.record.attributes.__contains__, fields):
                _take(columns, field, each, states[each.ids[kind]], on_problem)
        editor.update_many(entity_type.model, {pk: {FIELD: state[FIELD]} for pk, state in states.items()})


def _values(columns: OwnColumns, field: str, record: Record | None) -> list[str]:
    with suppress(InputError):
        return columns.values(field, columns.cell(record, field)) if record else []
    return []


def _take(
    columns: OwnColumns, field: str, stated: OwnValueSource, state: State, on_problem: Callable[[str], None]
) -> None:
    attribute = columns.attributes[field]
    before, after = _values(columns, field, stated.before), _values(columns, field, stated.record)
    if before == after:
        return
    present = [item["value"] for item in state[FIELD] if item["target_id"] == attribute.pk]
    wanted = distinct([*(value for value in present if value in after or value not in before), *after])
    if len(wanted) > 1 and not attribute.repeatable:
        message = _("%(place)s: “%(label)s” is “%(ours)s” already, so “%(theirs)s” is not taken")
        on_problem(
            message
            % {"place": stated.record.place, "label": attribute, "ours": wanted[0], "theirs": wanted[1]}
        )
    elif wanted != present:
        state[FIELD] = with_own_values(state[FIELD], attribute.pk, wanted)
