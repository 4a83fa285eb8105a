from collections.abc import Mapping, Sequence
from typing import Any

from drf_spectacular.utils import OpenApiParameter

from shared.changes.editing import Editor
from we_system.catalogue.api import base, representations
from we_system.catalogue.api.inputs import ExpressionInput
from we_system.catalogue.api.schemas import ExpressionSchema
from we_system.catalogue.models import Expression
from we_system.catalogue.pages import corrections, expressions
from we_system.catalogue.services import descriptions
from we_system.catalogue.services.expressions import save_expression
from we_system.catalogue.services.searching import find_expressions


def _book_urls(given: Mapping[str, Any], present: Mapping[str, Any]) -> list[str] | None:
    had = present.get("manifestation_urls", [])
    urls = given.get("manifestation_urls", had)
    if "manifestation_url" in given and (given["manifestation_url"] or None) != present.get(
        "manifestation_url"
    ):
        return list(filter(None, [given["manifestation_url"], *(urls if urls != had else had[1:])]))
    return given.get("manifestation_urls")


def prepare_expressions(pairs: Sequence[tuple[dict[str, Any], Mapping[str, Any]]]) -> None:
    """Each pair is a body, changed in place, and the Expression as it stands. The hubs are asked at once."""
    urls = [_book_urls(given, present) for given, present in pairs]
    wanted = list({url for each in urls for url in each or []})
    books = dict(zip(wanted, descriptions.look_up(wanted), strict=True))
    for (given, present), own_urls in zip(pairs, urls, strict=True):
        base.with_credits_and_pairs(given, present, "contributors", "expression")
        if own_urls is not None:
            given["books"] = [books[url] for url in own_urls]


class ExpressionKind(base.Kind):
    """Says how the API reads and writes Expressions."""

    model, body = Expression, ExpressionInput

    def represent(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        return representations.expressions(ids)

    def prepare(self, given: dict[str, Any], present: Mapping[str, Any]) -> dict[str, Any]:
        prepare_expressions([(given, present)])
        return given

    def save(self, editor: Editor, entity: Expression | None, given: dict[str, Any]) -> Expression:
        return save_expression(editor, entity, given)


@base.documented(
    "expression", ExpressionSchema, *map(OpenApiParameter, ("query", "work_url", "manifestation_url"))
)
class Expressions(ExpressionKind, base.Collection):
    """Lists Expressions, and creates one."""

    page = expressions.list_page

    def find(self, parameters: Mapping[str, Any]) -> Any:
        return find_expressions(parameters)


@base.documented("expression", ExpressionSchema)
class OneExpression(ExpressionKind, base.Member):
    """Serves, edits and deletes one Expression."""

    page = expressions.expression_page


class MergeExpression(base.Merge):
    """Merges one Expression into another."""

    model, page = Expression, corrections.merge_expressions_page
