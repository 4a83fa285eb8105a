"""The shapes that an attribute takes in RDF. A bare predicate in a declaration stands for a Property."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from pyoxigraph import Literal, NamedNode, Triple

from shared.base.rdf_terms import RDF, RDFS, literal
from shared.base.vocabulary import language_tag


class Value(Protocol):
    """What a term needs of an RDF value in order to read it."""

    @property
    def text(self) -> str: ...

    @property
    def language(self) -> str: ...


About = Mapping[str, Sequence[Value]]  # what a graph says of one subject, by predicate
Describe = Callable[[str], About]
Node = Callable[[Any], Literal | NamedNode]


def part(owner: NamedNode, name: str) -> NamedNode:
    """A name for what would be a blank node, which could not be streamed in batches."""
    return NamedNode(f"{owner.value}#{name}")


class Term:
    """Writes an attribute's value as triples, and reads it back."""

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        raise NotImplementedError

    def read(self, about: About, describe: Describe) -> list[Any]:
        """The items that `write` was given. Only a term that is used in dumps needs it."""
        raise NotImplementedError


@dataclass
class Property(Term):
    """Writes a value with one predicate."""

    predicate: NamedNode

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        return [Triple(this, self.predicate, node(item)) for item in items]

    def read(self, about: About, describe: Describe) -> list[Any]:
        return [value.text for value in about.get(self.predicate.value, ())]


@dataclass
class InLanguage(Term):
    """Writes a value with one predicate and a fixed language tag."""

    predicate: NamedNode
    tag: str

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        return [Triple(this, self.predicate, literal(item, self.tag)) for item in items]

    def read(self, about: About, describe: Describe) -> list[Any]:
        return [value.text for value in about.get(self.predicate.value, ()) if value.language == self.tag]


@dataclass
class LanguageOf(Term):
    """A language, given as the tag on another attribute's text."""

    attribute: str
    predicate: NamedNode

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        text = getattr(record, self.attribute)
        return [Triple(this, self.predicate, literal(text, language_tag(code))) for code in items]

    def read(self, about: About, describe: Describe) -> list[Any]:
        return [value.language for value in about.get(self.predicate.value, ())]


@dataclass
class DependingOn(Term):
    """A property that is chosen by another attribute's value."""

    attribute: str
    predicates: Mapping[str, NamedNode]

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        return Property(self.predicates[getattr(record, self.attribute)]).write(this, items, node, record)

    def read(self, about: About, describe: Describe) -> list[Any]:
        return [value.text for each in self.predicates.values() for value in about.get(each.value, ())]


@dataclass
class Coded(Term):
    """Each value stands for an IRI."""

    predicate: NamedNode
    iris: Mapping[str, NamedNode]

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        return [Triple(this, self.predicate, self.iris[item]) for item in items]

    def read(self, about: About, describe: Describe) -> list[Any]:
        said = {value.text for value in about.get(self.predicate.value, ())}
        return [item for item, iri in self.iris.items() if iri.value in said]


@dataclass
class Prefixed(Term):
    """Each value is the end of an IRI."""

    predicate: NamedNode
    prefix: str

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        return [Triple(this, self.predicate, NamedNode(self.prefix + item)) for item in items]


@dataclass
class Labelled(Term):
    """A resource of its own that has the value as its label, as BIBFRAME has them."""

    predicate: NamedNode
    node_class: NamedNode
    fragment: str

    def write(self, this: NamedNode, items: Sequence[Any], node: Node, record: Any) -> Iterable[Triple]:
        for number, item in enumerate(items):
            resource = part(this, f"{self.fragment}-{number + 1}" if number else self.fragment)
            yield Triple(this, self.predicate, resource)
            yield Triple(resource, RDF.type, self.node_class)
            yield Triple(resource, RDFS.label, node(item))
