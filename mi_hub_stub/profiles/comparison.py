"""How two profiles differ, and whether every record that is valid under one is valid under the other."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.constraints import Constraint
from mi_hub_stub.profiles.model import IRI, RESOURCE, Profile, Shape, Statement
from mi_hub_stub.profiles.validation import value_problems

# Tried as counter-examples, with the values that either profile lists.
_SAMPLES = (
    *("x", "本", "0", "1", "-1", "99999", "2010", "2010.6", "2010-06-01", "甲, 乙, 丙著", "x" * 5000),
    *("978-4-496-04682-7", "0-486-26689-3", "0385-4000", "979-0-2600-0043-8", "http://example.org/x"),
)
_TOO_FEW = translated("having {n} is no longer enough")
_ABSENT = translated("may be missing, and becomes required")
_PRESENT = translated("may be present, and is no longer used")
_TOO_MANY = translated("having {n} is no longer allowed")
_VALUE = translated("a value such as “{value}” is no longer allowed")
_UNDECIDED = translated("the constraints differ in a way that cannot be decided")


@dataclass
class Difference:
    """One rule in which two profiles differ."""

    label: Words
    rule: str
    one: Statement | None
    other: Statement | None


@dataclass
class Obstacle:
    """A reason why a record that is valid under one profile may be invalid under the other."""

    statement: Statement
    reason: Words
    is_certain: bool = True


def differences(one: Profile, other: Profile) -> list[Difference]:
    return list(_differences(one.root, other.root))


def _by_slot(shape: Shape | None) -> dict[str, Statement]:
    return {statement.slot: statement for statement in shape.statements} if shape else {}


def _differences(one: Shape | None, other: Shape | None) -> Iterator[Difference]:
    def demands(statement: Statement | None) -> object:
        return statement and (
            statement.obligation,
            statement.occurs,
            statement.kind,
            set(map(_bare, statement.constraints)),
        )

    ours, theirs = _by_slot(one), _by_slot(other)
    for slot, named in (theirs | ours if len(theirs) > len(ours) else ours | theirs).items():
        a, b = ours.get(slot), theirs.get(slot)
        if demands(a) != demands(b):
            yield Difference(named.label, named.rule, a, b)
        if not any(side and side.most == 0 for side in (a, b)):
            yield from _differences(a.shape if a else None, b.shape if b else None)


def obstacles(source: Profile, target: Profile) -> list[Obstacle]:
    """Why a record that is valid under `source` may fail `target`. None means that it never can."""
    return list(_obstacles(source.root, target.root))


def _obstacles(source: Shape | None, target: Shape) -> Iterator[Obstacle]:
    allowed = _by_slot(source)
    for wanted in target.statements:
        # What a profile does not mention, it lets be.
        given = allowed.get(wanted.slot) or Statement(wanted.key, wanted.label, kind=wanted.kind)
        if given.least < wanted.least:
            yield Obstacle(wanted, _TOO_FEW.fill(n=given.least) if given.least else _ABSENT)
        if wanted.most is not None and (given.most is None or given.most > wanted.most):
            yield Obstacle(wanted, _TOO_MANY.fill(n=wanted.most + 1) if wanted.most else _PRESENT)
        if given.most != 0 and wanted.most != 0:
            yield from _value_obstacles(given, wanted)
            yield from _obstacles(given.shape, wanted.shape) if wanted.shape else ()


def _value_obstacles(given: Statement, wanted: Statement) -> Iterator[Obstacle]:
    is_same_kind = wanted.kind in ("", given.kind) or (given.kind, wanted.kind) == (IRI, RESOURCE)
    pairs = list(product(given.constraints, wanted.constraints))
    if is_same_kind and {b for a, b in pairs if _implies(a, b)} == set(wanted.constraints):
        return
    lists = [one.argument for one in given.constraints if one.kind == "picklist"]
    for value in lists[0] if lists else _SAMPLES:
        if not any(value_problems(given, value)) and any(value_problems(wanted, value)):
            yield Obstacle(wanted, _VALUE.fill(value=value[:40]))
            return
    if not lists:  # else every possible value has been tried
        yield Obstacle(wanted, _UNDECIDED, is_certain=False)


def _bare(constraint: Constraint) -> tuple[str, object]:
    return constraint.kind, constraint.argument


def _implies(one: Constraint, other: Constraint) -> bool:
    if one.kind != other.kind:
        return False
    if one.kind.startswith(("min", "max")):
        return (
            one.argument >= other.argument if one.kind.startswith("min") else one.argument <= other.argument
        )
    return (
        set(one.argument) <= set(other.argument)
        if isinstance(one.argument, tuple)
        else _bare(one) == _bare(other)
    )
