"""The pages that bring Themata in from elsewhere, and the quality report."""

import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from sc_system.browse.pages.edit_pages import saved
from sc_system.browse.pages.forms import text_field, thema_field
from sc_system.browse.queries.references import typed_thema
from sc_system.exchange.queries import quality
from sc_system.exchange.services import copying, importing, report
from sc_system.themata.entity_types import THEMA
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses
from sc_system.themata.services import scheme_editing, thema_editing
from shared.base.errors import TooLarge
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.services.links.models import Link
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce
from shared.web.paging import page_of

MAX_UPLOAD_MB = 50
MAX_UPLOADED_STATEMENTS = 500_000
LINES_SHOWN = 200
_SCHEME_HELP = _("The code of a scheme here, or a new code.")


class ImportForm(forms.Form):
    file = forms.FileField(label=_("File"), max_length=200)
    scheme = text_field(
        _("Scheme"), help_text=_("Leave it empty, and the file itself tells which scheme it is.")
    )
    encoding = text_field(_("Character encoding"), help_text=_("Only if it cannot be told, such as cp1252."))
    partial = forms.BooleanField(
        label=_("The file is only a part of the scheme: withdraw nothing"), required=False
    )


class CopyForm(forms.Form):
    source = text_field(_("URL of the Thema"), required=True)
    branch = forms.BooleanField(label=_("With everything below it"), required=False)
    scheme = text_field(_("Scheme"), help_text=_("Leave it empty to keep the code that it has there."))
    broader = thema_field(_("Put it under"), None)


class StandInForm(forms.Form):
    source = text_field(_("URL of the Thema"), required=True)
    scheme = text_field(_("Scheme"), "ddc", required=True, help_text=_SCHEME_HELP)
    term = text_field(thema_items.NOMEN_TYPES[thema_items.NOTATION], "641")
    label = text_field(thema_items.NOMEN_TYPES[thema_items.PREFERRED], "Food and drink")


def _import(request: HttpRequest, upload: UploadedFile, values: dict[str, Any]) -> report.Report:
    if (upload.size or 0) > MAX_UPLOAD_MB * 1024**2:
        message = gettext("An upload can have at most %(limit)d MB. Zip it, or use the import command.")
        raise TooLarge(message % {"limit": MAX_UPLOAD_MB}, field="file")
    options = importing.Options(
        values["scheme"],
        values["partial"],
        "preview" in request.POST,
        values["encoding"] or None,
        MAX_UPLOADED_STATEMENTS,
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, str(upload.name)[-60:])
        with path.open("wb") as file:
            file.writelines(upload.chunks())
        return importing.import_files([path], request.user.get_username(), options)


def _sections(outcome: report.SchemeReport) -> list[tuple[object, int, list[tuple[str, str]]]]:
    def detail(line: report.Line) -> str:
        labels = {**THEMA.field_labels, **report.DETAILS}
        return ", ".join(str(labels.get(part, part)) for part in line.detail.split(", "))

    return [
        (label, len(lines), [(line.name, detail(line)) for line in lines[:LINES_SHOWN]])
        for name, label in report.OUTCOMES.items()
        if (lines := outcome.lines[name])
    ]


@signed_in
def import_page(request: HttpRequest) -> HttpResponse:
    form = ImportForm(
        posted(request), request.FILES or None, initial={"scheme": request.GET.get("scheme", "")}
    )
    context: dict[str, Any] = {"form": form, "limit": MAX_UPLOAD_MB, "is_preview": "preview" in request.POST}
    if form.is_valid():
        with errors_shown_in(form):
            done = _import(request, form.cleaned_data["file"], form.cleaned_data)
            context |= {"report": done, "outcomes": [(each, _sections(each)) for each in done.schemes]}
            if done.change:
                announce(request, gettext("The file has been imported."), done.change)
    return render(request, "sc/import.html", context)


@signed_in
def copy(request: HttpRequest) -> HttpResponse:
    form = CopyForm(posted(request), initial={"source": request.GET.get("source", "")})
    if form.is_valid():
        with errors_shown_in(form):
            values = dict(form.cleaned_data)
            if typed := values["broader"]:
                scheme = addresses.scheme_coded(values["scheme"]) if values["scheme"] else None
                values["broader"] = typed_thema(typed, scheme, "broader").url
            thema, change = copying.copy(request.user.get_username(), **values)
            announce(request, gettext("“%(title)s” has been copied.") % {"title": thema}, change)
            return redirect(thema)
    return render(request, "sc/copy.html", {"form": form, "links": Link.objects.filter(kind=Link.SC)})


@signed_in
def stand_in(request: HttpRequest) -> HttpResponse:
    form = StandInForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            given, code = form.cleaned_data, form.cleaned_data["scheme"]
            with editing(request.user.get_username(), "create") as editor:
                scheme = Scheme.objects.active().filter(code=code).first()
                scheme = scheme or scheme_editing.create_scheme(editor, {"code": code, "title": code.upper()})
                values = {"kind": Thema.STAND_IN, "source": given["source"], "nomen": given}
                thema = thema_editing.create_thema(editor, scheme, values)
            return saved(request, editor, thema)
    return render(request, "sc/stand_in.html", {"form": form})


def quality_report(request: HttpRequest, code: str) -> HttpResponse:
    scheme = Scheme.find(code=code)
    faults = quality.faults(scheme)
    counts = Counter(fault.kind for fault in faults)
    page = page_of(request, faults, 50)
    themata = Thema.objects.in_bulk({pk for fault in page for pk in fault.themata})
    context = {
        "scheme": scheme,
        "page": page,
        "counts": [(label, counts[kind]) for kind, label in quality.KINDS.items()],
        "faults": [(fault, [themata[pk] for pk in fault.themata]) for fault in page],
    }
    return render(request, "sc/quality.html", context)
