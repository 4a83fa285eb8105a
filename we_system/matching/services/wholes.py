"""Makes volumes the parts of their whole, in order."""

from collections.abc import Collection, Sequence

from shared.biblio.grouping.wholes import title_of_whole
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Work
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql, volumes
from we_system.catalogue.services.entity_types import WORK


def wholes_of(parts: Collection[int]) -> dict[int, int]:
    """Gives the oldest Work that has each of these as a part, unless that is an omnibus."""
    held = volumes.holders_of(parts)
    aside = volumes.in_omnibuses(held)
    return {pk: whole for whole, pk in reversed(held) if (whole, pk) not in aside}


def is_a_volume(work: Work) -> bool:
    return bool(volumes.place_of(work.title))


def gather(editor: Editor, parts: Sequence[int], whole: int | None = None, new: Collection[int] = ()) -> None:
    """The whole is the one given, or the one that half of the older parts have, or else a new Work.

    With `new`, a whole that has parts takes only those, since a cataloguer may have taken the others out.
    """
    states = WORK.read([*parts, *([whole] if whole else [])])
    parts = [pk for pk in parts if states[pk]["status"] == Work.ACTIVE]
    held = wholes_of(states)
    present = [held[pk] for pk in parts if pk in held]
    if not whole or states[whole]["status"] != Work.ACTIVE:
        whole = next((pk for pk in present if present.count(pk) * 2 >= len(parts) - len(new)), None)
    elif held.get(whole) in present:  # it is their first volume, which has no number
        whole = held[whole]
    if whole is not None:
        add_parts(editor, whole, parts, new)
    elif len(parts) > 1:
        relations = _in_order([], parts)
        editor.insert(
            Work, [_new_whole([states[row["target_id"]] for row in relations]) | {"relations": relations}]
        )


def add_parts(editor: Editor, holder: int, parts: Sequence[int], new: Collection[int] = ()) -> None:
    """Adds volumes to a whole or an omnibus. If it has some of them already, it takes only the `new` ones."""
    states = WORK.read([holder, *parts])
    relations = states[holder]["relations"]
    held = {each["target_id"] for each in relations}
    wanted = new if new and not held.isdisjoint(parts) else parts
    added = [
        pk
        for pk in parts
        if pk in wanted and pk not in held and pk != holder and states[pk]["status"] == Work.ACTIVE
    ]
    if states[holder]["status"] == Work.ACTIVE:
        editor.update_many(Work, {holder: {"relations": _in_order(relations, added)}})


def release(editor: Editor, whole: Work, parts: Collection[int]) -> None:
    """Takes parts out of a whole. One that is in no book, and is left with nothing, is deleted."""
    state = WORK.state(whole)
    relations = [
        row for row in state["relations"] if row["type"] != HAS_PART or row["target_id"] not in parts
    ]
    editor.update(whole, {"relations": relations})
    if not relations and not _has_expressions(whole):
        editor.delete(whole)


def regather(editor: Editor, whole: Work, parts: Collection[int]) -> None:
    """Gives these parts a proper whole. The present one becomes a volume, if it is in a book."""
    held = [pk for _whole, pk in volumes.parts_of([whole.pk])]
    moving = [pk for pk in held if pk in parts]
    if moving == held and moving and not _has_expressions(whole):
        states = WORK.read(moving)
        named = _new_whole([states[pk] for pk in moving])
        editor.update(whole, {name: named[name] for name in ("title", "title_reading")})
    elif moving:
        release(editor, whole, moving)
        gather(editor, [whole.pk, *moving] if _has_expressions(whole) else moving)


def _has_expressions(work: Work) -> bool:
    return work.expressions.filter(status=Work.ACTIVE).exists()


def _new_whole(parts: list[State]) -> State:
    first, readings = parts[0], {each["title_reading"] for each in parts}
    return {
        "title": title_of_whole([each["title"] for each in parts]),
        "title_reading": first["title_reading"] if len(readings) == 1 else "",
        "credits": first["credits"],
        "subjects": [pk for pk in first["subjects"] if all(pk in each["subjects"] for each in parts)],
    }


def _row(part: int) -> State:
    return {"type": HAS_PART, "target_id": part, "target_url": ""}


def _in_order(relations: list[State], added: list[int]) -> list[State]:
    """Each goes before the first that has a higher number. Those that are there keep their order."""
    ids = [
        *added,
        *(each["target_id"] for each in relations if each["type"] == HAS_PART and each["target_id"]),
    ]
    titles = sql.titles(ids)
    places = {pk: volumes.place_of(title) for pk, title in titles.items()}
    numbered = {volumes.title_and_numbers(titles[pk])[0] for pk in titles if places[pk]}
    # A first volume may have been published before anyone thought of a second.
    places |= {
        pk: (0,) for pk in titles if not places[pk] and volumes.title_and_numbers(titles[pk])[0] in numbered
    }
    ordered = list(relations)
    for pk in added:
        later = (at for at, each in enumerate(ordered) if () < places[pk] < places.get(each["target_id"], ()))
        ordered.insert(next(later, len(ordered)), _row(pk))
    return ordered
