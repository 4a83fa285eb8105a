"""The pages that Agents, Places and Time-spans have in common."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from shared.base.labels import Label
from shared.changes.registry import registry
from shared.services.search.indexing import index_of, is_far_behind
from shared.services.search.orders import TITLE, everything
from shared.web.paging import page_of
from we_system.catalogue.models import Agent, Place, TimeSpan, Work
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.queries.loading import load
from we_system.catalogue.services.named import delete_named
from we_system.catalogue.services.searching import find_named

AGENTS_SHOWN = 50
_PAGING = {"page", "per_page"}


@dataclass
class NamedPages:
    """The list, page and forms of one kind of entity that goes by a name."""

    model: Any
    plural: Label
    new_heading: Label
    edit_heading: Label
    search_label: Label

    @property
    def kind(self) -> str:
        return registry().type_of(self.model).kind

    def list_page(self, request: HttpRequest) -> HttpResponse:
        index, is_whole_list = (
            index_of(self.model),
            not any(request.GET[name] for name in request.GET.keys() - _PAGING),
        )
        by_reading = is_whole_list and index.is_sorted and not is_far_behind()
        page = page_of(
            request, everything(index, TITLE) if by_reading else find_named(self.model, request.GET), 50
        )
        found = self.model.objects.active().in_bulk(list(page))
        context = {"pages": self, "page": page, "entities": [found[pk] for pk in page if pk in found]}
        return render(request, "catalogue/named_list.html", context)

    def page(self, request: HttpRequest, pk: int) -> HttpResponse:
        """Shows a Place or a Time-span, with the Works and Agents that point to it."""
        entity = self.model.find(pk=pk)
        works, agents = (
            next(links for links in model.declared.links.values() if links.to is self.model).owners([pk])
            for model in (Work, Agent)
        )
        page = page_of(request, works)
        context = {
            "entity": entity,
            "view": load(self.model, [pk])[0],
            "kind": self.kind,
            "kicker": registry().type_of(self.model).label,
            "page": page,
            "summaries": summaries(list(page)),
            "agents": Agent.objects.filter(pk__in=list(agents[:AGENTS_SHOWN])).order_by("pk"),
        }
        return render(request, "catalogue/named.html", context)

    def edit_page(self, request: HttpRequest, pk: int | None = None) -> HttpResponse:
        form_class = type("NamedForm", (EntityForm,), {"model": self.model})
        entity = None if pk is None else self.model.find(pk=pk)
        return edit_page(request, form_class, entity, {}, self.edit_heading if entity else self.new_heading)

    def delete_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        return delete_page(request, self.model.find(pk=pk), delete_named)


AGENTS = NamedPages(Agent, _("Agents"), _("New Agent"), _("Edit the Agent"), _("Search by name"))
PLACES = NamedPages(Place, _("Places"), _("New Place"), _("Edit the Place"), _("Search the Places"))
TIME_SPANS = NamedPages(
    TimeSpan, _("Time-spans"), _("New Time-span"), _("Edit the Time-span"), _("Search the Time-spans")
)
