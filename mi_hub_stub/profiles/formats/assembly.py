"""Joins the flat lists of a DSP or a DCTAP into a profile."""

from dataclasses import dataclass, field, replace

from mi_hub_stub.profiles.bilingual import Words
from mi_hub_stub.profiles.chapters import all_terms
from mi_hub_stub.profiles.iris import local_name
from mi_hub_stub.profiles.model import LITERAL, RESOURCE, Profile, Shape, Statement
from shared.base.errors import InputError

MAX_DEPTH = 4
MAX_STATEMENTS = 2000  # counting a shape once for each place where it is used


@dataclass
class Draft:
    """A shape whose statements are still being collected."""

    id: str
    label: Words = field(default_factory=Words)
    class_key: str = ""
    # Each with its place in the file, and the id of its value's shape.
    statements: list[tuple[Statement, str, str]] = field(default_factory=list)


def assemble(name: str, drafts: dict[str, Draft], root_id: str = "") -> Profile:
    """The root is the one that is named, or else the first shape that no statement refers to."""
    if not any(draft.statements for draft in drafts.values()):
        raise InputError(f"{name}: it has no statement")
    used = {shape_id for draft in drafts.values() for _, _, shape_id in draft.statements}
    root_id = root_id or next((one for one in drafts if one not in used), next(iter(drafts)))
    count = 0

    def shape(draft: Draft, above: tuple[str, ...]) -> Shape:
        nonlocal count
        statements: dict[str, Statement] = {}
        for statement, place, shape_id in draft.statements:
            count += 1
            if count > MAX_STATEMENTS:
                raise InputError(f"{place}: a profile can have at most {MAX_STATEMENTS} statements")
            if fault := _fault(statement, shape_id, drafts, above):
                raise InputError(f"{place}: {fault}")
            if statement.slot in statements:
                raise InputError(f"{place}: this shape already has a statement about {statement.key}")
            if shape_id:
                inner = shape(drafts[shape_id], (*above, shape_id))
                statement = replace(statement, shape=inner, kind=statement.kind or RESOURCE)
            statements[statement.slot] = _named(statement)
        return Shape(
            draft.id, draft.label or Words.either(draft.id), draft.class_key, tuple(statements.values())
        )

    stem = name.rpartition(".")[0] or name
    return Profile(stem, Words.either(stem), shape(drafts[root_id], (root_id,)))


def _fault(statement: Statement, shape_id: str, drafts: dict[str, Draft], above: tuple[str, ...]) -> str:
    if statement.most is not None and statement.least > statement.most:
        return "its minimum is above its maximum"
    if shape_id and shape_id not in drafts:
        return f"there is no shape {shape_id!r}"
    if shape_id and statement.kind == LITERAL:
        return "a literal cannot have a shape"
    if shape_id in above or len(above) > MAX_DEPTH:
        return f"shapes may be nested {MAX_DEPTH} deep, and none within itself"
    return ""


def _named(statement: Statement) -> Statement:
    if term := all_terms().get(statement.key):
        label = term.label if not statement.label or statement.label.en in term.label else statement.label
        return replace(statement, label=label, rule=statement.rule or f"{term.chapter}.{term.rule}")
    return replace(statement, label=statement.label or Words.either(local_name(statement.key)))


def count(written: str, default: int | None) -> int | None:
    written = written.strip().lower()
    if written in ("infinity", "infinite", "unbounded", "*"):
        return None
    if written and not (written.isdecimal() and len(written) < 7):
        raise InputError(f"{written!r} is not a number of occurrences")
    return int(written) if written else default
