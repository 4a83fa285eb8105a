"""What a search for Works can be narrowed by: declared attributes, a community's own, Agents and subjects."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from shared.base.labels import Label
from shared.changes.attributes.attribute import Attribute
from shared.changes.attributes.links import Links
from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import Agent, Expression, OwnAttribute, ThemaLink, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.queries.loading import View

_LONGEST_VALUE = 30  # enough to tell values apart, and short enough to be one token
_DECLARED = {model: model.declared.having("facet") for model in (Expression, Work)}


class Facet(NamedTuple):
    """One way of narrowing a search for Works."""

    parameter: str
    label: Label
    labels: Callable[[Sequence[str]], dict[str, str]]  # of values
    prefix: str  # of its keywords in the index

    def keyword(self, value: str) -> str:
        return keyword(self.prefix, value)


def keyword(prefix: str, value: object) -> str:
    return f"{prefix}:{str(value)[:_LONGEST_VALUE]}"


def _entity_labels(model: Any, values: Sequence[str]) -> dict[str, str]:
    ids = [int(value) for value in values if value.isascii() and value.isdecimal() and len(value) < 19]
    return {str(pk): getattr(each, "full_name", str(each)) for pk, each in model.objects.in_bulk(ids).items()}


def _value_labels(attribute: Attribute[Any], values: Sequence[str]) -> dict[str, str]:
    return {value: attribute.shown(value).text for value in values}


def _of(attribute: Attribute[Any], prefix: str = "") -> Facet:
    if isinstance(attribute, Links):
        return Facet(attribute.name, attribute.label, partial(_entity_labels, attribute.to), attribute.name)
    return Facet(attribute.name, attribute.label, partial(_value_labels, attribute), prefix or attribute.name)


BUILT_IN = [
    *(_of(attribute) for attributes in _DECLARED.values() for attribute in attributes),
    Facet("agent", _("People and bodies"), partial(_entity_labels, Agent), "agent"),
    Facet("subject", _("Subject"), partial(_entity_labels, ThemaLink), "subject"),
]


@cached_until_a_change
def _own_attributes() -> list[OwnAttribute]:
    return list(OwnAttribute.objects.active().exclude(entity="agent").order_by("pk"))


def own_facets() -> list[Facet]:
    return [_of(each.of_kind, f"own{each.pk}") for each in _own_attributes()]


def keywords_of(model: Any, view: View) -> Iterator[str]:
    for attribute in _DECLARED[model]:
        for item in attribute.items(getattr(view, attribute.name)):
            yield keyword(attribute.name, getattr(item, "pk", item))
    for own, value in getattr(view, FIELD):
        yield keyword(f"own{own.pk}", value)
