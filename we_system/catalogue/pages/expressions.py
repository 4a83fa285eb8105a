from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.base.vocabulary import EXPRESSION_ROLES
from shared.changes.editing import Editor
from shared.services.accounts.access import signed_in
from shared.web.paging import page_of, whole_number
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.models.relation_types import EXPRESSION_RELATIONS
from we_system.catalogue.pages import fields, graph, schema_org
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.pages.works import summary_of
from we_system.catalogue.queries.loading import ExpressionView, RelationView, load_expressions
from we_system.catalogue.services import descriptions
from we_system.catalogue.services.expressions import save_expression
from we_system.catalogue.services.searching import find_expressions


def list_page(request: HttpRequest) -> HttpResponse:
    page = page_of(request, find_expressions(request.GET))
    views = load_expressions(list(page))
    works = Work.objects.only("title").in_bulk({view.work_id for view in views})
    rows = [(view, works[view.work_id]) for view in views]
    return render(request, "catalogue/expressions.html", {"page": page, "rows": rows})


def _related(view: ExpressionView) -> list[tuple[RelationView, Expression]]:
    targets = Expression.objects.select_related("work").in_bulk([each.target_id for each in view.relations])
    return [(relation, targets[relation.target_id]) for relation in view.relations]


def expression_page(request: HttpRequest, pk: int) -> HttpResponse:
    entity = Expression.find(pk=pk)
    summary = summary_of(entity.work_id)
    this_first = sorted(summary.expressions, key=lambda each: each.id != pk)
    view, work = this_first[0], summary.work
    context = {
        "entity": entity,
        "expression": view,
        "work": work,
        "related": _related(view),
        "graph": graph.lay_out(
            [work], {work.id: this_first}, ("expression", pk), whole="graph" in request.GET
        ),
        "data": schema_org.expression(view, work.title),
    }
    return render(request, "catalogue/expression.html", context)


class ExpressionForm(EntityForm):
    """Creates or edits an Expression."""

    model, leading = Expression, ("work", "credits")

    work = fields.picker_field(_("Work"), "works", required=True)
    credits = fields.credits_field(_("Contributors"), EXPRESSION_ROLES)
    books = fields.LinesField(_("Manifestations"), help_text=_("One hub URL on each line."))
    relations = fields.relations_field(EXPRESSION_RELATIONS, _("Expression"), "expressions")

    def prepare(self, given: dict[str, Any]) -> dict[str, Any]:
        if "work" in given:
            given["work"] = fields.picked_url(given["work"])
        if "books" in given:
            given["books"] = descriptions.look_up(given["books"])
        if "relations" in given:
            given["relations"] = [
                (row["type"], fields.picked_url(row["target"])) for row in given["relations"]
            ]
        return given

    def save(self, editor: Editor, entity: Expression | None, given: dict[str, Any]) -> Expression:
        return save_expression(editor, entity, given)


@signed_in
def new_expression_page(request: HttpRequest) -> HttpResponse:
    values = {"content_type": "text"}
    if "work" in request.GET:
        work = Work.find(pk=whole_number(request, "work", 1, 10**18))
        values["work"] = fields.picked(work, work.url)
    return edit_page(request, ExpressionForm, None, values, gettext("New Expression"))


@signed_in
def edit_expression_page(request: HttpRequest, pk: int) -> HttpResponse:
    entity = Expression.find(pk=pk)
    (view,) = load_expressions([pk])
    values = {
        "work": fields.picked(entity.work, entity.work.url),
        "credits": fields.shown_credits(view.credits),
        "books": [book.url for book in view.books],
        "relations": [
            {"type": each.type, "target": fields.picked(to, to.url)} for each, to in _related(view)
        ],
    }
    return edit_page(request, ExpressionForm, entity, values, gettext("Edit or move the Expression"))


@signed_in
def delete_expression_page(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_page(request, Expression.find(pk=pk), Editor.delete)
