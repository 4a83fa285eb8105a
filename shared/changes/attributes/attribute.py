"""What a declaration says, and what every kind of attribute can do."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

from django.db import models
from django.utils.translation import gettext as _
from pyoxigraph import Literal, NamedNode

from shared.base.errors import InputError
from shared.base.labels import Label
from shared.base.limits import MAX_ITEMS, MAX_TEXT
from shared.base.sequences import distinct
from shared.base.text import without_controls
from shared.changes.attributes.terms import Term

T = TypeVar("T")


class Merge(Enum):
    """What becomes of an attribute when two entities are merged."""

    FILL = "fill"  # the survivor takes the other's value if it has none, and a list takes the other's items
    KEEP = "keep"  # the survivor's value stands, even if it is empty


class Shown(NamedTuple):
    """One value, as a page puts it."""

    text: str
    href: str = ""
    aside: str = ""


@dataclass(eq=False)
class Attribute(Generic[T]):
    """Stands in a model's body, and leaves an ordinary column there. Its subclasses are the kinds."""

    label: Label
    _: KW_ONLY
    help: Label = ""
    required: bool = False
    limit: int = MAX_TEXT  # characters in one value
    merge: Merge = Merge.FILL
    rdf: Term | NamedNode | None = None  # in dumps and replies. A dump is read back by the same term
    lrm: Term | NamedNode | None = None
    bibframe: Term | NamedNode | None = None
    schema_org: str = ""
    copied: bool = True  # with a peer's record
    inherited: bool = False  # by a record that is split off
    searched: bool = False
    facet: bool = False
    name: str = ""  # the model sets it

    several: ClassVar[bool] = False

    if TYPE_CHECKING:

        def __get__(self, entity: object, model: object = None) -> T: ...

    def contribute_to_class(self, model: Any, name: str) -> None:
        self.name = name
        model.declared = model.declared.with_attribute(self)
        self.store(model)

    def store(self, model: Any) -> None:
        model.add_to_class(self.name, self.column())

    def column(self) -> "models.Field[Any, Any]":
        return models.JSONField(default=list) if self.several else models.TextField(blank=not self.required)

    def items(self, value: Any) -> Sequence[Any]:
        return value if self.several else [value] if value else []

    def of_items(self, items: Iterable[Any]) -> Any:
        found = distinct(filter(None, items))
        return found if self.several else next(iter(found), "")

    def checked_item(self, item: Any) -> Any:
        return without_controls(item).strip()

    def checked(self, value: Any) -> Any:
        """The value as it is stored, or InputError."""
        stored = self.of_items(map(self.checked_item, self.items(value)))
        if self.required and not stored:
            raise self.refusal(_("This cannot be empty."))
        return stored

    def salvaged(self, said: Sequence[Any]) -> Any:
        """Gives as much as can be stored of what another system says."""
        items = []
        for item in said[:MAX_ITEMS]:
            with suppress(InputError):
                if isinstance(item, str | int | float):
                    items.append(self.checked_item(str(item)[: self.limit]))
        return self.of_items(items)

    def refusal(self, message: str, **names: object) -> InputError:
        return InputError(message % names if names else message, field=self.name)

    def absorbed(self, own: Any, given: Any) -> Any:
        """The survivor's value after a merge."""
        return distinct([*own, *given]) if self.several else own or given

    def shown(self, item: Any) -> Shown:
        return Shown(str(item))

    def node(self, item: Any) -> Literal | NamedNode:
        return Literal(item)
