"""The form fields, and the facts on a page, that follow from declared attributes and a community's own."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from shared.changes.attributes import kinds
from shared.changes.attributes.attribute import Attribute, Shown
from shared.changes.attributes.declared import Described
from shared.changes.attributes.links import Links
from shared.changes.attributes.titles import Titles
from we_system.catalogue.models import OwnAttribute
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of
from we_system.catalogue.pages import fields
from we_system.catalogue.queries.loading import View
from we_system.catalogue.services.attributes import nested

_ONE_ON_EACH_LINE = _("One on each line.")


def form_field(attribute: Attribute[Any]) -> forms.Field:
    label = attribute.label
    options: dict[str, Any] = {"help_text": attribute.help, "required": attribute.required}
    if isinstance(attribute, Links):
        return fields.RowsField(
            label, fields.Column("target", _("Name"), suggest=attribute.to.collection, is_key=True)
        )
    if isinstance(attribute, Titles):
        title = fields.Column("text", _("Title"), is_key=True)
        return fields.RowsField(
            label, title, fields.Column("reading", _("Reading")), fields.Column("language", _("Language"))
        )
    if isinstance(attribute, kinds.Flag):
        return forms.BooleanField(label=label, required=False)
    if isinstance(attribute, kinds.Choice):
        choices = [*([] if attribute.default else [("", "—")]), *attribute.choices.items()]
        return forms.ChoiceField(label=label, choices=choices, required=False, help_text=attribute.help)
    if isinstance(attribute, kinds.Language):
        return fields.language_field(label, **options)
    if attribute.several:
        return fields.LinesField(label, help_text=attribute.help or _ONE_ON_EACH_LINE)
    field = fields.NoteField if isinstance(attribute, kinds.Note) else fields.TextField
    return field(label, max_length=attribute.limit, **options)


def _own_field(attribute: OwnAttribute) -> forms.Field:
    declaration = attribute.declaration
    if not attribute.repeatable:
        return form_field(declaration)
    if isinstance(declaration, kinds.Choice):
        choices, widget = list(declaration.choices.items()), forms.CheckboxSelectMultiple
        return forms.MultipleChoiceField(label=str(attribute), choices=choices, widget=widget, required=False)
    return fields.LinesField(str(attribute), help_text=_ONE_ON_EACH_LINE)


def form_fields(model: type[Described], names: Iterable[str]) -> dict[str, forms.Field]:
    found: dict[str, forms.Field] = {}
    for name in names:
        if name == FIELD:
            found |= {each.field: _own_field(each) for each in own_attributes_of(model)}
        else:
            found[name] = form_field(model.declared[name])
    return found


def form_values(view: View) -> dict[str, Any]:
    declared = view.model.declared
    values = {name: getattr(view, name) for name in declared.columns}
    for name in declared.links.keys() - {FIELD}:
        values[name] = [{"target": fields.picked(each, each.url)} for each in getattr(view, name)]
    for attribute in own_attributes_of(view.model) if FIELD in declared else ():
        own = [value for each, value in getattr(view, FIELD) if each.pk == attribute.pk]
        values[attribute.field] = own if attribute.repeatable else "".join(own)
    return values


def as_given(model: type[Described], entered: Mapping[str, Any]) -> dict[str, Any]:
    """A form's values, named and shaped as the API takes them."""
    linked = model.declared.links.keys() & entered.keys()
    return nested(entered) | {
        name: [fields.picked_url(row["target"]) for row in entered[name]] for name in linked
    }


class Fact(NamedTuple):
    """One attribute of a record as its page shows it."""

    label: object
    values: list[Shown]


def facts(view: View) -> list[Fact]:
    """Gives every fact but the name and its reading, which head the page."""
    declared, found = view.model.declared, []
    for name, attribute in declared.items():
        items = attribute.items(getattr(view, name))
        if name == FIELD:
            for own in dict.fromkeys(item.attribute for item in items):
                found.append(Fact(own, [attribute.shown(item) for item in items if item.attribute == own]))
        elif items and name not in (declared.naming.text, declared.naming.reading):
            found.append(Fact(attribute.label, [attribute.shown(item) for item in items]))
    return found
