from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from shared.base.errors import InputError
from shared.changes.editing import Editor, editing
from shared.web.resource import Resource
from we_system.catalogue.api import base, representations
from we_system.catalogue.api.expressions import prepare_expressions
from we_system.catalogue.api.inputs import SplitInput, WorkInput
from we_system.catalogue.api.schemas import CorrectionSchema, WorkSchema
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.pages import corrections, work_search, works
from we_system.catalogue.queries import facets
from we_system.catalogue.services import themata, values
from we_system.catalogue.services.expressions import move_expressions, save_expression
from we_system.catalogue.services.searching import find_works
from we_system.catalogue.services.works import delete_work, save_work, split_work


class WorkKind(base.Kind):
    model, body = Work, WorkInput

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return representations.works(ids)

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
    *(OpenApiParameter(each.parameter, description="A facet's value") for each in facets.BUILT_IN),
)
class Works(WorkKind, base.Collection):
    page = work_search.search_page

    def find(self, parameters: Mapping[str, Any]) -> Any:
        return find_works(parameters).ids


@base.documented("work", WorkSchema)
class OneWork(WorkKind, base.Member):
    page = works.work_page


class MergeWork(base.Merge):
    model, page = Work, corrections.merge_works_page


class SplitWork(Resource):
    page, page_takes_posts = corrections.split_page, True

    @extend_schema(request=SplitInput, responses=CorrectionSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Makes a new Work of some of this one's Expressions."""
        given = SplitInput.read(request.data)
        with editing(self.user_name, "split") as editor:
            expressions = [values.our(Expression, url, "expressions") for url in given["expressions"]]
            new_work = split_work(editor, Work.find(pk=pk), expressions, given.get("title", ""))
        return Response({"change": editor.change.url, "url": new_work.url})
