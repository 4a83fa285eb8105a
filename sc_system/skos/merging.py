"""A three-way merge of a Thema: what its source said, what it says now, and what was edited here."""

from collections.abc import Hashable
from typing import Any

from sc_system.skos.claims import LISTS, SCALARS, state_of
from sc_system.themata.models import thema_items
from shared.biblio.records.values import cleaned
from shared.changes.types import State


def identity(field: str, item: Any) -> Hashable:
    """SKOS says nothing of a mapping's label or evidence, so those do not make it another mapping."""
    if field == "mappings":
        return thema_items.mapping_key(item)
    return tuple(sorted(item.items())) if isinstance(item, dict) else item


def differing(first: State, second: State) -> list[str]:
    def compared(state: State, field: str) -> Any:
        return {identity(field, item) for item in state[field]} if field in LISTS else state[field]

    return [field for field in (*SCALARS, *LISTS) if compared(first, field) != compared(second, field)]


def _slot(field: str, item: Any) -> Hashable | None:
    """Gives the place that an item fills if it has room for one value only. A local value keeps a new one out of it."""
    if field == "nomens" and item["type"] in (thema_items.NOTATION, thema_items.PREFERRED):
        return item["type"], thema_items.language_tag(item), item["status"]
    return None


def merged(earlier: State, newer: State, current: State) -> tuple[State, list[str]]:
    """The values to store, and the fields in which a local edit kept a change of the source's out."""
    values, overruled = {}, []
    for field in differing(earlier, newer):
        if field in LISTS:
            values[field], clashed = _merged_list(field, earlier[field], newer[field], current[field])
        else:
            clashed = current[field] not in (earlier[field], newer[field])
            values[field] = current[field] if clashed else newer[field]
        overruled += [field] if clashed else []
    return values, overruled


def _merged_list(field: str, *lists: list[Any]) -> tuple[list[Any], bool]:
    earlier, newer, current = ({identity(field, item): item for item in items} for items in lists)
    local = {key: item for key, item in current.items() if key not in earlier and key not in newer}
    added = {key: item for key, item in newer.items() if key not in earlier and key not in current}
    # Both sides moved it: it stays where the cataloguer put it.
    moved_twice = field == "broader" and local and (earlier.keys() - current.keys() - newer.keys())
    occupied = {_slot(field, item) for item in local.values()} - {None}
    welcome = [item for item in added.values() if not moved_twice and _slot(field, item) not in occupied]
    clashed = len(welcome) < len(added)
    result = []
    for key, item in current.items():
        if key in newer or key not in earlier:
            result.append(item)
        elif slot := _slot(field, item):
            # A new caption takes the old one's place, so that the main language stays first.
            successors = [each for each in welcome if _slot(field, each) == slot]
            result += successors
            welcome = [each for each in welcome if each not in successors]
    return result + welcome, clashed


def as_far_as_said(current: State, newer: State) -> State:
    """A base against which `newer` replaces the captions, notes and parents that it gives, and nothing else."""
    base: State = state_of([]) | {"broader": current["broader"] if newer["broader"] else []}
    for field in ("nomens", "notes"):
        for new in newer[field]:
            rivals = [
                old
                for old in current[field]
                if (old["type"], old["language"]) == (new["type"], new["language"])
            ]
            if any(_repeats(new, old) for old in rivals):
                base[field].append(new)
            elif field == "notes" or new["type"] in (thema_items.NOTATION, thema_items.PREFERRED):
                base[field] += rivals[:1]
    return base


def _repeats(new: thema_items.Item, old: thema_items.Item) -> bool:
    # A cell is read as one line.
    return cleaned(new["text"]) == cleaned(old["text"]) and new.get("reading", "") in ("", old.get("reading"))
