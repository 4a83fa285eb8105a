"""What a system supplies to be reconciled against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Named:
    """A type, a property, or an entity that is the value of a property."""

    id: str
    name: str


@dataclass(frozen=True)
class Described:
    """An entity as the reconciliation API shows it."""

    id: str  # with the matcher's `identifier_space` before it, the entity's URL
    name: str
    description: str = ""
    types: Sequence[Named] = ()


@dataclass(frozen=True)
class Candidate:
    """An entity that may be what a query means, with its score."""

    entity: Described
    score: float  # from 0 to 100
    match: bool = False  # sure enough to be taken without a look
    features: Mapping[str, float | bool] = field(default_factory=dict)


@dataclass(frozen=True)
class Query:
    """One query of the reconciliation API."""

    text: str  # empty if there are only properties
    types: Sequence[str]
    limit: int
    # By property id. A value that was itself reconciled is given by its id, and then by its name.
    properties: Mapping[str, Sequence[str]]


Value = str | bool | int | float | Named


class Matcher:
    """The base class by which a system offers its entities for reconciliation."""

    schema_space: str  # the class of the entities

    @property
    def identifier_space(self) -> str:
        raise NotImplementedError

    def types(self) -> Sequence[Named]:
        raise NotImplementedError

    def properties(self) -> Sequence[Named]:
        """Gives the properties that refine a query, or that can be fetched for a reconciled column."""
        raise NotImplementedError

    def candidates(self, query: Query) -> Sequence[Candidate]:
        """Gives candidates in any order and number. They are sorted and cut to the limit afterwards."""
        raise NotImplementedError

    def suggest(self, prefix: str, start: int, stop: int) -> Sequence[Described]:
        raise NotImplementedError

    def describe(self, entity_id: str) -> Described | None:
        """Describes an entity, or gives None for a text that is not the id of one."""
        raise NotImplementedError

    def values(self, entity_ids: Sequence[str]) -> Mapping[str, Mapping[str, Sequence[Value]]]:
        """Gives values by entity id, then by property id. What is unknown is left out."""
        raise NotImplementedError
