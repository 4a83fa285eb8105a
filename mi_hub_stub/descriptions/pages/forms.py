from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from mi_hub_stub.descriptions.entity_types import LABELS
from mi_hub_stub.descriptions.models.identifiers import MAX_LENGTH
from shared.base import vocabulary
from shared.base.limits import MAX_TEXT
from shared.biblio.records.values import cleaned

_ONE_A_LINE = _("One a line.")


class Line(forms.CharField):
    """A form field for one line of text."""

    def __init__(self, label: Any, help_text: Any = "", **options: Any) -> None:
        super().__init__(
            label=label, help_text=help_text, **{"required": False, "max_length": MAX_TEXT, **options}
        )

    def to_python(self, value: Any) -> str:
        return cleaned(super().to_python(value) or "")


class Lines(forms.Field):
    """A form field with one value on each line."""

    def __init__(self, label: Any, help_text: Any = _ONE_A_LINE, rows: int = 2) -> None:
        super().__init__(
            label=label, help_text=help_text, required=False, widget=forms.Textarea({"rows": rows})
        )

    def prepare_value(self, value: Any) -> str:
        return "\n".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str]:
        return list(filter(None, map(cleaned, (value or "").splitlines())))


def _content_types() -> list[tuple[str, str]]:
    return [("", ""), *((name, gettext(label)) for name, label in vocabulary.CONTENT_TYPES.items())]


class HeadingsForm(forms.Form):
    """Everything but the areas, under the API's field names."""

    id = Line(
        _("Record id"),
        _("Part of the URL, and permanent. Leave it empty to have one made."),
        max_length=MAX_LENGTH,
    )
    title_reading = Line(LABELS["title_reading"])
    uniform_title = Line(LABELS["uniform_title"])
    variant_titles = Lines(LABELS["variant_titles"])
    creator = Lines(
        LABELS["creators"], _("One a line. They stand in for a missing statement of responsibility.")
    )
    contributor = Lines(LABELS["contributors"], _("One a line, with the role in brackets: Name (translator)"))
    subject = Lines(LABELS["subjects"], _("One a line: a heading, or a class number such as NDC9:375.35"))
    language = Lines(LABELS["languages"], _("One a line: a name, or a code such as jpn"))
    content_type = forms.ChoiceField(label=LABELS["content_type"], choices=_content_types, required=False)
    version = Line(LABELS["version"])
    call_number = Line(LABELS["call_number"])
    contents = Lines(LABELS["contents"], _("One a line: Title / statement of responsibility"), rows=4)
    since = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**62, required=False)


class MergeForm(forms.Form):
    """Asks which description to merge into."""

    into = Line(_("Merge into"), _("The record id or the URL of the description that stays."), required=True)
