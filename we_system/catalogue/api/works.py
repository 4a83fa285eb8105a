from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import InputError
from shared.changes.editing import Editor, editing
from shared.web.paging import MAX_PAGE_SIZE
from shared.web.renderers import RdfRenderer
from shared.web.resource import Resource
from we_system.catalogue.api import base, full_works, representations
from we_system.catalogue.api.expressions import prepare_expressions
from we_system.catalogue.api.inputs import MergeWorkInput, SplitInput, WorkInput
from we_system.catalogue.api.schemas import CorrectionSchema, WorkListSchema, WorkMergeSchema, WorkSchema
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.pages import corrections, work_search, works
from we_system.catalogue.pages.splitting import split_page
from we_system.catalogue.queries import facets
from we_system.catalogue.services import merging, splitting, themata, values
from we_system.catalogue.services.expressions import move_expressions, save_expression
from we_system.catalogue.services.searching import is_on
from we_system.catalogue.services.work_search import (
    SORTS,
    SearchOutcome,
    agents_named,
    counts_under,
    find_works,
)
from we_system.catalogue.services.works import delete_work, save_work

_FULL = OpenApiParameter(
    "full", bool, description="Add `book_details`, `expression_details` and `agent_details` to each Work"
)


class WorkKind(base.Kind):
    """Says how the API reads and writes Works."""

    model, body = Work, WorkInput

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return (full_works if is_on(self.request.GET, "full") else representations).works(ids)

    def prepare(self, given: dict[str, Any], present: Mapping[str, Any]) -> dict[str, Any]:
        if "subjects" in given:
            given["subjects"] = themata.resolve(given["subjects"])
        prepare_expressions(
            [(each, {}) for each in given.get("expressions", []) if not isinstance(each, str)]
        )
        return base.with_credits_and_pairs(given, present, "creators", "work")

    def save(self, editor: Editor, entity: Work | None, given: dict[str, Any]) -> Work:
        listed = [
            values.our(Expression, each, "expressions")
            for each in given.get("expressions", [])
            if isinstance(each, str)
        ]
        if (
            entity
            and "expressions" in given
            and set(entity.expressions.filter(status=Work.ACTIVE)) - set(listed)
        ):
            message = _("An Expression cannot be left without a Work. Move it or delete it instead.")
            raise InputError(message, field="expressions")
        work = save_work(editor, entity, given)
        move_expressions(editor, listed, work)
        for new in given.get("expressions", []):
            if not isinstance(new, str):
                save_expression(editor, None, {**new, "work": work.url})
        return work

    def remove(self, editor: Editor, entity: Work) -> None:
        delete_work(editor, entity)


@base.documented(
    "work",
    WorkSchema,
    OpenApiParameter("query"),
    OpenApiParameter("typing", bool, description="A word of `query` may be unfinished"),
    OpenApiParameter("manifestation_url", description="Not with other criteria"),
    OpenApiParameter("thema_url"),
    OpenApiParameter("narrower", bool, description="With thema_url: narrower Themata too"),
    OpenApiParameter("mapped", bool, description="With thema_url: mapped Themata too"),
    base.AUTHORITY_URI,
    OpenApiParameter(
        "exact",
        bool,
        description="Do not correct a query that finds nothing, nor ask whether a thema_url has been merged",
    ),
    OpenApiParameter("series", description="The URL of a series. Alone, it lists the members in order"),
    OpenApiParameter(
        "for_readers", bool, description="Leave out Works with no book left, and fold a Thema's volumes"
    ),
    OpenApiParameter("count_under", description="A Thema's URL, to be counted in `counts`. It may repeat"),
    OpenApiParameter("volumes", bool, description="List a whole's volumes beside it"),
    OpenApiParameter(
        "sort", enum=SORTS, description="By the reading of the title, oldest first, or newest first"
    ),
    _FULL,
    OpenApiParameter("id", int, description="Only the Works with these numbers. It may repeat"),
    OpenApiParameter("peer", description="A linked WE system to search as well. It may repeat"),
    *(OpenApiParameter(each.parameter, description="A facet's value") for each in facets.BUILT_IN),
    listed=WorkListSchema,
)
class Works(WorkKind, base.Collection):
    """Searches or lists Works, and creates one."""

    page = work_search.search_page

    def get(self, request: Request) -> Response:
        if "id" in request.GET:
            return self.many(_numbered(request.GET.getlist("id")))
        found, query = find_works(request.GET), request.GET.get("query", "").strip()
        response = self._with_peers(found) if found.answers else self.many(found.ids)
        if query and isinstance(response.data, dict):
            named = agents_named(found.corrected or query, typing=is_on(request.GET, "typing"))
            agents = [{"url": each.url, "name": each.full_name} for each in named]
            response.data |= {"corrected": found.corrected or None, "agents": agents}
        if (urls := request.GET.getlist("count_under")) and isinstance(response.data, dict):
            counts = counts_under(urls, request.GET)
            response.data["counts"] = [{"url": url, "count": count} for url, count in counts.items()]
        return response

    def _with_peers(self, found: SearchOutcome) -> Response:
        if isinstance(self.request.accepted_renderer, RdfRenderer):
            raise InputError(_("Other libraries' Works are listed in JSON and XML only."), field="peer")
        response = self.paged(found.ids, representations.joined_works)
        response.data["unanswered"] = [answer.link.url for answer in found.answers if answer.error]
        return response


def _numbered(numbers: list[str]) -> Any:
    if len(numbers) > MAX_PAGE_SIZE or not all(
        each.isascii() and each.isdecimal() and len(each) < 19 for each in numbers
    ):
        message = _("“id” is the number of a Work, and may be given %(most)d times at most.")
        raise InputError(message % {"most": MAX_PAGE_SIZE}, field="id")
    return Work.objects.active().filter(pk__in=numbers).order_by("pk").values_list("pk", flat=True)


@base.documented("work", WorkSchema, _FULL)
class OneWork(WorkKind, base.Member):
    """Serves, edits and deletes one Work."""

    page = works.work_page


class MergeWork(Resource):
    """Merges one Work into another."""

    page, page_takes_posts = corrections.merge_works_page, True

    @extend_schema(request=MergeWorkInput, responses=WorkMergeSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Merges this Work into another. Its URL then answers 301."""
        given = MergeWorkInput.read(request.data)
        with editing(self.user_name, merging.ACTION) as editor:
            into, joins = values.our(Work, given["into"], "into"), given.get("join_expressions", False)
            doubled = merging.merge_works(editor, Work.find(pk=pk), into, join_expressions=joins)
        offered = [
            {"expression": Expression.url_of(one), "into": Expression.url_of(other)} for one, other in doubled
        ]
        return Response({"change": editor.change.url, "url": into.url, "doubled_expressions": offered})


class SplitWork(Resource):
    """Splits a Work in two."""

    page, page_takes_posts = split_page, True

    @extend_schema(request=SplitInput, responses=CorrectionSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Sends some of this Work's books, or of its Expressions, to a new Work or to another one."""
        other, change = splitting.split(self.user_name, Work.find(pk=pk), SplitInput.read(request.data))
        return Response({"change": change.url, "url": other.url})
