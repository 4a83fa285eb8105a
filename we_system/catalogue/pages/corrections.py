"""Merging and splitting."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.services.search.hits import search
from shared.web.notices import announce
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.pages.works import summary_of
from we_system.catalogue.services import merging, values
from we_system.catalogue.services.works import split_work

CANDIDATES = 30


def _merge_chosen(request: HttpRequest, into: Any) -> HttpResponse:
    """One change for each, so that each can be undone alone."""
    if not request.POST.getlist("merged"):
        raise InputError(_("Tick at least one record to merge."))
    done = []
    with transaction.atomic():
        for url in request.POST.getlist("merged"):
            with editing(request.user.get_username(), merging.ACTION) as editor:
                entity = values.our(type(into), url, "merged")
                merging.merge(editor, entity, into)
            done.append((entity, editor.change))
    for entity, change in done:
        announce(request, _("“%(title)s” has been merged into this record.") % {"title": entity}, change)
    return redirect(into)


def _candidates(request: HttpRequest, entity: Any) -> tuple[str, list[int]]:
    query = request.GET.get("query", str(entity)[:100])
    return query, [pk for pk in search(type(entity), query)[:CANDIDATES] if pk != entity.pk]


@signed_in
def merge_works_page(request: HttpRequest, pk: int) -> HttpResponse:
    work = Work.find(pk=pk)
    if request.method == "POST":
        return _merge_chosen(request, work)
    query, ids = _candidates(request, work)
    return render(
        request, "catalogue/merge.html", {"entity": work, "query": query, "summaries": summaries(ids)}
    )


def merge_named_page(model: Any) -> Callable[..., HttpResponse]:
    @signed_in
    def page(request: HttpRequest, pk: int) -> HttpResponse:
        entity = model.find(pk=pk)
        if request.method == "POST":
            return _merge_chosen(request, entity)
        query, ids = _candidates(request, entity)
        others = model.objects.active().filter(pk__in=ids).order_by("pk")
        return render(request, "catalogue/merge.html", {"entity": entity, "query": query, "agents": others})

    return page


@signed_in
def split_page(request: HttpRequest, pk: int) -> HttpResponse:
    work = Work.find(pk=pk)
    context: dict[str, Any] = {"entity": work, "expressions": summary_of(pk).expressions}
    if request.method == "POST":
        try:
            with editing(request.user.get_username(), "split") as editor:
                chosen = [
                    values.our(Expression, url, "expressions") for url in request.POST.getlist("expressions")
                ]
                new_work = split_work(editor, work, chosen, request.POST.get("title", ""))
        except InputError as error:
            return render(request, "catalogue/split.html", context | {"error": error}, status=400)
        announce(request, _("This Work has been split from “%(title)s”.") % {"title": work}, editor.change)
        return redirect(new_work)
    return render(request, "catalogue/split.html", context)
