"""Uploading a list, seeing it marked, and making a public list of it."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache

from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce, without_options
from shared.web.uploads import HOURS_KEPT
from we_system.catalogue.queries.titles import titles_by_id
from we_system.lists.pages import marks
from we_system.lists.pages.forms import ColumnsForm, LabelForm, ListForm
from we_system.lists.pages.printing import address_of
from we_system.lists.services import kept_lists, labelling
from we_system.lists.services.at_peers import unread_peers
from we_system.lists.services.checking import counts_of

_MOST_TITLES_NAMED = 10


@signed_in
def upload_page(request: HttpRequest) -> HttpResponse:
    form = ListForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_shown_in(form):
            file = form.cleaned_data["file"]
            kept = kept_lists.take(file.name, file.chunks(), form.cleaned_data["encoding"] or None)
            return redirect("checked-list", kept.ticket)
    context = {"form": form, "most_rows": kept_lists.MOST_ROWS, "megabytes": kept_lists.MOST_MEGABYTES}
    return render(request, "lists/upload.html", context, status=400 if form.errors else 200)


@never_cache  # a list may name borrowers
@signed_in
def list_page(request: HttpRequest, ticket: str) -> HttpResponse:
    kept, action = kept_lists.find(ticket), request.POST.get("action")
    if action == "discard":
        kept_lists.remove(ticket)
        return redirect("check-list")
    given, findings = kept.read(), kept.findings or []
    columns = ColumnsForm(request.POST if action == "check" else None, given.previews)
    if columns.is_valid():
        with errors_shown_in(columns):
            kept_lists.check(replace(kept, reading=columns.applied_to(kept.reading)))
            return redirect("checked-list", ticket)
    work_ids = {each.work_id for each in findings if each.work_id}
    may_add = getattr(request.user, "is_superuser", False)
    label = LabelForm(request.POST if action == "label" else None, work_ids, may_add=may_add)
    if label.is_valid():
        with errors_shown_in(label):
            return _label(request, label, label.cleaned_data["works"])
    ticked = set(request.POST.getlist("works")) if label.is_bound else None
    context = {
        "kept": kept,
        "is_checked": kept.findings is not None,
        "form": columns,
        "label": label,
        "has_works": bool(work_ids),
        "counts": [
            (each.label, marks.STYLES.get(each, ""), count) for each, count in counts_of(findings).items()
        ],
        "rows": [] if kept.findings is None else marks.shown_rows(given, findings, ticked),
        "is_narrowed": given.width > marks.MOST_COLUMNS,
        "problems": list(map(without_options, given.problems)),
        "unread_peers": unread_peers(),
        "hours_kept": HOURS_KEPT,
    }
    return render(
        request, "lists/checked.html", context, status=400 if columns.errors or label.errors else 200
    )


def _label(request: HttpRequest, form: LabelForm, work_ids: list[int]) -> HttpResponse:
    value = form.cleaned_data["value"]
    with editing(request.user.get_username(), "edit", note=value) as editor:
        attribute = form.chosen_attribute() or labelling.add_attribute_for_lists(editor)
        done = labelling.give_value(editor, attribute, value, work_ids)
    message = ngettext(
        "%(count)d Work of your file is on this list.",
        "%(count)d Works of your file are on this list.",
        len(done.work_ids),
    )
    announce(request, message % {"count": len(done.work_ids)}, editor.change)
    if done.occupied:
        titles = ", ".join(each[:60] for each in titles_by_id(done.occupied[:_MOST_TITLES_NAMED]).values())
        message = _(
            "“%(label)s” takes only one value, so Works that have another were left out (%(count)d): %(titles)s"
        )
        more = " …" if len(done.occupied) > _MOST_TITLES_NAMED else ""
        messages.warning(
            request, message % {"label": attribute, "count": len(done.occupied), "titles": titles + more}
        )
    return redirect(address_of(attribute, done.value))
