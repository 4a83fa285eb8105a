"""What a search for Works can be narrowed by: declared attributes, a community's own, holders, Agents and subjects."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from shared.base.labels import Label
from shared.changes.attributes.attribute import Attribute
from shared.changes.attributes.links import Links
from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import Agent, Expression, OwnAttribute, ThemaLink, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.queries.copies import known_names, shown_name
from we_system.catalogue.queries.loading import View

_LONGEST_VALUE = 30  # short enough to be one token
_START_KEPT = 13  # of a longer value, beside its digest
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
    return f"{prefix}:{short_form(str(value))}"


def short_form(value: str) -> str:
    """A short form is its own short form, so a search may give either."""
    if len(value) <= _LONGEST_VALUE:
        return value
    return f"{value[:_START_KEPT]}…{hashlib.blake2b(value.encode(), digest_size=8).hexdigest()}"


def _in_full(rows: "QuerySet[Any]", column: str, value: str) -> str:
    if len(value) != _LONGEST_VALUE or value[_START_KEPT] != "…":
        return value
    alike = rows.filter(**{f"{column}__startswith": value[:_START_KEPT]}).order_by()
    return next(
        (each for each in alike.values_list(column, flat=True).iterator() if short_form(each) == value), value
    )


def _entity_labels(model: Any, values: Sequence[str]) -> dict[str, str]:
    ids = [int(value) for value in values if value.isascii() and value.isdecimal() and len(value) < 19]
    return {str(pk): getattr(each, "full_name", str(each)) for pk, each in model.objects.in_bulk(ids).items()}


def _value_labels(
    attribute: Attribute[Any], rows: "QuerySet[Any]", column: str, values: Sequence[str]
) -> dict[str, str]:
    return {value: attribute.shown(_in_full(rows, column, value)).text for value in values}


def _declared_facet(model: Any, attribute: Attribute[Any]) -> Facet:
    if isinstance(attribute, Links):
        labels = partial(_entity_labels, attribute.to)
    else:
        labels = partial(_value_labels, attribute, model.objects.all(), attribute.name)
    return Facet(attribute.name, attribute.label, labels, attribute.name)


def _own_facet(own: OwnAttribute) -> Facet:
    model = Work if own.entity == "work" else Expression
    rows = model.declared.links[FIELD].table.filter(target=own)
    return Facet(own.field, str(own), partial(_value_labels, own.of_kind, rows, "value"), f"own{own.pk}")


def _holder_labels(values: Sequence[str]) -> dict[str, str]:
    return {short_form(name): name for name in known_names()}


HELD_BY = Facet("held_by", _("Held by"), _holder_labels, "held_by")


def holder_keywords(name: str) -> list[str]:
    """The source with no name is indexed as such, so that the system can be renamed."""
    is_ours = short_form(name) == short_form(shown_name(""))
    return [HELD_BY.keyword(name), *[HELD_BY.keyword("")] * is_ours]


BUILT_IN = [
    HELD_BY,
    *(_declared_facet(model, each) for model, attributes in _DECLARED.items() for each in attributes),
    Facet("agent", _("People and bodies"), partial(_entity_labels, Agent), "agent"),
    Facet("subject", _("Subject"), partial(_entity_labels, ThemaLink), "subject"),
]


@cached_until_a_change
def _own_attributes() -> list[OwnAttribute]:
    return list(OwnAttribute.objects.active().exclude(entity="agent").order_by("pk"))


def own_facets() -> list[Facet]:
    return list(map(_own_facet, _own_attributes()))


def keywords_of(model: Any, view: View) -> Iterator[str]:
    for attribute in _DECLARED[model]:
        for item in attribute.items(getattr(view, attribute.name)):
            yield keyword(attribute.name, getattr(item, "pk", item))
    for own, value in getattr(view, FIELD):
        yield keyword(f"own{own.pk}", value)
