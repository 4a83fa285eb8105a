"""Merging two entities of a kind, by the rules that their attributes declare."""

from collections.abc import Collection
from typing import Any, cast

from django.utils.translation import gettext as _

from shared.base import text
from shared.base.errors import Conflict
from shared.base.sequences import distinct
from shared.biblio.grouping.names import is_kana, may_be_transcriptions, name_form, same_person
from shared.biblio.names.marks import Verdict, verdict
from shared.changes.attributes.declared import Declared, Described
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.references import redirected
from shared.changes.registry import registry
from shared.changes.types import EntityType, State
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries import merge_log
from we_system.catalogue.queries.loading import ExpressionView, load_expressions
from we_system.catalogue.services import signals
from we_system.catalogue.services.agents import marks_in

ACTION = merge_log.ACTION


def merge(editor: Editor, entity: Entity, into: Entity) -> None:
    """The editor's action must be ACTION. The merges of one change are undone together."""
    if entity.pk == into.pk:
        raise Conflict(_("“%(title)s” cannot be merged into itself.") % {"title": entity}, field="into")
    entity_type = registry().type_of(type(entity))
    given = entity_type.state(entity)
    editor.update(entity, {"status": Entity.MERGED, "merged_into_id": into.pk} | given_up(entity_type))
    editor.redirect_references(entity, into)

    def to_survivor(model: type[Entity], pk: int) -> int:
        return into.pk if (model, pk) == (entity_type.model, entity.pk) else pk

    gained = absorbed(entity_type, entity_type.state(into), given)
    editor.update(into, redirected(entity_type, into.pk, gained, to_survivor))


def merge_works(editor: Editor, work: Work, into: Work, *, join_expressions: bool) -> list[tuple[int, int]]:
    """Gives the Expressions that the merge has left doubled, each with the one that it repeats."""
    doubled = doubled_expressions(
        *(
            list(each.expressions.filter(status=Work.ACTIVE).order_by("pk").values_list("pk", flat=True))
            for each in (work, into)
        )
    )
    if work.pk != into.pk:
        signals.merging_works.send(Work, editor=editor, work=work, into=into)
    merge(editor, work, into)
    for pair in doubled if join_expressions else ():
        merge(editor, *(Expression.objects.get(pk=pk) for pk in pair))
    return [] if join_expressions else doubled


def given_up(entity_type: EntityType) -> State:
    """What an entity does not keep while it is merged."""
    return {"expressions": []} if entity_type.model is Manifestation else {}


def absorbed(entity_type: EntityType, survivor: State, other: State) -> State:
    """The survivor's values once it has the other's items, and its values for fields that it had left empty."""
    lists = {name: other[name] for name in entity_type.lists}
    if "credits" in lists:
        lists["credits"] = _without_other_spellings(survivor["credits"], other["credits"])
    if entity_type.model is Manifestation:
        urls = [url for url in (other["remote_url"], *other["other_urls"]) if url != survivor["remote_url"]]
        return {
            name: distinct([*survivor[name], *items])
            for name, items in (lists | {"other_urls": urls}).items()
        }
    declared: Declared = cast(Described, entity_type.model).declared
    gained = {name: distinct([*survivor[name], *lists[name]]) for name in lists if name not in declared}
    if (
        other.get("source_url") and not survivor["source_url"]
    ):  # the survivor goes on following a copy's source
        gained |= {name: other[name] for name in ("source_url", "source_state")}
    return gained | {
        name: declared.absorbed(survivor, name, value) for name, value in declared.contribution(other).items()
    }


def _without_other_spellings(own: list[State], given: list[State]) -> list[State]:
    """One Work has one 森鴎外, though its two records spelt him in two ways."""
    unmatched = [each for each in own if each not in given]
    if not unmatched or all(each in own for each in given):
        return given
    agents = Agent.objects.in_bulk([each["agent_id"] for each in own + given])
    return [
        each
        for each in given
        if not any(
            each["role"] == other["role"]
            and _is_one_name(agents[each["agent_id"]], agents[other["agent_id"]])
            for other in unmatched
        )
    ]


def _is_one_name(one: Agent, other: Agent) -> bool:
    ours, theirs = name_form(one.name), name_form(other.name)
    is_alike = same_person(ours, theirs) or (
        is_kana(ours) and is_kana(theirs) and may_be_transcriptions(ours, theirs)
    )
    return is_alike and verdict(marks_in(vars(one)), marks_in(vars(other))) in (
        Verdict.SAME,
        Verdict.POSSIBLE,
    )


def doubled_expressions(coming: Collection[int], present: Collection[int]) -> list[tuple[int, int]]:
    """Gives each coming Expression that is like a present one, with that one."""

    def kind(each: ExpressionView) -> tuple[Any, ...]:
        names = frozenset(name_form(credit.name) for credit in each.credits)
        return each.language, each.content_type, text.key(each.version), names

    kinds = {kind(each): each.id for each in reversed(load_expressions(present))}
    return [(each.id, kinds[kind(each)]) for each in load_expressions(coming) if kind(each) in kinds]
