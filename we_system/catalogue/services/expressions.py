from collections.abc import Mapping, Sequence
from typing import Any

from shared.base.vocabulary import EXPRESSION_ROLES
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Expression, Manifestation, Work
from we_system.catalogue.services import values
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.attributes import checked_state
from we_system.catalogue.services.entity_types import EXPRESSION
from we_system.catalogue.services.manifestations import embody, set_books
from we_system.catalogue.services.relations import set_relations


def _state(editor: Editor, expression: Expression | None, given: Mapping[str, Any]) -> State:
    state = checked_state(editor, Expression, expression, given)
    if "credits" in given:
        present = EXPRESSION.state(expression)["credits"] if expression else []
        state["credits"] = credit_rows(editor, given["credits"], EXPRESSION_ROLES, present)
    return state


def save_expression(editor: Editor, expression: Expression | None, given: Mapping[str, Any]) -> Expression:
    """Creates an Expression, or changes the fields that are given.

    They are named as in the API, but `books` come from descriptions.look_up, and `relations` are pairs.
    """
    if expression is None:
        work = values.our(Work, given.get("work", ""), "work")
        expression = editor.create(Expression, _state(editor, None, given) | {"work_id": work.pk})
    else:
        editor.update(expression, _state(editor, expression, given))
        if "work" in given:
            move_expressions(editor, [expression], values.our(Work, given["work"], "work"))
    if "books" in given:
        set_books(editor, expression, given["books"])
    if "relations" in given:
        set_relations(editor, expression, given["relations"])
    return expression


def find_or_create_expression(editor: Editor, work: Work, given: Mapping[str, Any]) -> Expression:
    """The same text in another book is the same Expression."""
    state = {"language": "", "content_type": "", "version": "", "credits": []} | _state(editor, None, given)

    def identity(of: State) -> tuple[object, ...]:
        return (
            of["language"],
            of["content_type"],
            of["version"],
            {credit["agent_id"] for credit in of["credits"]},
        )

    own = list(work.expressions.filter(status=Expression.ACTIVE).order_by("pk"))
    states = EXPRESSION.read([expression.pk for expression in own])
    same = next(
        (expression for expression in own if identity(states[expression.pk]) == identity(state)), None
    )
    return same or editor.create(Expression, state | {"work_id": work.pk})


def realise(
    editor: Editor, work: Work, link: Manifestation, expressions: Sequence[Mapping[str, Any]]
) -> None:
    """Records that the book holds these Expressions of the Work."""
    untitled = ({**each, "title": ""} if each.get("title") == work.title else each for each in expressions)
    embody(editor, link, [find_or_create_expression(editor, work, each) for each in untitled])


def move_expressions(editor: Editor, expressions: Sequence[Expression], to: Work) -> None:
    ids = [expression.pk for expression in expressions]
    represented = Work.objects.active().filter(representative_expression__in=ids).exclude(pk=to.pk)
    editor.update_many(Work, {work.pk: {"representative_expression_id": None} for work in represented})
    editor.update_many(Expression, {pk: {"work_id": to.pk} for pk in ids})
