"""The forms for a Thema and a scheme. The rules themselves are in sc_system.themata."""

import json
from contextlib import suppress
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from sc_system.browse.queries.references import typed_thema
from sc_system.themata.entity_types import THEMA
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses, representation
from sc_system.themata.services import checks
from shared.base.limits import MAX_ITEMS, MAX_NOTE, MAX_TEXT
from shared.changes.types import State
from shared.services.history.conflicts import EditForm

_REFERENCES = {
    "broader": _("Broader"),
    "related": _("Related"),
    "replaced_by": _("Replaced by"),
    "members": _("Members"),
}


def text_field(label: Any, placeholder: str = "", **options: Any) -> forms.CharField:
    field = forms.CharField(label=label, **{"required": False, "max_length": MAX_TEXT, **options})
    field.widget.attrs.update({"placeholder": placeholder} if placeholder else {})
    return field


def thema_field(label: Any, scheme: Scheme | None, **options: Any) -> forms.CharField:
    field = text_field(label, **options)
    field.widget.attrs.update({"data-suggest": "fill", "data-scheme": scheme.code if scheme else ""})
    return field


class NomenForm(forms.Form):
    """Edits one Nomen of a Thema."""

    type = forms.ChoiceField(
        label=_("Type"), choices=thema_items.NOMEN_TYPES, initial=thema_items.ALTERNATIVE
    )
    text = text_field(_("Text"), max_length=MAX_NOTE)
    reading = text_field(_("Reading"))
    language = text_field(_("Language"), "ja")
    script = text_field(_("Script"), "Jpan")
    scheme = text_field(_("Scheme"))
    status = forms.ChoiceField(
        label=pgettext_lazy("of a Nomen", "Status"),
        choices=thema_items.NOMEN_STATUSES,
        initial=thema_items.ACCEPTED,
    )
    valid_from = text_field(_("Valid from"), "1995-08")
    valid_until = text_field(_("Valid until"))


class NoteForm(forms.Form):
    """Edits one note of a Thema."""

    type = forms.ChoiceField(label=_("Type"), choices=thema_items.NOTE_TYPES, initial="scopeNote")
    text = text_field(
        pgettext_lazy("of a note", "Text"), max_length=MAX_NOTE, widget=forms.Textarea({"rows": 2})
    )
    language = text_field(_("Language"), "ja")


class _DetailsForm(EditForm):
    type = text_field(_("Type of Thema"), help_text=_("Such as place, period or form."))
    withdrawn = forms.BooleanField(label=_("Withdrawn: no longer to be given to Works"), required=False)


class ThemaForms:
    """The details, the Nomens and the notes, sent as one form."""

    def __init__(self, data: QueryDict | None, scheme: Scheme, thema: Thema | None, start: State) -> None:
        self.scheme = scheme
        state = start if thema is None else THEMA.state(thema)
        if thema is not None:
            state["related"] = representation.related([thema.pk])[thema.pk]
        is_collection = thema is not None and thema.kind == Thema.COLLECTION
        self.names = [name for name in _REFERENCES if name != "members" or is_collection]
        themata = Thema.objects.in_bulk([pk for name in self.names for pk in state.get(name, [])])
        initial: State = {
            name: state[name] for name in ("type", "withdrawn", "nomens", "notes") if name in state
        }
        initial |= {name: [themata[pk].url for pk in state.get(name, [])] for name in self.names}
        self.details = _DetailsForm(data, initial=initial, entity=thema)
        self.nomens = _rows(NomenForm, "nomens", data, state.get("nomens", []))
        self.notes = _rows(NoteForm, "notes", data, state.get("notes", []))
        for name in self.names:
            self._add_references(name, self._offered(name))

    def _offered(self, name: str) -> list[str]:
        """A form that has been sent keeps the boxes that it had, whatever someone else has saved since."""
        with suppress(ValueError, TypeError, KeyError):
            return list(map(str, json.loads(self.details["seen_values"].data)[name]))
        return self.details.initial[name]

    def _add_references(self, name: str, urls: list[str]) -> None:
        ids = addresses.ids_by_url(urls)
        themata = Thema.objects.in_bulk(ids.values())
        choices = {url: str(themata[ids[url]]) if url in ids else url for url in urls}
        self.details.fields[name] = forms.MultipleChoiceField(
            label=_REFERENCES[name], choices=choices, widget=forms.CheckboxSelectMultiple, required=False
        )
        self.details.fields[f"add_{name}"] = thema_field(_("Add"), self.scheme)

    def references(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self.details[name], self.details[f"add_{name}"]) for name in self.names]

    def is_valid(self) -> bool:
        return all([self.details.is_valid(), self.nomens.is_valid(), self.notes.is_valid()])

    def values(self) -> dict[str, Any]:
        data = self.details.cleaned_data
        values = {name: data[name] for name in ("type", "withdrawn", *self.names)}
        for name in self.names:
            if typed := data[f"add_{name}"]:
                values[name] = [*values[name], typed_thema(typed, self.scheme, f"add_{name}").url]
        return self.details.merged(values | {"nomens": _items(self.nomens), "notes": _items(self.notes)})


def _rows(form: type[forms.Form], prefix: str, data: QueryDict | None, items: list[thema_items.Item]) -> Any:
    formset = forms.formset_factory(form, extra=1, max_num=MAX_ITEMS, absolute_max=MAX_ITEMS)
    # Sent rows have no initial values, so that a stored one counts even where it was not touched.
    return formset(data, prefix=prefix, initial=items if data is None else None)


def _items(formset: Any) -> list[thema_items.Item]:
    rows = (form.cleaned_data for form in formset)
    return [row | {"text": checks.text(row["text"])} for row in rows if row.get("text")]


class SchemeForm(EditForm):
    """Creates or edits a scheme."""

    code = text_field(
        _("Code"), "ndc10", required=True, help_text=_("It becomes part of URLs, and cannot be changed.")
    )
    title = text_field(pgettext_lazy("of a scheme", "Title"), required=True)
    description = text_field(_("Description"), max_length=MAX_NOTE, widget=forms.Textarea({"rows": 4}))


class MoveForm(EditForm):
    """Asks where a Thema is to be moved."""

    def __init__(self, data: QueryDict | None, thema: Thema) -> None:
        super().__init__(data, entity=thema)
        self.fields["broader"] = thema_field(
            _("New broader Thema"),
            thema.scheme,
            help_text=_("A notation, a label or a URL. Leave it empty to move to the top."),
        )
