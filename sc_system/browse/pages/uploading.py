"""The page on which a vocabulary is uploaded, looked at and imported."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from sc_system.browse.pages.forms import text_field
from sc_system.exchange.services import importing, report, waiting_files
from sc_system.exchange.services.readers import formats
from sc_system.exchange.services.readers.intake import AUTO, BY_NOTATIONS, FLAT, Options
from sc_system.exchange.services.readers.table_columns import FIELDS
from sc_system.themata.entity_types import THEMA
from sc_system.themata.models import Scheme
from shared.base.errors import InputError, TooLarge
from shared.biblio.files.preview import Preview
from shared.services.accounts.access import signed_in
from shared.services.accounts.sent_forms import Report
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce

MAX_UPLOAD_MB = 50
MAX_UPLOADED_STATEMENTS = 1_000_000
_HIERARCHIES = {
    AUTO: _("Find it from the file"),
    BY_NOTATIONS: _("By the notations: 37 is under 3"),
    FLAT: _("None: the list is flat"),
}


class ImportForm(forms.Form):
    """Takes a vocabulary's file. Once that is waiting, the form has a menu for each heading of its tables."""

    file = forms.FileField(label=_("File"), max_length=200, required=False)
    ticket = forms.CharField(widget=forms.HiddenInput, required=False)
    scheme = text_field(
        _("Scheme"),
        help_text=_("Leave it empty, and the file itself tells which scheme it is."),
        widget=forms.TextInput({"list": "schemes", "autocomplete": "off"}),
    )
    encoding = text_field(_("Character encoding"), help_text=_("Only if it cannot be told, such as cp1252."))
    hierarchy = forms.ChoiceField(
        label=_("Hierarchy, where a table does not state one"), choices=_HIERARCHIES, required=False
    )
    partial = forms.BooleanField(
        label=_("The file is only a part of the scheme: withdraw nothing"), required=False
    )

    data: Any
    path: Path | None = None
    previews: list[Preview] = []
    _menus: dict[str, str] = {}

    def schemes(self) -> list[Scheme]:
        return list(Scheme.objects.active().order_by("pk"))

    def clean_scheme(self) -> str:
        """Gives the code of a scheme that has been named by its title."""
        typed: str = self.cleaned_data["scheme"]
        schemes = self.schemes()
        codes = [each.code for each in schemes if each.code == typed] or [
            each.code for each in schemes if each.title == typed
        ]
        if len(codes) > 1:
            message = _("Several schemes have this title. Give the code of one: %(codes)s")
            raise forms.ValidationError(message, params={"codes": ", ".join(codes)})
        return codes[0] if codes else typed

    def take_file(self) -> Path:
        """The one just sent, or else the one that is waiting."""
        self.data, upload = self.data.copy(), self.cleaned_data["file"]
        if upload:
            if upload.size > MAX_UPLOAD_MB * 1024**2:
                message = gettext(
                    "An upload can have at most %(limit)d MB. Zip it, or use the import command."
                )
                raise TooLarge(message % {"limit": MAX_UPLOAD_MB}, field="file")
            waiting_files.remove(self.data.get("ticket", ""))
            self.data["ticket"] = waiting_files.keep(upload.name, upload.chunks())
        self.path = waiting_files.path_of(self.data.get("ticket", ""))
        if self.path is None:
            raise InputError(gettext("Choose a file."), field="file")
        return self.path

    def options(self, path: Path) -> Options:
        given = self.cleaned_data
        options = Options(
            given["scheme"],
            given["partial"],
            "preview" in self.data,
            given["encoding"] or None,
            MAX_UPLOADED_STATEMENTS,
            hierarchy=given["hierarchy"] or AUTO,
        )
        with suppress(InputError):  # the import will name the fault
            self.previews = list(formats.previews(path, options))
        return replace(options, columns=dict(self._add_menus()))

    def _add_menus(self) -> Iterator[tuple[str, str]]:
        """Gives each heading whose menu has been changed, with its new field."""
        guessed = {column.header: column.field for each in self.previews[::-1] for column in each.columns}
        self._menus = {header: f"column-{number}" for number, header in enumerate(guessed, 1)}
        choices = {"": gettext("Not used"), **FIELDS}
        for header, name in self._menus.items():
            self.fields[name] = forms.ChoiceField(label=header, choices=choices, required=False)
            if self.cleaned_data["file"] or self.data.get(name) not in choices:
                self.data[name] = guessed[header]
            if self.data[name] != guessed[header]:
                yield header, self.data[name]

    def tables(self) -> Iterator[tuple[Preview, list[tuple[str, forms.BoundField | None]]]]:
        menus = dict(self._menus)
        for preview in self.previews:
            names = ((column.header, menus.pop(column.header, "")) for column in preview.columns)
            yield preview, [(header, self[name] if name else None) for header, name in names]


def _sections(outcome: report.SchemeReport) -> list[tuple[object, int, list[tuple[str, str]]]]:
    def detail(line: report.Line) -> str:
        if line.parents:
            return gettext("under %(names)s") % {"names": ", ".join(line.parents)}
        labels = {**THEMA.field_labels, **report.DETAILS}
        return ", ".join(str(labels.get(part, part)) for part in line.detail.split(", "))

    return [
        (label, len(lines), [(line.name, detail(line)) for line in lines[: report.LINES_SHOWN]])
        for name, label in report.OUTCOMES.items()
        if (lines := outcome.lines[name])
    ]


@signed_in
def import_page(request: HttpRequest) -> HttpResponse:
    form = ImportForm(
        posted(request), request.FILES or None, initial={"scheme": request.GET.get("scheme", "")}
    )
    context: dict[str, Any] = {"limit": MAX_UPLOAD_MB, "is_preview": "preview" in request.POST}
    if form.is_valid():
        with errors_shown_in(form):
            path = form.take_file()
            options = form.options(path)
            done = importing.import_files([path], request.user.get_username(), options)
            context |= {"report": done, "outcomes": [(each, _sections(each)) for each in done.schemes]}
            if done.change:
                announce(request, gettext("The file has been imported."), done.change)
            if not options.dry_run:
                waiting_files.remove(form.data["ticket"])
                return Report(render(request, "sc/import.html", context | {"form": ImportForm()}).content)
    return render(request, "sc/import.html", context | {"form": form})
