"""Where an administrator defines a community's own attributes."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from shared.changes.editing import Editor
from shared.services.accounts.access import administrator
from we_system.catalogue.models import OwnAttribute
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.queries.loading import load
from we_system.catalogue.services.own_attributes import save_attribute, use_count
from we_system.catalogue.services.peer_attributes import offered_by_peers


def list_page(request: HttpRequest) -> HttpResponse:
    declared = OwnAttribute.declared
    rows = [
        (each, declared["entity"].shown(each.entity).text, declared["kind"].shown(each.kind).text)
        for each in OwnAttribute.objects.active().order_by("pk")
    ]
    return render(request, "catalogue/attributes.html", {"rows": rows})


def attribute_page(request: HttpRequest, pk: int) -> HttpResponse:
    attribute = OwnAttribute.find(pk=pk)
    context = {"entity": attribute, "view": load(OwnAttribute, [pk])[0], "count": use_count(attribute)}
    return render(request, "catalogue/attribute.html", context)


class AnyTicks(forms.MultipleChoiceField):
    """A peer that offered a choice may be down by the time that the form is sent."""

    def valid_value(self, value: str) -> bool:
        return True


class AttributeForm(EntityForm):
    """Defines or edits an own attribute."""

    model = OwnAttribute

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        offered, problems = offered_by_peers()
        choices = {url: url for url in self.initial.get("matches", [])} | offered
        explanation = _("A Work that is copied from there brings its value with it.")
        self.fields["matches"] = AnyTicks(
            label=self.fields["matches"].label,
            choices=choices,
            widget=forms.CheckboxSelectMultiple,
            required=False,
            help_text=" ".join([explanation if choices else _("No linked library offers one."), *problems]),
        )

    def save(self, editor: Editor, entity: OwnAttribute | None, given: dict[str, Any]) -> OwnAttribute:
        return save_attribute(editor, entity, given)


@administrator
def edit_attribute_page(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    attribute = None if pk is None else OwnAttribute.find(pk=pk)
    heading = _("Edit the attribute") if attribute else _("New attribute")
    return edit_page(request, AttributeForm, attribute, {}, heading)


@administrator
def delete_attribute_page(request: HttpRequest, pk: int) -> HttpResponse:
    attribute = OwnAttribute.find(pk=pk)
    count = use_count(attribute)
    message = ngettext("%(count)d record loses its value.", "%(count)d records lose their values.", count)
    return delete_page(request, attribute, Editor.delete, message % {"count": count} if count else "")
