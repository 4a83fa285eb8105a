from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.base.vocabulary import ROLES
from shared.changes.editing import Editor
from shared.services.accounts.access import signed_in
from shared.services.links.hubs import linked_hubs
from shared.web.paging import page_of
from we_system.catalogue.models import Expression, Manifestation
from we_system.catalogue.pages import choosing, fields, graph, schema_org
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.pages.summaries import related_works, summaries
from we_system.catalogue.queries import numbers
from we_system.catalogue.queries.book_details import details_of
from we_system.catalogue.queries.loading import book_credits, work_ids_in
from we_system.catalogue.services import descriptions, manifestations, values
from we_system.catalogue.services.searching import find_manifestations

# With more Works than this, the graph leaves out their other Expressions and books.
FEW_WORKS = 4
OTHER_BOOKS_SHOWN = 20  # of each Work


def list_page(request: HttpRequest) -> HttpResponse:
    if url := request.GET.get("url"):
        if pk := descriptions.find_id(url):
            return redirect("manifestation", pk)
        return render(
            request, "catalogue/unknown_book.html", {"url": descriptions.checked_url(url, {})}, status=404
        )
    page = page_of(request, find_manifestations(request.GET))
    links = Manifestation.objects.active().in_bulk(list(page))
    context = {"page": page, "links": [links[pk] for pk in page if pk in links]}
    return render(request, "catalogue/manifestations.html", context)


def manifestation_page(request: HttpRequest, pk: int) -> HttpResponse:
    link = Manifestation.find(pk=pk)
    book = descriptions.Book(link.remote_url, link.record)
    if book.record is None and not link.is_gone:
        (book,) = descriptions.look_up([link.remote_url], even_if_known=True)
    contents = summaries(work_ids_in(pk))
    works, is_few = [summary.work for summary in contents], len(contents) <= FEW_WORKS
    rows, drawn = [], {}
    for summary in contents:
        here = [each for each in summary.expressions if any(other.id == pk for other in each.books)]
        rows.append((summary, here, [other.id for other in summary.books if other.id != pk]))
        drawn[summary.work.id] = here + [each for each in summary.expressions if is_few and each not in here]
    described = details_of({pk, *(other for *_rest, others in rows for other in others[:OTHER_BOOKS_SHOWN])})
    details = described[pk]
    layout = {"only_book": None if is_few else pk, "whole": "graph" in request.GET}
    context = {
        "entity": link,
        "book": book,
        "is_served_here": values.is_ours(link.remote_url),
        "is_at_a_hub": bool(descriptions.hub_holding(link.remote_url, linked_hubs())),
        "listings": numbers.numbers_of([pk])[pk],
        "rows": [
            (*row, len(others), [described[each] for each in others[:OTHER_BOOKS_SHOWN]])
            for *row, others in rows
        ],
        "details": details,
        "graph": graph.lay_out(works, drawn, ("manifestation", pk), **layout) if works else None,  # type: ignore[arg-type]
        "data": schema_org.manifestation(link, works, details.credits),
    }
    if len(contents) == 1:
        related = choosing.under_headings(related_works(works[0].relations), contents[0])
        context |= choosing.what_to_choose_from(contents[0], pk) | {"related": related, "this_book": pk}
    return render(request, "catalogue/manifestation.html", context)


def served_book_page(request: HttpRequest, name: str) -> HttpResponse:
    return manifestation_page(request, descriptions.served_book(name).pk)


class ManifestationForm(EntityForm):
    """Links a Manifestation, or edits its link."""

    manifestation_url = fields.TextField(
        _("Hub URL"), required=True, help_text=_("The old URL goes on working.")
    )
    other_urls = fields.LinesField(_("Other URLs"), help_text=_("One on each line."))
    expressions = fields.LinesField(
        _("Contents"),
        help_text=_("One Expression on each line, in the order of the book."),
        max_length=None,
        widget=forms.Textarea({"rows": 10}),
    )
    credits = fields.credits_field(_("Contributors"), ROLES)

    def save(self, editor: Editor, entity: Manifestation, given: dict[str, Any]) -> Manifestation:
        if "credits" in given:
            manifestations.set_credits(editor, entity, given["credits"])
        if "expressions" in given:
            listed = [
                values.our(Expression, fields.picked_url(line), "expressions")
                for line in given["expressions"]
            ]
            manifestations.set_contents(editor, entity, [expression.pk for expression in listed])
        if "other_urls" in given:
            manifestations.set_other_urls(editor, entity, given["other_urls"])
        if "manifestation_url" in given:
            return manifestations.relink(
                editor, entity, descriptions.checked_url(given["manifestation_url"], {})
            )
        return entity


@signed_in
def edit_manifestation_page(request: HttpRequest, pk: int) -> HttpResponse:
    link = Manifestation.find(pk=pk)
    contents = [row.expression for row in link.embodiments.select_related("expression__work")]
    shown = {
        "manifestation_url": link.remote_url,
        "other_urls": link.other_urls,
        "expressions": [fields.picked(" ".join(str(each).split()), each.url) for each in contents],
        "credits": fields.shown_credits(book_credits([pk])[pk]),
    }
    return edit_page(request, ManifestationForm, link, shown, gettext("Edit the link to the Manifestation"))


@signed_in
def delete_manifestation_page(request: HttpRequest, pk: int) -> HttpResponse:
    consequence = gettext("Only our link is deleted. The hub's record, and our Works and Expressions, stay.")
    return delete_page(request, Manifestation.find(pk=pk), manifestations.delete_link, consequence)
