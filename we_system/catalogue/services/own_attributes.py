"""Defining a community's own attributes, and keeping every stored value true to its definition."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.base.errors import Conflict, InputError
from shared.base.rdf_terms import FRBRER, RDF, SCHEMA
from shared.base.sequences import distinct
from shared.changes.editing import Editor
from we_system.catalogue.models import Agent, Expression, OwnAttribute, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.services import attributes

OWNERS = {"work": Work, "expression": Expression, "agent": Agent}
# It becomes the name of an XML element, where "attribute" would be taken for an item of a list.
_NAME = re.compile(r"(?!attribute$)[A-Za-zぁ-ゖァ-ヺ一-鿿][-\wぁ-ゖァ-ヺー々一-鿿]*", re.ASCII)
# A dump is read back by these, so a value under one of them would pass for a record or a link.
_STRUCTURAL = {each.value for each in (RDF.type, FRBRER.P2001, FRBRER.P2003, SCHEMA.mainEntity)}


def save_attribute(editor: Editor, attribute: OwnAttribute | None, given: Mapping[str, Any]) -> OwnAttribute:
    attribute = attributes.save(editor, OwnAttribute, attribute, given)
    try:
        listed = distinct(
            OwnAttribute(kind=attribute.kind).of_kind.checked(each) for each in attribute.values
        )
    except InputError as error:
        raise InputError(error, field="values") from error
    editor.update(attribute, {"values": listed})
    return attribute


def _rows(kind: str) -> Any:
    return OWNERS[kind].declared.links[FIELD].table.filter(owner__status="active")


def use_count(attribute: OwnAttribute) -> int:
    return _rows(attribute.entity).filter(target=attribute).values("owner_id").distinct().count()


def verify_definitions(ids: Collection[int]) -> None:
    for attribute in OwnAttribute.objects.active().filter(pk__in=ids):
        if not _NAME.fullmatch(attribute.name):
            message = _("A short name begins with a letter, and has only letters, digits, “_” and “-”.")
            raise InputError(message, field="name")
        if attribute.property in _STRUCTURAL:
            raise InputError(_("The catalogue needs this property for its own structure."), field="property")
        if OwnAttribute.objects.active().filter(name=attribute.name, entity=attribute.entity).count() > 1:
            raise Conflict(
                _("There is already an attribute “%(name)s”.") % {"name": attribute.name}, field="name"
            )
        for kind in OWNERS:
            _verify_rows(kind, attribute, _rows(kind).filter(target=attribute))


def verify_values(kind: str, owner_ids: Collection[int]) -> None:
    """An undo may bring back a value that the definition has since ruled out."""
    for attribute in OwnAttribute.objects.active() if owner_ids else ():
        for batch in batches(owner_ids):
            _verify_rows(kind, attribute, _rows(kind).filter(target=attribute, owner_id__in=batch))


def _verify_rows(kind: str, attribute: OwnAttribute, rows: Any) -> None:
    for value in rows.order_by().values_list("value", flat=True).distinct():
        if kind != attribute.entity or not _allows(attribute, value):
            names = {"title": rows.filter(value=value).first().owner, "label": attribute, "value": value}
            raise Conflict(
                _("“%(title)s” has “%(value)s” as its “%(label)s”, which would not be allowed.") % names
            )
    several = rows.order_by().values_list("owner_id").annotate(count=Count("pk")).filter(count__gt=1)
    for owner_id, _count in () if attribute.repeatable else several[:1]:
        names = {"title": OWNERS[kind].objects.get(pk=owner_id), "label": attribute}
        raise Conflict(
            _("“%(title)s” would have several values for “%(label)s”, which takes only one.") % names
        )


def _allows(attribute: OwnAttribute, value: str) -> bool:
    try:
        return bool(attribute.declaration.checked(value) == value)
    except InputError:
        return False
