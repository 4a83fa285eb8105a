"""The Themata that the parameters of `/themata` ask for."""

from collections.abc import Mapping
from typing import Any

from sc_system.themata.models import Thema
from sc_system.themata.queries import addresses, finding, hierarchy

PARAMETERS = {
    "query": "The start of a notation, or words of a label or reading. An exact notation comes first",
    "scheme": "A scheme's code",
    "notation": "The Thema with this notation, or else the nearest listed class of a built number",
    "source": "The Thema that has this IRI in its source",
    "broader": "The children of the Thema with this URL, in notation order",
    "under": "All descendants of the Thema with this URL",
    "top": "With 1, and with `scheme`: its top Themata, in notation order",
}


def matching_ids(parameters: Mapping[str, Any]) -> Any:
    """Something that can be counted and sliced. Every parameter narrows the list."""
    given = {name: parameters.get(name, "").strip() for name in PARAMETERS}
    scheme = addresses.scheme_coded(given["scheme"]) if given["scheme"] else None
    lists: list[Any] = []
    if given["query"]:
        lists.append(finding.find(given["query"], scheme))
    if given["notation"]:
        lists.append([thema.pk for thema in addresses.nearest_class(given["notation"], scheme)])
    if given["source"]:
        lists.append(list(addresses.ids_by_url([given["source"]]).values()))
    if given["broader"]:
        lists.append(
            [child.pk for child in hierarchy.children(addresses.thema_at(given["broader"], "broader").pk)]
        )
    if given["under"]:
        lists.append(sorted(hierarchy.descendants([addresses.thema_at(given["under"], "under").pk])))
    if given["top"] == "1" and scheme:
        lists.append([thema.pk for thema in hierarchy.tops(scheme)])
    everything = Thema.objects.active().filter(**{"scheme": scheme} if scheme else {})
    ids = everything.order_by("pk").values_list("pk", flat=True)
    if scheme and (given["source"] or given["broader"] or given["under"]):
        lists.append(ids)
    if len(lists) < 2:
        return lists[0] if lists else ids
    common = set.intersection(*(set(each[:]) for each in lists[1:]))
    return [pk for pk in lists[0][:] if pk in common]
