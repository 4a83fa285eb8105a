"""Checks a description against a profile. A property that the profile does not mention is let be."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode

from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.constraints import Value
from mi_hub_stub.profiles.model import IRI, LITERAL, RESOURCE, Profile, Shape, Statement
from mi_hub_stub.profiles.nodes import Node

Position = tuple[tuple[str, int], ...]  # slot and index of each area on the way down
MISSING = translated("is required, and is missing")
_TOO_FEW = translated("needs at least {least}, and has {count}")
_TOO_MANY = translated("may occur {most} at most, and occurs {count} times")
_REPEATED = translated("is not repeatable, and occurs {count} times")
_NOT_USED = translated("is not used under this profile")
_BLANK = translated("is blank")
_BREAKS = translated("“{value}” does not meet this: {demand}")
_KINDS = {
    LITERAL: ((Literal,), translated("must be a literal")),
    RESOURCE: (
        (NamedNode, BlankNode),
        translated("must be a resource, not a literal"),
    ),
    IRI: ((NamedNode,), translated("must be an IRI")),
}


class Resource(dict[str, list[Any]]):
    """A node of an RDF graph. Its keys are the very properties that were used, not their slots."""

    def __init__(self, term: NamedNode | BlankNode) -> None:
        self.term = term


@dataclass(frozen=True)
class Violation:
    """One place at which a description breaks its profile."""

    position: Position
    statement: Statement
    problem: Words

    def say(self, language: str, *, with_key: bool = True) -> str:
        statement = self.statement
        name = statement.label.say(language)
        repeat = next((f" #{index + 1}" for _, index in self.position if index), "")
        rule = f" [NCR {statement.rule}]" if statement.rule else ""
        key = f" ({statement.key})" if with_key else ""
        return f"{name}{repeat}{key}{rule}: {self.problem.say(language)}"


def violations(description: Node, profile: Profile) -> list[Violation]:
    return list(_in_shape(description, profile.root, ()))


def _in_shape(node: Node, shape: Shape, position: Position) -> Iterator[Violation]:
    is_rdf = isinstance(node, Resource)
    for statement in shape.statements:
        values = node.get(statement.key if is_rdf else statement.slot, ())
        if not values:
            if statement.least:
                # An absent area is reported by the elements that it needs, which are what has to be typed.
                inside = statement.shape and list(
                    _in_shape({}, statement.shape, (*position, (statement.slot, 0)))
                )
                yield from inside or [Violation(position, statement, MISSING)]
            continue
        if problem := _count_problem(statement, len(values)):
            yield Violation(position, statement, problem)
        for index, value in enumerate(values if statement.most != 0 else ()):
            for problem in value_problems(statement, value):
                yield Violation(position, statement, problem)
            if statement.shape and not isinstance(value, Literal):
                inner = value if isinstance(value, dict) else {}
                yield from _in_shape(inner, statement.shape, (*position, (statement.slot, index)))


def _count_problem(statement: Statement, count: int) -> Words | None:
    if count < statement.least:
        return _TOO_FEW.fill(least=statement.least, count=count)
    if statement.most is None or count <= statement.most:
        return None
    if statement.most == 0:
        return (
            translated("{x} ({why})").fill(x=_NOT_USED, why=statement.note) if statement.note else _NOT_USED
        )
    return (_REPEATED if statement.most == 1 else _TOO_MANY).fill(most=statement.most, count=count)


def value_problems(statement: Statement, value: Any) -> Iterator[Words]:
    is_usual = (type(value), statement.kind) in ((str, LITERAL), (dict, RESOURCE))
    if is_usual and not statement.constraints:
        return
    term = _term(statement, value)
    if statement.kind and not isinstance(term, _KINDS[statement.kind][0]):
        yield _KINDS[statement.kind][1]
    elif statement.kind == LITERAL and not term.value.strip():
        yield _BLANK
    else:
        for constraint in statement.constraints:
            if not constraint.accepts(term):
                yield _BREAKS.fill(value=" ".join(term.value.split())[:80], demand=constraint.demand)


def _term(statement: Statement, value: Any) -> Value:
    if isinstance(value, str):
        return statement.term_for(value)
    if isinstance(value, dict):
        return value.term if isinstance(value, Resource) else BlankNode()
    return value
