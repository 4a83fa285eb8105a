"""Brings a description that someone wrote by hand into the one form in which it is kept."""

from mi_hub_stub.profiles.chapters import all_areas, all_terms, slot_of
from mi_hub_stub.profiles.iris import written_key
from mi_hub_stub.profiles.nodes import Node
from shared.base.errors import InputError


def by_slots(node: Node) -> Node:
    """Refuses a name that is misspelt or out of place, which would otherwise never be shown."""
    elements_of = {area.name: {term.name for term in terms} for area, terms in all_areas().items()}

    def checked(part: Node, area: str | None) -> Node:
        found: Node = {}
        for written, values in part.items():
            slot = slot_of(written_key(written))
            if term := all_terms().get(slot):
                if area in elements_of and slot not in elements_of[area]:
                    raise InputError(f"{written} does not belong in {area}")
                if any(isinstance(value, dict) != term.is_area for value in values):
                    raise InputError(f"{written} takes a list of {'objects' if term.is_area else 'texts'}")
                if area is None and not term.is_area:
                    raise InputError(f"{written} is an element, and belongs inside its area")
            elif ":" not in slot:
                raise InputError(f"{written} is a class, not an area or an element")
            kept = [checked(value, slot) if isinstance(value, dict) else value for value in values]
            found.setdefault(slot, []).extend(kept)
        return found

    return checked(node, None)
