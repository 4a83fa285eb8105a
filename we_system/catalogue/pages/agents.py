from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from shared.web.paging import page_of
from we_system.catalogue.models import Agent, Work
from we_system.catalogue.pages import schema_org
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.queries.loading import load


def agent_page(request: HttpRequest, pk: int) -> HttpResponse:
    agent = Agent.find(pk=pk)
    created = agent.work_credits.filter(work__status=Work.ACTIVE).order_by().values_list("work_id", flat=True)
    realised = agent.expression_credits.filter(expression__status=Work.ACTIVE).order_by()
    page = page_of(
        request, created.union(realised.values_list("expression__work_id", flat=True)).order_by("work_id")
    )
    (view,) = load(Agent, [pk])
    context = {
        "entity": agent,
        "view": view,
        "kind": "agent",
        "kicker": agent.type_label,
        "page": page,
        "summaries": summaries(list(page)),
        "data": schema_org.agent(view),
    }
    return render(request, "catalogue/named.html", context)
