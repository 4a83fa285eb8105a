"""Form fields for lists and for references to other records. All of them work without JavaScript."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django import forms
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from shared.base.limits import MAX_ITEMS, MAX_NOTE, MAX_TEXT
from we_system.catalogue.models import Agent
from we_system.catalogue.queries.loading import CreditView


def picked(title: object, url: str) -> str:
    """How a picker shows a record. The type-ahead writes the same."""
    return f"{title} <{url}>"


def picked_url(value: str) -> str:
    found = re.search(r"<([^<>]+)>\s*$", value)
    return found[1] if found else value.strip()


class TextField(forms.CharField):
    """A form field for one line of text."""

    def __init__(self, label: Any, required: bool = False, **options: Any) -> None:
        super().__init__(label=label, required=required, **{"max_length": MAX_TEXT, **options})


class NoteField(TextField):
    """A form field for a longer text."""

    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label, **{"max_length": MAX_NOTE, "widget": forms.Textarea({"rows": 3}), **options})

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class LinesField(NoteField):
    """A form field with one value on each line."""

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


def language_field(label: Any, **options: Any) -> TextField:
    return TextField(label, widget=forms.TextInput({"list": "languages", "autocomplete": "off"}), **options)


def picker_field(label: Any, route: str, **options: Any) -> TextField:
    widget = forms.TextInput({"data-suggest": reverse_lazy(route), "autocomplete": "off"})
    return TextField(label, widget=widget, help_text=_("Type to search, or paste a URL."), **options)


@dataclass(frozen=True)
class Column:
    """One column of a field that has rows."""

    name: str
    label: Any
    choices: Mapping[str, Any] | None = None
    suggest: str = ""  # the route of a list that takes ?query=
    is_hidden: bool = False  # it takes the URL of a suggestion, whose name alone is then shown
    is_key: bool = False  # a row without it is empty


class RowsWidget(forms.Widget):
    """Renders a list as rows of inputs, and reads them back."""

    template_name = "catalogue/rows.html"
    use_fieldset = True

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns = columns

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[dict[str, str]]:
        cells = [data.getlist(f"{name}-{column.name}") for column in self.columns]
        rows = [
            {column.name: cell.strip() for column, cell in zip(self.columns, row, strict=True)}
            for row in zip_longest(*cells, fillvalue="")
        ]
        return [row for row in rows if all(row[column.name] for column in self.columns if column.is_key)]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        with_a_blank: list[dict[str, str]] = [*(value or []), {}]
        rows = [[(column, row.get(column.name, "")) for column in self.columns] for row in with_a_blank]
        return {"name": name, "rows": rows}


class RowsField(forms.Field):
    """A form field for a list whose items have several parts."""

    def __init__(self, label: Any, *columns: Column) -> None:
        super().__init__(label=label, required=False, widget=RowsWidget(columns))

    def validate(self, value: list[dict[str, str]]) -> None:
        if len(value) > MAX_ITEMS or any(len(cell) > MAX_TEXT for row in value for cell in row.values()):
            raise forms.ValidationError(_("This is too long."))


def credits_field(label: Any, roles: Mapping[str, str]) -> RowsField:
    name = Column("name", _("Name"), suggest="agents", is_key=True)
    role = Column("role", _("Role"), {role: _(role) for role in roles})
    return RowsField(label, name, role, Column("picked", "", is_hidden=True))


def shown_credits(credits: Sequence[CreditView]) -> list[dict[str, str]]:
    agents = Agent.objects.in_bulk({credit.agent_id for credit in credits})
    return [
        {"name": agents[each.agent_id].full_name, "role": each.role, "picked": Agent.url_of(each.agent_id)}
        for each in credits
    ]


def relations_field(types: Mapping[str, Any], target_label: Any, route: str) -> RowsField:
    target = Column("target", target_label, suggest=route, is_key=True)
    return RowsField(_("Relations"), Column("type", _("Relation"), types), target)


class SubjectsWidget(forms.Widget):
    """Ticked Themata, and a box to type more into."""

    template_name = "catalogue/subject_picker.html"
    use_fieldset = True
    offered: Mapping[str, object] = {}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return [*data.getlist(name), *filter(None, [picked_url(data.get(f"{name}-typed", ""))])]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        chosen = value or []
        labels = {**dict(zip(chosen, chosen, strict=True)), **self.offered}
        return {"name": name, "options": [(url, label, url in chosen) for url, label in labels.items()]}


def subjects_field() -> forms.Field:
    return forms.Field(label=_("Subjects"), required=False, widget=SubjectsWidget)
