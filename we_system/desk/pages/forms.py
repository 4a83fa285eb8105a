"""The desk's one form, filled in from the hub's description."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from shared.base.limits import MAX_ITEMS, MAX_TEXT
from shared.base.vocabulary import EXPRESSION_ROLES, WORK_ROLES
from shared.biblio.records.record import Credit, Record
from shared.changes.attributes import checks
from shared.changes.attributes.kinds import Text
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.pages import declared, fields

_TITLE_AND_CREATORS = re.compile(r"\s+/\s+|／|\t")


class DeskForm(forms.Form):
    """Records a book's Work, Expression and subjects at the desk."""

    language = fields.language_field(_("Language"), help_text=_("With several, each becomes an Expression."))
    content_type = declared.form_field(Expression.declared["content_type"])
    version = declared.form_field(Expression.declared["version"])
    expression_title = fields.TextField(_("Title in this book"))
    contributors = fields.credits_field(_("Contributors"), EXPRESSION_ROLES)
    subjects = fields.subjects_field()

    other_work = fields.picker_field(_("Another of our Works"), "works")

    title = fields.TextField(_("Title"))
    variant_title = fields.TextField(_("Variant title"))
    creators = fields.credits_field(_("Creators"), WORK_ROLES)

    contents = fields.LinesField(
        _("Contents"),
        help_text=_(
            "One on each line, as “title” or “title / creator; creator”. Works that we have are reused."
        ),
        max_length=None,
        widget=forms.Textarea({"rows": 8}),
    )
    with_whole = forms.BooleanField(
        label=_("Also make a Work for the whole, with these as its parts"), required=False
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        naming = Work.declared.naming
        brief = [
            name for name, each in Work.declared.items() if isinstance(each, Text) and name not in naming
        ]
        self._details = declared.form_fields(Work, [*brief, FIELD])
        self.fields |= declared.form_fields(Work, [naming.reading]) | self._details

    def details(self) -> list[forms.BoundField]:
        """The new Work's one-line attributes, and the community's own."""
        return [self[name] for name in self._details]

    def clean_contents(self) -> list[str]:
        lines = self.cleaned_data["contents"]
        if len(lines) > MAX_ITEMS or any(len(line) > MAX_TEXT for line in lines):
            raise forms.ValidationError(_("This is too long."))
        return lines

    def entered(self) -> dict[str, Any]:
        names = ("title", Work.declared.naming.reading, "variant_title", *self._details)
        return self.cleaned_data | {
            "work": declared.as_given(Work, {name: self.cleaned_data[name] for name in names}),
            "languages": self._languages(),
            "contents": self._contents_as_pairs(),
        }

    def _languages(self) -> list[str]:
        typed = self.cleaned_data["language"]
        named = [part for part in re.split(r"[,;、\s]+", typed) if part]
        # "Ancient Greek" is one language, and "jpn eng" two.
        parts = (
            named if all(len(part) <= 3 or not part.isascii() for part in named) else re.split("[,;]", typed)
        )
        return list(dict.fromkeys(map(checks.language, parts))) or [""]

    def _contents_as_pairs(self) -> list[tuple[str, list[str]]]:
        lines = (_TITLE_AND_CREATORS.split(line, maxsplit=1) for line in self.cleaned_data["contents"])
        return [
            (title, [name.strip() for name in re.split("[;；]", "".join(rest)) if name.strip()])
            for title, *rest in lines
        ]


def _rows(credits: Iterable[Credit], roles: Iterable[str], default: str) -> list[dict[str, str]]:
    return [
        {"name": credit.name, "role": credit.role if credit.role in roles else default} for credit in credits
    ]


def filled_in(record: Record | None) -> dict[str, Any]:
    if record is None:
        return {"content_type": "text"}
    proper, _equals, parallel = (record.manifestation_title or record.full_title).partition(" = ")
    title = record.uniform_title or proper
    others = [proper, parallel, *record.variant_titles]
    return {
        "language": " ".join(code for code in record.languages if code not in ("und", "mul")),
        "content_type": record.content_type or "text",
        "version": record.version,
        "expression_title": proper,
        "contributors": _rows(record.contributors, EXPRESSION_ROLES, "contributor"),
        "title": title,
        "title_reading": record.title_reading if title == proper else "",
        "variant_title": next((other for other in others if other and other != title), ""),
        "creators": _rows(record.creators, WORK_ROLES, "author"),
        "contents": [
            " / ".join(filter(None, [content.title, "; ".join(credit.name for credit in content.creators)]))
            for content in record.contents
        ],
    }
