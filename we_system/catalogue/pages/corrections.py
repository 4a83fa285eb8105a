"""Merging and splitting."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from shared.base.errors import HikobaeError, InputError
from shared.changes.editing import editing
from shared.changes.references import referrers
from shared.services.accounts.access import signed_in
from shared.services.search.hits import search
from shared.web.notices import announce
from shared.web.paging import page_of
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.pages.works import summary_of
from we_system.catalogue.services import agent_splits, merging, values

CANDIDATES = 30
CREDITS_PER_PAGE = 200


def _merge_chosen(request: HttpRequest, into: Any) -> None:
    """One change for each, so that each can be undone alone."""
    if not request.POST.getlist("merged"):
        raise InputError(_("Tick at least one record to merge."))
    for url in request.POST.getlist("merged"):  # a wrong one is refused before any is merged
        values.our(type(into), url, "merged")
    done = []
    with transaction.atomic():
        for url in request.POST.getlist("merged"):
            with editing(request.user.get_username(), merging.ACTION) as editor:
                entity = values.our(type(into), url, "merged")
                if entity == into and url != into.url:
                    messages.info(
                        request, _("%(url)s had already been merged into this record.") % {"url": url}
                    )
                    continue
                if isinstance(into, Work):
                    merging.merge_works(
                        editor, entity, into, join_expressions="join_expressions" in request.POST
                    )
                else:
                    merging.merge(editor, entity, into)
            done.append((entity, editor.change))
    for entity, change in done:
        announce(request, _("“%(title)s” has been merged into this record.") % {"title": entity}, change)


def _merge_page(request: HttpRequest, into: Any, offered: Callable[[], dict[str, Any]]) -> HttpResponse:
    error = None
    if request.method == "POST":
        try:
            _merge_chosen(request, into)
        except HikobaeError as refusal:
            error = refusal
        else:
            return redirect(into)
    context = {"entity": into, "error": error, "ticked": request.POST.getlist("merged"), **offered()}
    return render(request, "catalogue/merge.html", context, status=error.status if error else 200)


def _candidates(request: HttpRequest, entity: Any) -> tuple[str, list[int]]:
    query = request.GET.get("query", str(entity)[:100])
    return query, [pk for pk in search(type(entity), query)[:CANDIDATES] if pk != entity.pk]


@signed_in
def merge_works_page(request: HttpRequest, pk: int) -> HttpResponse:
    work = Work.find(pk=pk)

    def offered() -> dict[str, Any]:
        query, ids = _candidates(request, work)
        return {"query": query, "works": [(Work.url_of(each.work.id), each) for each in summaries(ids)]}

    return _merge_page(request, work, offered)


@signed_in
def merge_expressions_page(request: HttpRequest, pk: int) -> HttpResponse:
    expression = Expression.find(pk=pk)

    def offered() -> dict[str, Any]:
        details = {
            each.id: "; ".join(
                [*(credit.name for credit in each.credits), *(book.title for book in each.books[:3])]
            )
            for each in summary_of(expression.work_id).expressions
        }
        siblings = (
            Expression.objects.filter(pk__in=details.keys() - {pk}).select_related("work").order_by("pk")
        )
        return {"query": None, "others": [(each, details[each.pk]) for each in siblings]}

    return _merge_page(request, expression, offered)


@signed_in
def merge_manifestations_page(request: HttpRequest, pk: int) -> HttpResponse:
    book = Manifestation.find(pk=pk)

    def offered() -> dict[str, Any]:
        query, ids = _candidates(request, book)
        found = Manifestation.objects.active().filter(pk__in=ids).order_by("pk")
        return {"query": query, "others": [(each, f"{each.imprint} {each.remote_url}") for each in found]}

    return _merge_page(request, book, offered)


def merge_named_page(model: Any) -> Callable[..., HttpResponse]:
    @signed_in
    def page(request: HttpRequest, pk: int) -> HttpResponse:
        entity = model.find(pk=pk)

        def offered() -> dict[str, Any]:
            query, ids = _candidates(request, entity)
            return {"query": query, "agents": model.objects.active().filter(pk__in=ids).order_by("pk")}

        return _merge_page(request, entity, offered)

    return page


@signed_in
def split_agent_page(request: HttpRequest, pk: int) -> HttpResponse:
    agent, error = Agent.find(pk=pk), None
    if request.method == "POST":
        given = request.POST.dict() | {
            model.collection: request.POST.getlist(model.collection) for model in agent_splits.CREDITING
        }
        try:
            with editing(request.user.get_username(), agent_splits.ACTION) as editor:
                new = agent_splits.split_agent(editor, agent, given)
        except InputError as refusal:
            error = refusal
        else:
            announce(
                request, _("This Agent has been split from “%(title)s”.") % {"title": agent}, editor.change
            )
            return redirect(new)
    page = page_of(
        request, sorted({(each.kind, pk) for each, pk, _agent in referrers(Agent, [pk])}), CREDITS_PER_PAGE
    )
    ids = {kind: [pk for its, pk in page if its == kind] for kind in ("work", "expression", "manifestation")}
    expressions = Expression.objects.filter(pk__in=ids["expression"]).select_related("work").order_by("pk")
    works = [(Work.url_of(each.work.id), each) for each in summaries(ids["work"])]
    context = {"entity": agent, "page": page, "works": works, "expressions": expressions}
    context["ticked"] = {
        url for model in agent_splits.CREDITING for url in request.POST.getlist(model.collection)
    }
    context["books"] = Manifestation.objects.filter(pk__in=ids["manifestation"]).order_by("pk")
    return render(
        request, "catalogue/split_agent.html", context | {"error": error}, status=400 if error else 200
    )
