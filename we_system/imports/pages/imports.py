from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from shared.base.errors import InputError
from shared.biblio.records.limits import MEGABYTE
from shared.changes.models import Cursor
from shared.services.accounts.access import signed_in
from shared.services.accounts.users import only_source_of
from shared.web.forms import posted
from shared.web.paging import page_of
from we_system.imports.models import Import
from we_system.imports.pages import field_labels
from we_system.imports.pages.forms import ChoicesForm, UploadForm
from we_system.imports.services import confinement, uploads, waiting_files
from we_system.imports.services.options import COUNTS, Options

_SHOWN_AGAIN = {  # by whether the tick for a header has changed
    False: _("The file is now shown for that source and encoding. Look it over again."),
    True: _("The file's first row is now read as you said. Look the columns over again."),
}
_LISTS = (
    ("withdrawn", "withdrawn", _("Withdrawn books")),
    ("changed", "changed", _("Changed books")),
    ("added", "books", _("Added books")),
)


@signed_in
def imports_page(request: HttpRequest) -> HttpResponse:
    user_name = request.user.get_username()
    last = _last_options(only_source_of(user_name))
    initial = {name: last.get(name) for name in ("source", "call_numbers")}
    form = UploadForm(posted(request), request.FILES or None, initial=initial, user_name=user_name)
    if form.is_valid():
        options = Options(dry_run="check" in request.POST, language=get_language() or "en", **form.options())
        state = Import.CHOOSING if "preview" in request.POST else Import.WAITING
        if state == Import.CHOOSING:
            options = replace(options, complete=_last_options(options.source).get("complete", False))
        file = form.cleaned_data["file"]
        return redirect(uploads.take_upload(file.name, file.chunks(MEGABYTE), options, user_name, state))
    page = page_of(request, confinement.imports_of(user_name).defer("problems", "report"))
    return render(
        request, "imports/list.html", {"form": form, "page": page}, status=400 if form.errors else 200
    )


@never_cache  # a preview shows cells that are not to be stored, by a browser either
@signed_in
def import_page(request: HttpRequest, pk: int) -> HttpResponse:
    of_import = get_object_or_404(Import, pk=pk)
    confinement.require_own_import(request.user.get_username(), of_import)
    if of_import.state == Import.CHOOSING and request.POST.get("action") != "discard":
        return _preview_page(request, of_import)
    if "previewed" in request.POST and of_import.state != Import.CHOOSING:
        return redirect(of_import)  # a second click, or a page that was left open
    if request.method == "POST":
        return _act(request, of_import)
    report, counts = of_import.report, of_import.counts
    context = {
        "import": of_import,
        "step": of_import.step_label,
        "counts": [(label, counts[name]) for name, label in COUNTS.items() if name in counts],
        "tables": [_columns_of(table) for table in report.get("columns", ())],
        "lists": [
            (name, label, report[name], counts.get(count, len(report[name])))
            for name, count, label in _LISTS
            if report.get(name)
        ],
        "hours_kept": waiting_files.HOURS_KEPT,
        "worker_is_down": of_import.is_busy and not Cursor.worker_is_alive(),
    }
    return render(request, "imports/detail.html", context)


def _preview_page(request: HttpRequest, of_import: Import) -> HttpResponse:
    user_name = request.user.get_username()
    form = ChoicesForm(posted(request), of_import, user_name)
    form.is_valid()
    if form.is_bound and form.changes_the_preview() and not {"source", "encoding"} & form.errors.keys():
        source, encoding = form.cleaned_data["source"], form.cleaned_data["encoding"] or None
        kept = form.kept_choices()
        if form.names_another_known_source():  # what it remembers counts, where nothing was chosen just now
            kept = {"opac_url": None, "complete": _last_options(source).get("complete", False)} | kept
        else:
            kept["columns"] = of_import.options.get("columns", {}) | kept["columns"]
        uploads.decide(of_import, Import.CHOOSING, user_name, source=source, encoding=encoding, **kept)
        messages.info(request, _SHOWN_AGAIN["no_header" in kept])
        return redirect(of_import)
    if form.is_valid():
        options = form.options() | {"dry_run": request.POST.get("action") != "import", "force": False}
        uploads.decide(of_import, Import.WAITING, user_name, language=get_language() or "en", **options)
        return redirect(of_import)
    context = {"import": of_import, "form": form, "hours_kept": waiting_files.HOURS_KEPT}
    return render(request, "imports/preview.html", context, status=400 if form.errors else 200)


def _act(request: HttpRequest, of_import: Import) -> HttpResponse:
    action, user_name = request.POST.get("action"), request.user.get_username()
    if action == "discard":
        uploads.discard(of_import)
        return redirect("imports")
    if action == "import":
        uploads.decide(of_import, Import.WAITING, user_name, dry_run=False)
    elif action == "force":
        uploads.decide(of_import, Import.WAITING, user_name, force=True)
    elif action == "choose":
        waiting_files.take_out_of_the_database(of_import)
        uploads.decide(of_import, Import.CHOOSING, user_name)
    elif action == "undo":
        uploads.queue_undo(of_import, user_name)
    else:
        raise InputError(_("Choose one of the buttons."), field="action")
    return redirect(of_import)


def _last_options(source: str | None = None) -> dict[str, Any]:
    """Gives the options of the last import that went in, or of the last one from a source."""
    done = Import.objects.filter(state=Import.DONE).values_list("options", flat=True)[:100]
    return next((options for options in done if source in (None, options.get("source", ""))), {})


def _columns_of(table: dict[str, Any]) -> dict[str, Any]:
    return {
        "name": table["table"],
        "read": [(header, field_labels.label_of(field)) for header, field in table["columns"] if field],
        "passed_over": [header for header, field in table["columns"] if not field],
    }
