from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.sequences import distinct
from shared.base.vocabulary import WORK_ROLES
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.services import attributes, signals, values
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.expressions import move_expressions
from we_system.catalogue.services.relations import set_relations


def _with_first_variant(given: Mapping[str, Any], present: list[State]) -> list[State]:
    """`variant_title` is the first of the list. Sent back unchanged beside an edited list, it is passed over."""
    titles = given.get("variant_titles", present)
    first = titles[0].get("text") if titles else ""
    if given.get("variant_title", first) in (first, present[0]["text"] if present else ""):
        return titles
    return [{"text": given["variant_title"]}, *(titles if titles != present else titles[1:])]


def save_work(editor: Editor, work: Work | None, given: Mapping[str, Any]) -> Work:
    """Creates a Work, or changes the fields that are given.

    They are named as in the API, but `subjects` are ids from themata.resolve, and `relations` are pairs.
    """
    present = WORK.state(work) if work else {"variant_titles": [], "credits": []}
    given = {**given, "variant_titles": _with_first_variant(given, present["variant_titles"])}
    state: State = {name: given[name] for name in ("source_url", "source_state") if name in given}
    if "credits" in given:
        state["credits"] = credit_rows(editor, given["credits"], WORK_ROLES, present["credits"])
    if "subjects" in given:
        state["subjects"] = distinct(given["subjects"])
    if "representative_expression" in given:
        url = given["representative_expression"]
        state["representative_expression_id"] = (
            values.our(Expression, url, "representative_expression").pk if url else None
        )
    work = attributes.save(editor, Work, work, given, **state)
    if "relations" in given:
        set_relations(editor, work, given["relations"])
    return work


def delete_work(editor: Editor, work: Work) -> None:
    """Deletes a Work. Its Expressions go with it, and come back with it if the change is undone."""
    expressions = list(work.expressions.filter(status=Expression.ACTIVE))
    editor.delete(work)
    for expression in expressions:
        editor.delete(expression)


def split_work(
    editor: Editor, work: Work, expressions: Sequence[Expression], title: str = "", into: Work | None = None
) -> Work:
    """Moves some of the Expressions `into` another Work, or to a new one with the same creators and subjects."""
    own = set(work.expressions.filter(status=Expression.ACTIVE))
    if not expressions or not set(expressions) < own:
        raise InputError(_("Choose some of this Work's Expressions, but not all."), field="expressions")
    if into == work:
        raise InputError(_("The books are in that Work already."), field="into")
    present = WORK.state(work)
    inherited = (attribute.name for attribute in Work.declared.having("inherited"))
    state = {name: present[name] for name in ("credits", "subjects", *inherited)}
    title = values.text(title) or expressions[0].title or work.title
    new_work = into or editor.create(Work, state | {"title": title, "split_from_id": work.pk})
    move_expressions(editor, expressions, new_work)
    signals.works_split.send(Work, editor=editor, work=work, others=[new_work])
    return new_work
