"""The part of a scheme's tree that a page shows open."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.urls import reverse

from sc_system.themata.models import Scheme, Thema
from sc_system.themata.queries import hierarchy

MAX_SIBLINGS = 150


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


def _level(siblings: list[Thema], parameters: dict[str, str], trail: Sequence[int]) -> Level:
    wanted = trail[0] if trail else None
    shown = siblings[:MAX_SIBLINGS] + [each for each in siblings[MAX_SIBLINGS:] if each.pk == wanted]
    counts = hierarchy.child_counts([thema.pk for thema in shown])
    nodes = [Node(thema, counts.get(thema.pk, 0)) for thema in shown]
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
    tops = hierarchy.tops(scheme)
    top_ids = {thema.pk for thema in tops}
    start = next((place for place, pk in enumerate(trail) if pk in top_ids), len(trail))
    # Deeper than this, the template could not nest; the breadcrumbs still show the way.
    return _level(tops, {"scheme": scheme.code, "top": "1"}, trail[start:] if len(trail) <= 30 else ())
