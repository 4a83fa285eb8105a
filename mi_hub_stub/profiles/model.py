"""An application profile, whatever it was read from: shapes, and the statements that each allows."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pyoxigraph import Literal, NamedNode

from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.chapters import chapters, slot_of
from mi_hub_stub.profiles.constraints import ANY_TAG, NO_TAG, Constraint
from shared.base.rdf_terms import XSD, is_iri, literal

LITERAL, RESOURCE, IRI = "literal", "resource", "iri"
REQUIRED = translated("required")
IF_APPLICABLE = translated("if applicable")
MAY_BE_ADDED = translated("may be added")
NOT_USED = translated("not used")


@dataclass(frozen=True)
class Statement:
    """What a profile says of one property: how often it may occur, and which values it may have."""

    key: str  # the name of a term, or an IRI
    label: Words
    rule: str = ""
    least: int = 0
    most: int | None = None
    kind: str = ""  # of its values: LITERAL, RESOURCE, IRI, or any
    shape: "Shape | None" = None
    constraints: tuple[Constraint, ...] = ()
    recorded: bool = True  # false for what is allowed, but beyond the profile's level
    own_reading: bool = False
    note: Words = Words()  # noqa: RUF009 (it is immutable)

    @cached_property
    def slot(self) -> str:
        return slot_of(self.key)

    @property
    def obligation(self) -> Words:
        if self.least or self.most == 0:
            return REQUIRED if self.least else NOT_USED
        return IF_APPLICABLE if self.recorded else MAY_BE_ADDED

    @property
    def occurs(self) -> str:
        return str(self.least) if self.least == self.most else f"{self.least}..{self.most or '*'}"

    def term_for(self, text: str) -> Literal | NamedNode:
        """Catalogues and forms give bare text, which is taken as the kind of value that is wanted."""
        if self.kind in (IRI, RESOURCE) and is_iri(text):
            return NamedNode(text)
        wanted = {constraint.kind: constraint.argument for constraint in self.constraints}
        if (tag := wanted.get("languageTag", [NO_TAG])[0]) != NO_TAG:
            return literal(text, "und" if tag == ANY_TAG else tag)
        if wanted.get("datatype", "").endswith("#langString"):
            return literal(text, "und")
        if "datatype" in wanted:
            return Literal(text, datatype=NamedNode(wanted["datatype"]))
        is_number = wanted.keys() & {"minInclusive", "maxInclusive"}
        return Literal(text, datatype=XSD.decimal) if is_number else Literal(text)


@dataclass(frozen=True)
class Shape:
    """The statements that apply to one class of resource."""

    id: str
    label: Words
    class_key: str  # the name of one of our classes, an IRI, or nothing
    statements: tuple[Statement, ...]

    def walk(self) -> Iterator["Shape"]:
        yield self
        for statement in self.statements:
            yield from statement.shape.walk() if statement.shape else ()


@dataclass(frozen=True)
class Profile:
    """An application profile, which is a tree of shapes."""

    name: str
    label: Words
    root: Shape
    notes: tuple[Words, ...] = ()

    @property
    def shapes(self) -> list[Shape]:
        return list({shape.id: shape for shape in self.root.walk()}.values())

    @property
    def target_classes(self) -> list[str]:
        """Gives the RDF classes whose members it checks. With none, it checks what has its properties."""
        ours = [chapter.class_name for chapter in chapters().values()]
        return ours if self.root.class_key in ours else list(filter(None, [self.root.class_key]))
