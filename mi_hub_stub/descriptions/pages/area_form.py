"""The areas of the description form: a tree of fields made from a profile, which needs no JavaScript.

A field's name is its path, such as `d-seriesArea-1-titleProperOfSeries-0`. "Add" sends the form back with
the path of what is to be repeated, and what is left empty is dropped.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count, takewhile
from typing import Any

from django.http import QueryDict

from mi_hub_stub.profiles.model import Shape, Statement
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.validation import Position, Violation
from shared.biblio.records.values import cleaned

ROOT = "d"


@dataclass
class Occurrence:
    """One value of a statement in the form, with the groups of fields below it."""

    name: str
    text: str = ""
    groups: list["Group"] = field(default_factory=list)  # for an area
    is_new: bool = False

    @property
    def open_groups(self) -> list["Group"]:
        return [group for group in self.groups if not group.is_folded]

    @property
    def folded_groups(self) -> list["Group"]:
        return [group for group in self.groups if group.is_folded]


@dataclass
class Group:
    """One statement, with a field or a set of fields for each of its values."""

    name: str
    statement: Statement
    label: str
    help: str
    errors: list[str]
    occurrences: list[Occurrence]
    is_folded: bool

    @property
    def can_repeat(self) -> bool:
        return self.statement.most is None or len(self.occurrences) < self.statement.most

    @property
    def choices(self) -> list[str]:
        listed = [
            item for one in self.statement.constraints if one.kind == "picklist" for item in one.argument
        ]
        held = (occurrence.text for occurrence in self.occurrences)
        return list(dict.fromkeys(["", *listed, *held])) if listed else []


def _name(prefix: str, slot: str) -> str:
    return f"{prefix}-{slot if slot.isalpha() else hashlib.blake2b(slot.encode(), digest_size=4).hexdigest()}"


def read(data: QueryDict, shape: Shape, before: Node, prefix: str = ROOT) -> Node:
    """What was typed, empty fields included. What the form has no field for is kept from `before`."""
    node = dict(before)
    for statement in shape.statements:
        name = _name(prefix, statement.slot)
        sent = list(takewhile(data.__contains__, (f"{name}-{index}" for index in count())))
        old = before.get(statement.slot, [])
        if inner := statement.shape:
            olds = [part if isinstance(part, dict) else {} for part in old] + [{}] * len(sent)
            node[statement.slot] = [
                read(data, inner, part, one) for one, part in zip(sent, olds, strict=False)
            ]
        else:
            parts = [part for part in old if isinstance(part, dict)]
            node[statement.slot] = [cleaned(str(data[one])) for one in sent] + parts
    return node


@dataclass
class Builder:
    """Builds the form's tree of fields from a profile and a description."""

    language: str
    added: str = ""  # the name of the group that is to get one more
    violations: Sequence[Violation] = ()

    def occurrence(self, node: Node, shape: Shape, name: str = ROOT, position: Position = ()) -> Occurrence:
        groups = (
            self._group(node.get(one.slot, []), one, _name(name, one.slot), position)
            for one in shape.statements
        )
        return Occurrence(name, groups=[group for group in groups if group.occurrences])

    def _group(self, values: list[Any], statement: Statement, name: str, position: Position) -> Group:
        inner = statement.shape
        held = [value for value in values if isinstance(value, dict) == bool(inner)]
        wanted = max(len(held), statement.least, int(statement.most != 0)) + (name == self.added)
        occurrences = [
            self.occurrence(value or {}, inner, f"{name}-{index}", (*position, (statement.slot, index)))
            if inner
            else Occurrence(f"{name}-{index}", value)
            for index, value in enumerate(held + [""] * (wanted - len(held)))
        ]
        if name == self.added:
            occurrences[-1].is_new = True
        errors = [
            one.problem.say(self.language)
            for one in self.violations
            if (one.position, one.statement.slot) == (position, statement.slot)
        ]
        remarks = [
            statement.note,
            *(one.demand for one in statement.constraints if one.kind != "languageTag"),
        ]
        is_in_use = any(map(_has_text, held)) or bool(errors) or self.added.startswith(name)
        return Group(
            name,
            statement,
            statement.label.say(self.language),
            " / ".join(words.say(self.language) for words in remarks if words),
            errors,
            occurrences,
            is_folded=not (statement.recorded or statement.least or is_in_use),
        )


def _has_text(value: Any) -> bool:
    return (
        any(_has_text(one) for part in value.values() for one in part)
        if isinstance(value, dict)
        else bool(value)
    )
