"""Making, editing, moving and deleting Themata. Values come as the API takes them."""

from typing import Any

from django.utils.translation import gettext as _

from sc_system.themata.entity_types import RELATIONS, THEMA
from sc_system.themata.models import Scheme, Thema, notations, thema_items
from sc_system.themata.queries import addresses, hierarchy, representation
from sc_system.themata.services import checks
from shared.base.errors import Conflict, InputError
from shared.changes.editing import Editor
from shared.changes.types import State

Values = dict[str, Any]
_BLANK: State = {"kind": Thema.CONCEPT, "type": "", "withdrawn": False, "source": ""} | {
    name: [] for name in THEMA.lists
}


def create_thema(editor: Editor, scheme: Scheme, values: Values) -> Thema:
    pk = next(addresses.new_ids())
    state = _BLANK | {"kind": values.get("kind", Thema.CONCEPT)}
    if source := values.get("source"):
        state["source"] = checks.iri(source, "source")
        if holder := addresses.ids_by_url([source]).get(source):
            message = _("%(url)s is already here, as “%(title)s”.")
            raise Conflict(message % {"url": source, "title": Thema.objects.get(pk=holder)}, field="source")
    elif state["kind"] == Thema.STAND_IN:
        raise InputError(_("A stand-in needs the URL of the Thema that it stands for."), field="source")
    state |= _checked(pk, scheme, state, {"nomens": [], **values})
    name = thema_items.notation_of(state["nomens"]) or f"t{pk}"
    (address,) = addresses.free_addresses(scheme, [name])
    return editor.create(Thema, state | {"id": pk, "scheme_id": scheme.pk, "address": address})


def update_thema(editor: Editor, thema: Thema, values: Values) -> None:
    """Setting `broader` moves the Thema with its whole branch."""
    thema.refresh_from_db()
    for name, stored in (("scheme", thema.scheme.code), ("kind", thema.kind), ("source", thema.source_iri)):
        if values.get(name, stored) != stored:
            raise InputError(_("“%(name)s” cannot be changed.") % {"name": name}, field=name)
    current = THEMA.state(thema)
    wanted = _checked(thema.pk, thema.scheme, current, values)
    if "related" in wanted:
        wanted["related"] = _relate(editor, thema, current["related"], wanted["related"])
    editor.update(thema, wanted)


def delete_thema(editor: Editor, thema: Thema) -> None:
    if hierarchy.steps_from_active().filter(target=thema).exists():
        message = _("“%(title)s” has narrower Themata. Move them first, or mark it as withdrawn.")
        raise Conflict(message % {"title": thema})
    editor.delete(thema)


def _relate(editor: Editor, thema: Thema, stated_here: list[int], wanted: list[int]) -> list[int]:
    """The relation is symmetric: dropping it on one side drops it on the other."""
    shown = representation.related([thema.pk])[thema.pk]
    dropped = THEMA.read([pk for pk in shown if pk not in wanted])
    editor.update_many(
        Thema,
        {pk: {"related": [each for each in dropped[pk]["related"] if each != thema.pk]} for pk in dropped},
    )
    return [pk for pk in stated_here if pk in wanted] + [pk for pk in wanted if pk not in shown]


def _checked(pk: int, scheme: Scheme, current: State, values: Values) -> State:
    state = {name: values[name] for name in ("withdrawn",) if name in values}
    if "type" in values:
        state["type"] = checks.text(values["type"])
    if "nomens" in values or "nomen" in values:
        state["nomens"] = _nomens(scheme, current["nomens"], values)
    if "notes" in values:
        state["notes"] = checks.each(values["notes"], thema_items.BLANK_NOTE, checks.note, current["notes"])
    if "mappings" in values:
        state["mappings"] = _mappings(pk, current["mappings"], values["mappings"])
    for name in RELATIONS.keys() & values.keys():
        state[name] = list(dict.fromkeys(addresses.thema_at(url, name).pk for url in values[name]))
        if pk in state[name] and pk not in current[name] and name != "broader":
            raise InputError(_("A Thema cannot refer to itself."), field=name)
    after = current | state
    if (
        after["replaced_by"]
        and not after["withdrawn"]
        and _changes(current, after, "replaced_by", "withdrawn")
    ):
        raise InputError(_("Only a withdrawn Thema has a successor."), field="replaced_by")
    if after["kind"] != Thema.COLLECTION and _changes(current, after, "members"):
        raise InputError(_("Only a collection has members."), field="members")
    notation = thema_items.notation_of(after["nomens"])
    if not after["withdrawn"] and (
        current["withdrawn"] or notation != thema_items.notation_of(current["nomens"])
    ):
        _require_free(notation, scheme, pk)
    return state


def _changes(before: State, after: State, *names: str) -> bool:
    return any(before[name] != after[name] for name in names)


def _require_free(notation: str, scheme: Scheme, pk: int) -> None:
    for other in addresses.with_notation(notation, scheme):
        same = notations.normalised(other.notation) == notations.normalised(notation)
        if same and other.pk != pk and not other.withdrawn:
            raise Conflict(
                _("The notation is already that of “%(title)s”.") % {"title": other}, field="nomens"
            )


def _nomens(scheme: Scheme, stored: list[thema_items.Item], values: Values) -> list[thema_items.Item]:
    given = [
        each | ({"scheme": ""} if each.get("scheme") == scheme.code else {})
        for each in values.get("nomens", stored)
    ]
    given = [thema_items.BLANK_NOMEN | each for each in given]
    # The thesis's short form sets the notation and the main caption.
    for name, nomen_type in (("term", thema_items.NOTATION), ("label", thema_items.PREFERRED)):
        text = values.get("nomen", {}).get(name)
        if text and [text] != [each["text"] for each in thema_items.in_force(stored, nomen_type)[:1]]:
            if standing := thema_items.in_force(given, nomen_type):
                standing[0].update(
                    text=text, reading=standing[0]["reading"] if standing[0]["text"] == text else ""
                )
            else:
                given.append(thema_items.BLANK_NOMEN | {"type": nomen_type, "text": text})
    nomens = checks.each(given, thema_items.BLANK_NOMEN, checks.nomen, stored)
    if nomens != stored or not stored:
        checks.nomens_together(nomens, stored)
    return nomens


def _mappings(
    pk: int, stored: list[thema_items.Item], given: list[thema_items.Item]
) -> list[thema_items.Item]:
    stated = (
        {name: each[name] for name in each.keys() - {"derived"}} for each in given if not each.get("derived")
    )
    mappings = checks.each(stated, thema_items.BLANK_MAPPING, checks.mapping, stored)
    added = [each["url"] for each in mappings if each not in stored]
    for url in filter(addresses.is_ours, added):
        addresses.thema_at(url, "mappings")
    if pk in addresses.ids_by_url(added).values():
        raise InputError(_("A Thema cannot refer to itself."), field="mappings")
    return list({thema_items.mapping_key(each): each for each in mappings}.values())
