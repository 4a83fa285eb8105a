from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.base.sequences import distinct
from shared.base.vocabulary import ROLES
from shared.changes.editing import Editor
from shared.services.accounts.access import signed_in
from shared.services.links.hubs import linked_hubs
from shared.web.paging import page_of
from we_system.catalogue.models import Expression, Manifestation
from we_system.catalogue.pages import choosing, fields, graph, schema_org
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.pages.own_library import own_library
from we_system.catalogue.pages.summaries import related_works, summaries
from we_system.catalogue.queries import copies, numbers
from we_system.catalogue.queries.book_details import BookDetails, details_of, distinct_books, shown_once
from we_system.catalogue.queries.listings_sql import held_listings
from we_system.catalogue.queries.loading import book_credits, work_ids_in
from we_system.catalogue.services import descriptions, manifestations, values
from we_system.catalogue.services.searching import find_manifestations

# With more Works than this, the graph leaves out their other Expressions and books.
FEW_WORKS = 4
OTHER_BOOKS_SHOWN = 20  # of each Work
_MOST_COMPARED = 500  # of each Work's books, to find the other holders of this one


def list_page(request: HttpRequest) -> HttpResponse:
    if url := request.GET.get("url"):
        if pk := descriptions.find_id(url):
            return redirect("manifestation", pk)
        return render(
            request, "catalogue/unknown_book.html", {"url": descriptions.checked_url(url, {})}, status=404
        )
    page = page_of(request, find_manifestations(request.GET))
    links = Manifestation.objects.active().in_bulk(list(page))
    listings = held_listings(links) if copies.has_several_sources() else {}
    sources = {pk: distinct(copies.shown_name(each.source) for each in listings[pk]) for pk in listings}
    context = {"page": page, "links": [(links[pk], sources.get(pk)) for pk in page if pk in links]}
    return render(request, "catalogue/manifestations.html", context)


def _other_books(
    ids: list[int], described: dict[int, BookDetails], own_id: int
) -> tuple[int, list[BookDetails]]:
    """Gives how many other books a Work is in, and the first of them."""
    books = distinct_books(described[pk] for pk in ids if pk in described and own_id not in described[pk].ids)
    return len(books) + sum(pk not in described for pk in ids), books[:OTHER_BOOKS_SHOWN]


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
    library = own_library(request)
    compared = (
        other
        for *_rest, others in rows
        for other in others[: _MOST_COMPARED if is_few else OTHER_BOOKS_SHOWN]
    )
    described = shown_once({pk, *compared}, library)
    details = details_of([pk])[pk]
    is_shared = len(described[pk].holders) > 1  # then no one holder's catalogue heads the page
    layout = {"only_book": None if is_few else pk, "whole": "graph" in request.GET}
    context = {
        "entity": link,
        "book": book,
        "is_shared": is_shared,
        "links_to_its_url": not values.is_ours(link.remote_url)
        and not (is_shared and link.remote_url == details.opac_url),
        "is_at_a_hub": bool(descriptions.hub_holding(link.remote_url, linked_hubs())),
        "listings": numbers.numbers_of([pk])[pk],
        "rows": [(*row, *_other_books(others, described, pk)) for *row, others in rows],
        "held": described[pk],
        "own_library": library,
        "details": details,
        "graph": graph.lay_out(works, drawn, ("manifestation", pk), **layout) if works else None,  # type: ignore[arg-type]
        "data": schema_org.manifestation(link, works, details.credits),
    }
    if len(contents) == 1:
        related = choosing.under_headings(related_works(works[0].relations), contents[0])
        context |= choosing.what_to_choose_from(contents[0], pk, library) | {
            "related": related,
            "this_book": pk,
        }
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
