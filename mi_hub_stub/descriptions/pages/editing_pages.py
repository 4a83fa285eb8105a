"""The pages on which a cataloguer creates, edits, merges and deletes a description."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.pages import area_form
from mi_hub_stub.descriptions.pages.forms import HeadingsForm, MergeForm
from mi_hub_stub.descriptions.queries import fields
from mi_hub_stub.descriptions.queries.area_layout import layout
from mi_hub_stub.descriptions.services import describing, library_profile
from mi_hub_stub.language import page_language
from mi_hub_stub.profiles import isbd, nodes
from shared.base.errors import Stale
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce


@signed_in
def describe_page(request: HttpRequest, ncid: str | None = None) -> HttpResponse:
    book = Description.find(ncid=ncid) if ncid else Description()
    profile, data = library_profile.chosen(), posted(request)
    shape = layout(profile)
    form = HeadingsForm(data, initial=fields.shown(book) | {"since": book.last_change})
    if book.pk:
        del form.fields["id"]
    areas = book.transcribed if data is None else area_form.read(data, shape, book.transcribed)
    builder = area_form.Builder(page_language(), request.POST.get("add", ""))
    if data is not None and not data.keys() & {"add", "preview"} and form.is_valid():
        areas = nodes.pruned(areas)
        with errors_shown_in(form):
            try:
                return _save(request, book, form.cleaned_data | {"areas": areas})
            except describing.BreaksProfile as refusal:
                builder.violations = refusal.violations
            except Stale:
                form.data = data.copy()
                form.data["since"] = str(Description.find(pk=book.pk).last_change)
                raise Stale(
                    _("Someone else changed this description meanwhile. Save again to replace their version.")
                ) from None
    context = {
        "book": book,
        "profile": profile and profile.label.say(page_language()),
        "form": form,
        "root": builder.occurrence(areas, shape),
        "preview": isbd.lines(nodes.pruned(areas)),
        "violations": [violation.say(page_language(), with_key=False) for violation in builder.violations],
    }
    return render(request, "descriptions/describe.html", context)


def _save(request: HttpRequest, book: Description, given: dict[str, Any]) -> HttpResponse:
    with editing(request.user.get_username(), "edit" if book.pk else "create") as editor:
        if book.pk:
            editor.require_unedited(book, given["since"] or 0)
            describing.edit(editor, book, given)
        else:
            book = describing.create(editor, given)
    announce(request, _("The description has been saved."), editor.change)
    return redirect(book)


@signed_in
def merge_page(request: HttpRequest, ncid: str) -> HttpResponse:
    book, form = Description.find(ncid=ncid), MergeForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            with editing(request.user.get_username(), "merge") as editor:
                survivor = describing.merge(editor, book, form.cleaned_data["into"])
            announce(
                request,
                _("“%(title)s” has been merged into this description.") % {"title": book},
                editor.change,
            )
            return redirect(survivor)
    return render(request, "descriptions/merge.html", {"book": book, "form": form})


@signed_in
def delete_page(request: HttpRequest, ncid: str) -> HttpResponse:
    book = Description.find(ncid=ncid)
    if request.method != "POST":
        return render(request, "descriptions/delete.html", {"book": book})
    with editing(request.user.get_username(), "delete") as editor:
        editor.delete(book)
    announce(request, _("“%(title)s” has been deleted.") % {"title": book}, editor.change)
    return redirect("descriptions")
