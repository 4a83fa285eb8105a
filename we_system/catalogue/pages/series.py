"""A series' page, the form that corrects it, and a Work's place in its series."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.base.errors import NotFound
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce
from shared.web.paging import page_of
from we_system.catalogue.models import SeriesStatement, Work
from we_system.catalogue.pages import fields
from we_system.catalogue.pages.summaries import WorkSummary, summaries
from we_system.catalogue.queries import series
from we_system.catalogue.queries.series import Member, Membership, Series
from we_system.catalogue.queries.titles import titles_by_id
from we_system.catalogue.services import values
from we_system.catalogue.services.series import set_numbers

PAGE_SIZE, _LONGEST_NUMBER = 100, 100


class Neighbour(NamedTuple):
    """The Work before or after another in a series."""

    work_id: int
    number: str
    title: str


class InSeries(NamedTuple):
    """A Work's place in a series, as its page shows it."""

    membership: Membership
    is_read_in_order: bool = False
    previous: Neighbour | None = None
    next: Neighbour | None = None


def places_in_series(summary: WorkSummary) -> list[InSeries]:
    """Gives the series to read in order first. A whole stands where its volumes do."""
    ids = [summary.work.id, *(each.work.id for each in summary.volumes)]
    found: dict[str, InSeries] = {}
    for pk, of_work in series.memberships(ids).items():
        for each in (each for each in of_work if each.key not in found):
            membership = each if pk == summary.work.id else each._replace(number="")
            found[each.key] = InSeries(membership)
            if in_order := series.to_read_in_order(each):
                members = in_order.around(ids)
                titles = titles_by_id(member.work_id for member in members if member)
                previous, following = (
                    m and Neighbour(m.work_id, m.number, titles[m.work_id]) for m in members
                )
                found[each.key] = InSeries(membership, True, previous, following)
    return sorted(found.values(), key=lambda each: not each.is_read_in_order)


def series_or_404(key: str) -> Series:
    if found := series.key_in(key) and series.find(key):
        return found
    raise NotFound(gettext("There is no such record."))


def series_page(request: HttpRequest, key: str) -> HttpResponse:
    found = series_or_404(key)
    page, gaps = page_of(request, found.members, PAGE_SIZE), found.gaps()
    listed = {each.work.id: each for each in summaries([member.work_id for member in page])}
    rows = [(gaps.get(each.work_id), each, listed[each.work_id]) for each in page if each.work_id in listed]
    return render(request, "catalogue/series.html", {"series": found, "page": page, "rows": rows})


class SeriesForm(forms.Form):
    """Renumbers the members of a series, takes some out, and adds one."""

    added = fields.TextField(
        _("Add a Work"),
        widget=forms.TextInput({"data-suggest": reverse_lazy("works"), "autocomplete": "off"}),
    )
    added_number = fields.TextField(_("Its number"), max_length=_LONGEST_NUMBER)

    def __init__(self, *args: Any, members: Sequence[Member], **options: Any) -> None:
        super().__init__(*args, **options)
        self.titles = titles_by_id(each.work_id for each in members)
        for pk, number, *_rest in members:
            # What the page showed is sent back, so that another cataloguer's change meanwhile is not taken back.
            self.fields[f"number-{pk}"] = fields.TextField(
                self.titles[pk], initial=number, show_hidden_initial=True, max_length=_LONGEST_NUMBER
            )
            self.fields[f"out-{pk}"] = forms.BooleanField(label=_("Take it out"), required=False)

    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"number-{pk}"], self[f"out-{pk}"]) for pk in self.titles]

    def numbers(self) -> dict[int, str]:
        """Gives the new number of each Work that was changed."""
        entered = self.cleaned_data
        changed = {pk: entered[f"number-{pk}"] for pk in self.titles if f"number-{pk}" in self.changed_data}
        changed |= {pk: SeriesStatement.TAKEN_OUT for pk in self.titles if entered[f"out-{pk}"]}
        if entered["added"]:
            changed[values.our(Work, fields.picked_url(entered["added"]), "added").pk] = entered[
                "added_number"
            ]
        return changed


@signed_in
def edit_series_page(request: HttpRequest, key: str) -> HttpResponse:
    found = series_or_404(key)
    page = page_of(request, found.members, PAGE_SIZE)
    form = SeriesForm(posted(request), members=list(page), label_suffix="")
    if form.is_valid():
        with errors_shown_in(form):
            with editing(request.user.get_username(), "edit") as editor:
                set_numbers(editor, found.title, form.numbers())
            announce(request, gettext("Saved."), editor.change)
            return redirect("series", key) if series.find(key) else redirect("works")
    context = {"series": found, "form": form, "page": page}
    return render(request, "catalogue/edit_series.html", context, status=400 if form.errors else 200)
