from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.changes.editing import Editor
from shared.services.accounts.access import signed_in
from shared.web.paging import page_of
from we_system.catalogue.models import Agent, Work
from we_system.catalogue.pages import fields, schema_org
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.services.agents import delete_agent, save_agent
from we_system.catalogue.services.searching import find_by_words


def list_page(request: HttpRequest) -> HttpResponse:
    page = page_of(request, find_by_words(Agent, request.GET), 50)
    agents = Agent.objects.active().in_bulk(list(page))
    return render(
        request,
        "catalogue/agents.html",
        {"page": page, "agents": [agents[pk] for pk in page if pk in agents]},
    )


def agent_page(request: HttpRequest, pk: int) -> HttpResponse:
    agent = Agent.find(pk=pk)
    created = agent.work_credits.filter(work__status=Work.ACTIVE).order_by().values_list("work_id", flat=True)
    realised = agent.expression_credits.filter(expression__status=Work.ACTIVE).order_by()
    page = page_of(
        request, created.union(realised.values_list("expression__work_id", flat=True)).order_by("work_id")
    )
    context = {
        "entity": agent,
        "page": page,
        "summaries": summaries(list(page)),
        "data": schema_org.agent(agent),
    }
    return render(request, "catalogue/agent.html", context)


class AgentForm(EntityForm):
    name = fields.TextField(_("Name"), required=True)
    reading = fields.TextField(_("Reading"))
    type = forms.ChoiceField(label=_("Type"), choices=Agent.TYPES)
    variant_names = fields.LinesField(_("Variant names"), help_text=_("One on each line."))
    authority_uris = fields.LinesField(_("Authority URIs"), help_text=_("One on each line."))

    def save(self, editor: Editor, entity: Agent | None, given: dict[str, Any]) -> Agent:
        return save_agent(editor, entity, given)


@signed_in
def new_agent_page(request: HttpRequest) -> HttpResponse:
    return edit_page(request, AgentForm, None, {}, gettext("New Agent"))


@signed_in
def edit_agent_page(request: HttpRequest, pk: int) -> HttpResponse:
    agent = Agent.find(pk=pk)
    values = {
        name: getattr(agent, name) for name in ("name", "reading", "type", "variant_names", "authority_uris")
    }
    return edit_page(request, AgentForm, agent, values, gettext("Edit the Agent"))


@signed_in
def delete_agent_page(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_page(request, Agent.find(pk=pk), delete_agent)
