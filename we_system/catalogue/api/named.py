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
    """Searches or lists entities that go by a name."""

    def find(self, parameters: Mapping[str, Any]) -> Any:
        return find_named(self.model, parameters)


class OneNamed(base.Member):
    """Serves, edits and deletes one entity that goes by a name."""

    def remove(self, editor: Editor, entity: Any) -> None:
        delete_named(editor, entity)


@base.documented("agent", schemas.AgentSchema, *_FILTERS)
class Agents(NamedList):
    """Searches or lists Agents, and creates one."""

    model, body, page = Agent, inputs.AgentInput, named.AGENTS.list_page


@base.documented("agent", schemas.AgentSchema)
class OneAgent(OneNamed):
    """Serves, edits and deletes one Agent."""

    model, body, page = Agent, inputs.AgentInput, agents.agent_page


class MergeAgent(base.Merge):
    """Merges one Agent into another."""

    model, page = Agent, corrections.merge_named_page(Agent)


class SplitAgent(Resource):
    """Moves some of an Agent's credits to a namesake."""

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
    """Searches or lists Places, and creates one."""

    model, body, page = Place, inputs.PlaceInput, named.PLACES.list_page


@base.documented("place", schemas.PlaceSchema)
class OnePlace(OneNamed):
    """Serves, edits and deletes one Place."""

    model, body, page = Place, inputs.PlaceInput, named.PLACES.page


class MergePlace(base.Merge):
    """Merges one Place into another."""

    model, page = Place, corrections.merge_named_page(Place)


@base.documented("time_span", schemas.TimeSpanSchema, *_FILTERS)
class TimeSpans(NamedList):
    """Searches or lists Time-spans, and creates one."""

    model, body, page = TimeSpan, inputs.TimeSpanInput, named.TIME_SPANS.list_page


@base.documented("time_span", schemas.TimeSpanSchema)
class OneTimeSpan(OneNamed):
    """Serves, edits and deletes one Time-span."""

    model, body, page = TimeSpan, inputs.TimeSpanInput, named.TIME_SPANS.page


class MergeTimeSpan(base.Merge):
    """Merges one Time-span into another."""

    model, page = TimeSpan, corrections.merge_named_page(TimeSpan)
