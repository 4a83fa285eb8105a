"""The part of a scheme's tree that a page shows open."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.urls import reverse

from sc_system.themata.models import Scheme, Thema
from sc_system.themata.queries import hierarchy, registers

NEIGHBOURS = 20  # on each side of the current Thema, in a level that is too long to show


@dataclass
class Level:
    nodes: list["Node"] = field(default_factory=list)
    total: int = 0
    whole_list: str = ""  # where the rest are, if some are left out


@dataclass
class Node:
    thema: Thema
    children: int
    is_current: bool = False
    opened: Level | None = None


def _window(siblings: registers.Ids, pk: int) -> list[int]:
    return siblings.around(pk, NEIGHBOURS) or siblings[: 2 * NEIGHBOURS]


def _level(siblings: hierarchy.Level, parameters: dict[str, str], trail: Sequence[int]) -> Level:
    wanted = trail[0] if trail else 0
    shown = siblings if isinstance(siblings, list) else _window(siblings, wanted)
    counts = registers.sizes(registers.UNDER, shown)
    nodes = [Node(thema, counts.get(thema.pk, 0)) for thema in hierarchy.listed(shown)]
    for node in nodes:
        if node.thema.pk == wanted:
            node.is_current = len(trail) == 1
            node.opened = below(node.thema, trail[1:]) if node.children else None
    rest = f"{reverse('themata')}?{urlencode(parameters)}" if len(shown) < len(siblings) else ""
    return Level(nodes, len(siblings), rest)


def below(thema: Thema, trail: Sequence[int] = ()) -> Level:
    return _level(hierarchy.children(thema.pk), {"broader": thema.url}, trail)


def of_scheme(scheme: Scheme, trail: Sequence[int] = ()) -> Level:
    """Its top Themata, opened along `trail`."""
    # Below a withdrawn Thema, or one of another scheme, the tree begins again.
    outside = [
        place
        for place, each in enumerate(hierarchy.listed(trail[:-1]))
        if each.withdrawn or each.scheme_id != scheme.pk
    ]
    start = outside[-1] + 1 if outside else 0
    # Deeper than this, the template could not nest; the breadcrumbs still show the way.
    opened = trail[start:] if len(trail) <= 30 else ()
    return _level(hierarchy.tops(scheme), {"scheme": scheme.code, "top": "1"}, opened)
