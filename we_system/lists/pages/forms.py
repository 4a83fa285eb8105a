"""The forms of checking a list: its file, its columns, and the value that its Works are given."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from shared.base.limits import MAX_TEXT
from shared.biblio.files.preview import Preview
from shared.biblio.records.limits import MEGABYTE
from shared.biblio.records.read_options import ReadOptions
from we_system.catalogue.models import OwnAttribute
from we_system.imports.pages import field_labels
from we_system.imports.pages.forms import UploadForm
from we_system.lists.services import labelling
from we_system.lists.services.kept_lists import MOST_MEGABYTES

NEW = "new"
# The fields that help to find a book.
_OFFERED = (
    *("title", "subtitle", "volume", "series", "creator", "responsibility", "translator", "illustrator"),
    *("publisher", "date", "edition", "isbn"),
)


class ListForm(forms.Form):
    """Takes the file of a list."""

    file = forms.FileField(label=_("File"))
    encoding = deepcopy(UploadForm.base_fields["encoding"])

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MOST_MEGABYTES * MEGABYTE:
            message = _("The file is larger than %(limit)d MB. Divide it, and check each part.")
            raise forms.ValidationError(message, params={"limit": MOST_MEGABYTES})
        return self.cleaned_data["file"]


class ColumnsForm(forms.Form):
    """It has a menu for each heading of the list."""

    no_header = forms.BooleanField(label=_("The first row is a book, not a header"), required=False)

    def __init__(self, data: Any, previews: list[Preview]) -> None:
        super().__init__(data, initial={"no_header": any(not each.has_header for each in previews)})
        self.previews, self._menus = previews, dict[str, str]()
        for column in (column for each in previews for column in each.columns):
            if column.header not in self._menus:
                name = self._menus[column.header] = f"column-{len(self._menus) + 1}"
                menu = {field: field_labels.label_of(field) for field in ("", *_OFFERED, column.field)}
                self.fields[name] = forms.ChoiceField(
                    label=column.header, choices=menu, initial=column.field, required=False
                )

    def tables(self) -> Iterator[tuple[Preview, list[tuple[str, forms.BoundField | None]]]]:
        """Gives each table with its headings and their menus. A heading that has had its menu has none."""
        menus = dict(self._menus)
        for preview in self.previews:
            names = ((column.header, menus.pop(column.header, "")) for column in preview.columns)
            yield preview, [(header, self[name] if name else None) for header, name in names]

    def clean(self) -> None:
        chosen = [self.cleaned_data.get(name) for name in self._menus.values()]
        if "no_header" not in self.changed_data and not {"title", "isbn"} & set(chosen):
            raise forms.ValidationError(
                _("Choose “Title of the book” in the menu over the column of titles.")
            )

    def applied_to(self, reading: ReadOptions) -> ReadOptions:
        columns = {header: self.cleaned_data[name] for header, name in self._menus.items()}
        if "no_header" not in self.changed_data:
            return replace(reading, columns=columns)
        # The headings go or come, so only a choice by position can be kept.
        is_by_position = self.cleaned_data["no_header"] and len(self.previews) == 1
        chosen = {f"#{at}": field for at, field in enumerate(columns.values(), 1) if field and is_by_position}
        return replace(reading, columns=chosen, no_header=self.cleaned_data["no_header"])


class LabelForm(forms.Form):
    """Takes the Works that are ticked, and the value that they are to have."""

    attribute = forms.ChoiceField(label=_("Attribute"))
    value = forms.CharField(
        label=_("Name of the list"), help_text=_("Such as “Year 4 reading”."), max_length=MAX_TEXT
    )
    works = forms.TypedMultipleChoiceField(
        coerce=int, error_messages={"required": _("Tick at least one row.")}
    )

    def __init__(self, data: Any, work_ids: set[int], *, may_add: bool) -> None:
        super().__init__(data)
        self._attributes = {str(each.pk): each for each in labelling.suitable_attributes()}
        choices: dict[str, Any] = {pk: str(each) for pk, each in self._attributes.items()}
        if may_add and not any(map(labelling.takes_any_list, self._attributes.values())):
            choices = {NEW: format_lazy("{} ({})", _("Book list"), _("a new attribute"))} | choices
        self.has_an_attribute = bool(choices)
        self.fields["attribute"].choices = choices  # type: ignore[attr-defined]
        self.fields["works"].choices = [(pk, pk) for pk in work_ids]  # type: ignore[attr-defined]

    def chosen_attribute(self) -> OwnAttribute | None:
        """Gives None if a new one is wanted."""
        return self._attributes.get(self.cleaned_data["attribute"])
