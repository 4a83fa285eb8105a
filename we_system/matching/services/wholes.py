"""Makes volumes the parts of their whole, in order."""

from collections.abc import Collection, Sequence

from shared.base.database import values_among
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.titles import parse_title
from shared.biblio.grouping.wholes import title_of_whole
from shared.changes.editing import Editor
from shared.changes.types import State
from we_system.catalogue.models import Work, WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql
from we_system.catalogue.services.entity_types import WORK


def wholes_of(parts: Collection[int]) -> dict[int, int]:
    holding = WorkRelation.objects.filter(type=HAS_PART, work__status=Work.ACTIVE).order_by("-work_id")
    return dict(values_among(holding, "target_id", parts, "target_id", "work_id"))


def is_a_volume(work: Work) -> bool:
    return bool(place_in_whole(parse_title(work.title).numbering))


def gather(editor: Editor, parts: Sequence[int], whole: int | None = None, new: Collection[int] = ()) -> None:
    """The whole is the one given, or the one that half of the older parts have, or else a new Work.

    With `new`, a whole that has parts takes only those, since a cataloguer may have taken the others out.
    """
    states = WORK.read([*parts, *([whole] if whole else [])])
    parts = [pk for pk in parts if states[pk]["status"] == Work.ACTIVE]
    present = list(wholes_of(parts).values())
    if not whole or states[whole]["status"] != Work.ACTIVE:
        whole = next((pk for pk in present if present.count(pk) * 2 >= len(parts) - len(new)), None)
    if whole is None:
        if len(parts) > 1:
            parts = [row["target_id"] for row in _in_order([], parts)]
            editor.insert(
                Work, [_new_whole([states[pk] for pk in parts]) | {"relations": list(map(_row, parts))}]
            )
        return
    relations = WORK.read([whole])[whole]["relations"]
    held = {each["target_id"] for each in relations}
    added = [
        pk
        for pk in parts
        if pk not in held and pk != whole and (not new or pk in new or whole not in present)
    ]
    editor.update_many(Work, {whole: {"relations": _in_order(relations, added)}})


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
    places = {pk: place_in_whole(parse_title(title).numbering) for pk, title in sql.titles(ids).items()}
    ordered = list(relations)
    for pk in added:
        later = (at for at, each in enumerate(ordered) if () < places[pk] < places.get(each["target_id"], ()))
        ordered.insert(next(later, len(ordered)), _row(pk))
    return ordered
