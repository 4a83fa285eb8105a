"""Agents, Places and Time-spans."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from shared.changes.editing import Editor, editing
from shared.web.resource import Resource
from we_system.catalogue.api import base, inputs, schemas
from we_system.catalogue.models import Agent, Place, TimeSpan
from we_system.catalogue.pages import agents, corrections, named
from we_system.catalogue.services import agent_splits
from we_system.catalogue.services.named import delete_named
from we_system.catalogue.services.searching import find_named

_FILTERS = OpenApiParameter("query"), OpenApiParameter("typing", bool), base.AUTHORITY_URI


class NamedList(base.Collection):
    def find(self, parameters: Mapping[str, Any]) -> Any:
        return find_named(self.model, parameters)


class OneNamed(base.Member):
    def remove(self, editor: Editor, entity: Any) -> None:
        delete_named(editor, entity)


@base.documented("agent", schemas.AgentSchema, *_FILTERS)
class Agents(NamedList):
    model, body, page = Agent, inputs.AgentInput, named.AGENTS.list_page


@base.documented("agent", schemas.AgentSchema)
class OneAgent(OneNamed):
    model, body, page = Agent, inputs.AgentInput, agents.agent_page


class MergeAgent(base.Merge):
    model, page = Agent, corrections.merge_named_page(Agent)


class SplitAgent(Resource):
    page, page_takes_posts = corrections.split_agent_page, True

    @extend_schema(request=inputs.SplitAgentInput, responses=schemas.CorrectionSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Makes a new Agent, who takes this one's place in some Works, Expressions and Manifestations."""
        given = inputs.SplitAgentInput.read(request.data)
        with editing(self.user_name, agent_splits.ACTION) as editor:
            new = agent_splits.split_agent(editor, Agent.find(pk=pk), given)
        return Response({"change": editor.change.url, "url": new.url})


@base.documented("place", schemas.PlaceSchema, *_FILTERS)
class Places(NamedList):
    model, body, page = Place, inputs.PlaceInput, named.PLACES.list_page


@base.documented("place", schemas.PlaceSchema)
class OnePlace(OneNamed):
    model, body, page = Place, inputs.PlaceInput, named.PLACES.page


class MergePlace(base.Merge):
    model, page = Place, corrections.merge_named_page(Place)


@base.documented("time_span", schemas.TimeSpanSchema, *_FILTERS)
class TimeSpans(NamedList):
    model, body, page = TimeSpan, inputs.TimeSpanInput, named.TIME_SPANS.list_page


@base.documented("time_span", schemas.TimeSpanSchema)
class OneTimeSpan(OneNamed):
    model, body, page = TimeSpan, inputs.TimeSpanInput, named.TIME_SPANS.page


class MergeTimeSpan(base.Merge):
    model, page = TimeSpan, corrections.merge_named_page(TimeSpan)
