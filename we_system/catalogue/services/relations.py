from collections.abc import Sequence

from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.base.sequences import distinct
from shared.changes.editing import Editor
from shared.changes.registry import registry
from shared.changes.types import State
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.models.relation_types import (
    EXPRESSION_RELATIONS,
    FORWARD,
    INVERSE,
    SAME_AS,
    WORK_RELATIONS,
)
from we_system.catalogue.queries.loading import load_expressions, load_works
from we_system.catalogue.services import values

Relation = tuple[str, str]  # type, URL


def relations_of(entity: Work | Expression) -> list[Relation]:
    (view,) = load_works([entity.pk]) if isinstance(entity, Work) else load_expressions([entity.pk])
    return [(each.type, each.target_url or entity.url_of(each.target_id or 0)) for each in view.relations]


def set_relations(editor: Editor, entity: Work | Expression, relations: Sequence[Relation]) -> None:
    """Replaces all of them, as seen from this entity. An inverse one is stored with the other entity."""
    model, is_work = type(entity), isinstance(entity, Work)
    allowed = WORK_RELATIONS if is_work else EXPRESSION_RELATIONS

    def row(name: str, target_id: int | None, url: str = "") -> State:
        return {"type": name, "target_id": target_id} | ({"target_url": url} if is_work else {})

    own: list[State] = []
    incoming: dict[int, list[State]] = {
        values.our(model, url, "relations").pk: []
        for name, url in relations_of(entity)
        if name not in FORWARD and values.is_ours(url)
    }
    for name, url in relations:
        if name not in allowed:
            names = {"value": name, "types": ", ".join(allowed)}
            raise InputError(
                _("“%(value)s” is not a relation. Choose from: %(types)s") % names, field="relations"
            )
        if is_work and not values.is_ours(url):
            own.append(row(name, None, values.record_url(url, "relations")))
            continue
        target = values.our(model, url, "relations")
        if target.pk == entity.pk:
            raise Conflict(_("That would make a cycle: nothing can be related to itself."), field="relations")
        if name == SAME_AS:
            raise InputError(
                _("“Same as” is for another library's Work. Merge two of our own."), field="relations"
            )
        if name in FORWARD:
            own.append(row(name, target.pk))
        else:
            incoming.setdefault(target.pk, []).append(row(INVERSE[name], entity.pk))
    changes = {entity.pk: {"relations": distinct(own)}}
    for pk, state in registry().type_of(model).read(incoming.keys()).items():
        kept = [each for each in state["relations"] if each["target_id"] != entity.pk or each in incoming[pk]]
        changes[pk] = {"relations": distinct([*kept, *incoming[pk]])}
    editor.update_many(model, changes)


def add_relations(editor: Editor, entity: Work | Expression, *added: Relation) -> None:
    set_relations(editor, entity, [*relations_of(entity), *added])
