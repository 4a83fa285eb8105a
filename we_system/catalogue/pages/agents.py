from collections import defaultdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext

from shared.base.vocabulary import ROLES
from shared.services.search.indexing import index_of
from shared.services.search.orders import in_order
from shared.web.paging import page_of
from we_system.catalogue.models import Agent, Work
from we_system.catalogue.pages import schema_org
from we_system.catalogue.pages.summaries import SORT_LABELS, summaries
from we_system.catalogue.queries import volumes
from we_system.catalogue.queries.loading import load
from we_system.catalogue.services.work_search import checked_order


def _works_by_role(agent: Agent) -> dict[str, set[int]]:
    """A volume is left out where its whole is there."""
    created = agent.work_credits.filter(work__status=Work.ACTIVE).values_list("role", "work_id")
    realised = agent.expression_credits.filter(expression__status=Work.ACTIVE).values_list(
        "role", "expression__work_id"
    )
    in_books = agent.manifestation_credits.filter(
        manifestation__embodiments__expression__status=Work.ACTIVE
    ).values_list("role", "manifestation__embodiments__expression__work_id")
    found = defaultdict(set)
    for role, pk in (*created.order_by(), *realised.order_by(), *in_books.order_by()):
        found[role].add(pk)
    return {role: found[role] - volumes.among(found[role]) for role in ROLES if role in found}


def agent_page(request: HttpRequest, pk: int) -> HttpResponse:
    agent = Agent.find(pk=pk)
    by_role, role, order = _works_by_role(agent), request.GET.get("role", ""), checked_order(request.GET)
    ids = by_role.get(role, set()) if role else set().union(*by_role.values())
    page = page_of(request, in_order(index_of(Work), ids, order))
    (view,) = load(Agent, [pk])
    context = {
        "entity": agent,
        "view": view,
        "kind": "agent",
        "kicker": agent.type_label,
        "page": page,
        "summaries": summaries(list(page), with_years=order),
        "roles": [(name, gettext(name), len(works)) for name, works in by_role.items()],
        "sorts": SORT_LABELS | {"": gettext("In most books first")},
        "data": schema_org.agent(view),
    }
    return render(request, "catalogue/agent.html", context)
