"""All the attributes of one model, and what follows from them together."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple

from pyoxigraph import NamedNode, Triple

from shared.changes.attributes.attribute import Attribute, Merge
from shared.changes.attributes.kinds import Flag
from shared.changes.attributes.links import Links
from shared.changes.attributes.terms import About, Describe, Property, Term
from shared.changes.attributes.titles import Title, Titles
from shared.changes.models import Entity
from shared.changes.types import EntityType, State

VOCABULARIES = ("rdf", "lrm", "bibframe")


class Naming(NamedTuple):
    """The attributes that name an entity. They are its Nomens, and a merge makes its name a variant."""

    text: str
    reading: str = ""
    language: str = ""
    variants: str = ""


class Declared(dict[str, Attribute[Any]]):
    """A `record` below is anything with a Python attribute for each: a model instance, or a loaded view."""

    def __init__(self, naming: Naming, **attributes: Attribute[Any]) -> None:
        super().__init__(attributes)
        self.naming = naming

    def with_attribute(self, attribute: Attribute[Any]) -> "Declared":
        return Declared(self.naming, **self, **{attribute.name: attribute})

    @cached_property
    def links(self) -> dict[str, Links]:
        return {name: each for name, each in self.items() if isinstance(each, Links)}

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(name for name in self if name not in self.links)

    @cached_property
    def _values_of(self) -> Callable[[Any], tuple[Any, ...]]:
        return attrgetter(*self.columns, *self.links)

    @cached_property
    def _without_links(self) -> dict[str, Any]:
        return {name: value for links in self.links.values() for name, value in links.in_reply(()).items()}

    @cached_property
    def _flags(self) -> list[str]:
        return [name for name, each in self.items() if isinstance(each, Flag)]

    @cached_property
    def _terms(self) -> dict[str, list[tuple[Attribute[Any], Term]]]:
        return {
            vocabulary: [
                (each, term if isinstance(term, Term) else Property(term))
                for each in self.values()
                if (term := getattr(each, vocabulary))
            ]
            for vocabulary in VOCABULARIES
        }

    def having(self, option: str) -> list[Attribute[Any]]:
        return [each for each in self.values() if getattr(each, option)]

    def checked(self, given: Mapping[str, Any], *, is_new: bool = False) -> State:
        """Checks the values that are given. A new entity must be given the required ones."""
        wanted = (name for name in self.columns if name in given or (is_new and self[name].required))
        return {name: self[name].checked(given.get(name, "")) for name in wanted}

    def in_reply(self, record: Any) -> dict[str, Any]:
        """Most records have no links, and are spared the work for them."""
        values = self._values_of(record)
        reply = dict(zip(self.columns, values, strict=False), **self._without_links)
        for name in self._flags:
            reply[name] = bool(reply[name])  # SQLite gives 0 or 1
        for name, items in zip(self.links, values[len(self.columns) :], strict=True):
            if items:
                reply |= self.links[name].in_reply(items)
        return reply

    def triples(self, this: NamedNode, record: Any, vocabulary: str = "rdf") -> list[Triple]:
        found: list[Triple] = []
        for attribute, term in self._terms[vocabulary]:
            if value := getattr(record, attribute.name):
                found += term.write(this, value if attribute.several else (value,), attribute.node, record)
        return found

    def read(self, about: About, describe: Describe) -> dict[str, Any]:
        """What `triples` was given, unchecked. Links come as URLs."""
        return {each.name: each.of_items(term.read(about, describe)) for each, term in self._terms["rdf"]}

    def names(self, values: Mapping[str, Any]) -> Iterator[Title]:
        """The preferred name, which an Expression may leave empty, and then the variants."""
        text, reading, language, variants = (values.get(name, "") for name in self.naming)
        yield {"text": text, "language": language, "reading": reading}
        for each in variants:
            yield each if isinstance(each, dict) else {"text": each, "language": "", "reading": ""}

    def contribution(self, state: State) -> State:
        """What an entity offers the survivor of a merge."""
        given = {
            name: state[name]
            for name, each in self.items()
            if each.merge is Merge.FILL and name not in self.naming
        }
        if variants := self.naming.variants:
            are_titles = isinstance(self[variants], Titles)
            given[variants] = [each if are_titles else each["text"] for each in self.names(state)]
        return given

    def absorbed(self, survivor: State, name: str, given: Any) -> Any:
        """The survivor's value once it has taken what it was offered."""
        if name == self.naming.variants:
            own = survivor[self.naming.text]
            given = [each for each in given if (each["text"] if isinstance(each, dict) else each) != own]
        return self[name].absorbed(survivor[name], given)


class Described(Entity):
    """An entity with declared attributes. Its body sets `declared = Declared(Naming(...))` and then lists them."""

    declared: ClassVar[Declared]

    class Meta:
        abstract = True


class DescribedType(EntityType):
    """Tracks and labels its model's attributes, beside the `fields` and `lists` that a subclass names."""

    model: ClassVar[type[Described]]
    fields: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        if "model" in vars(cls):
            declared = cls.model.declared
            cls.fields = (*declared.columns, *cls.fields)
            cls.lists = {**cls.lists, **{name: each.rows for name, each in declared.links.items()}}
            cls.field_labels = {**{name: each.label for name, each in declared.items()}, **cls.field_labels}

    def show(self, field: str, value: Any) -> str:
        attribute = self.model.declared.get(field)
        if attribute is None or isinstance(attribute, Titles):
            return super().show(field, value)
        return attribute.shown(value).text
