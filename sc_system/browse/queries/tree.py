"""The part of a scheme's tree that a page shows open."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.urls import reverse

from sc_system.themata.models import Scheme, Thema, label_language, register_names
from sc_system.themata.queries import hierarchy, registers
from shared.changes.version import cached_until_a_change

NEIGHBOURS = 20  # on each side of the current Thema, in a level that is too long to show


@dataclass
class Level:
    """One level of the tree, and the level that is open below it."""

    members: Sequence[tuple[Thema, int]] = ()  # each with its number of narrower Themata
    total: int = 0
    whole_list: str = ""  # where the rest are, if some are left out
    on_the_trail: int = 0  # the id of the member that leads to the page's Thema
    ends_the_trail: bool = False  # or is that Thema
    opened: "Level | None" = None  # below that member


def _window(siblings: registers.Ids, pk: int) -> list[int]:
    return siblings.around(pk, NEIGHBOURS) or siblings[: 2 * NEIGHBOURS]


def _with_sizes(themata: list[Thema]) -> list[tuple[Thema, int]]:
    sizes = registers.sizes(register_names.UNDER, [thema.pk for thema in themata])
    return [(thema, sizes.get(thema.pk, 0)) for thema in themata]


@cached_until_a_change
def _whole_level(register: str, _label_language: str) -> list[tuple[Thema, int]] | None:
    """The upper levels are on almost every page. Their order depends on the language of their labels."""
    few = hierarchy.few_siblings(register)
    return None if few is None else _with_sizes(few)


def _level(register: str, parameters: dict[str, str], trail: Sequence[int]) -> Level:
    wanted = trail[0] if trail else 0
    if (shown := _whole_level(register, label_language.current())) is not None:
        level = Level(total=len(shown))
    else:
        siblings = registers.Ids(register)
        shown = _with_sizes(hierarchy.listed(_window(siblings, wanted)))
        level = Level(total=len(siblings), whole_list=f"{reverse('themata')}?{urlencode(parameters)}")
    level.members, level.on_the_trail, level.ends_the_trail = shown, wanted, len(trail) == 1
    for thema, children in shown:
        if thema.pk == wanted and children:
            level.opened = below(thema, trail[1:])
    return level


def below(thema: Thema, trail: Sequence[int] = ()) -> Level:
    return _level(register_names.name(register_names.UNDER, thema.pk), {"broader": thema.url}, trail)


def of_scheme(scheme: Scheme, trail: Sequence[Thema] = ()) -> Level:
    """Gives the scheme's top Themata, opened along `trail`."""
    # Below a withdrawn Thema, or one of another scheme, the tree begins again.
    outside = [
        place for place, each in enumerate(trail[:-1]) if each.withdrawn or each.scheme_id != scheme.pk
    ]
    start = outside[-1] + 1 if outside else 0
    # The tree is built and drawn by recursion, so its depth is bounded. The breadcrumbs still show the way.
    opened = [each.pk for each in trail[start:]] if len(trail) <= 30 else ()
    return _level(
        register_names.name(register_names.TOP, scheme.pk), {"scheme": scheme.code, "top": "1"}, opened
    )
