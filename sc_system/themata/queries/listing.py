"""The Themata that the parameters of `/themata` ask for."""

from typing import Any

from django.http import QueryDict

from sc_system.themata.models import Scheme, register_names
from sc_system.themata.queries import addresses, finding, hierarchy, registers, sql

PARAMETERS = {
    "query": "The start of a notation, or words of a label or reading. An exact notation comes first",
    "scheme": "A scheme's code",
    "notation": "The Thema with this notation, or else the nearest listed class of a built number",
    "term": "The Themata that have exactly this notation. It may be repeated",
    "label": "The Themata in force that have this whole label. It may be repeated",
    "source": "The Thema that has this IRI in its source. It may be repeated",
    "broader": "The children in force of the Thema with this URL, in notation order",
    "under": "All descendants of the Thema with this URL",
    "top": "With 1, and with `scheme`: its top Themata, in notation order",
}


def scheme_ids(scheme: Scheme | None) -> list[int]:
    return (
        [scheme.pk] if scheme else list(Scheme.objects.active().order_by("pk").values_list("pk", flat=True))
    )


def matching_ids(parameters: QueryDict) -> Any:
    """Something that can be counted and sliced. Every parameter narrows the list."""
    given = {name: str(parameters.get(name, "")).strip() for name in PARAMETERS}
    scheme = addresses.scheme_coded(given["scheme"]) if given["scheme"] else None
    lists: list[Any] = []
    if given["query"]:
        lists.append(finding.find(given["query"], scheme))
    if given["notation"]:
        lists.append([thema.pk for thema in addresses.nearest_class(given["notation"], scheme)])
    if given["term"]:
        lists.append(_within(scheme, addresses.ids_with_notations(parameters.getlist("term"))))
    if given["label"]:
        nomens = finding.labelled(parameters.getlist("label"), scheme_ids(scheme))
        lists.append(sorted({nomen.thema_id for nomen in nomens}))
    if given["source"]:
        sources = [each.strip() for each in parameters.getlist("source")]
        lists.append(_within(scheme, sorted(set(addresses.ids_by_url(sources).values()))))
    if given["broader"]:
        lists.append(_within(scheme, hierarchy.children(addresses.thema_at(given["broader"], "broader").pk)))
    if given["under"]:
        below = hierarchy.descendants([addresses.thema_at(given["under"], "under").pk])
        lists.append(_within(scheme, sorted(below)))
    if given["top"] == "1" and scheme:
        lists.append(hierarchy.tops(scheme))
    if not lists:
        return registers.Ids(*(register_names.name(register_names.ALL, pk) for pk in scheme_ids(scheme)))
    if len(lists) == 1:
        return lists[0]
    common = set.intersection(*(set(each[:]) for each in lists[1:]))
    return [pk for pk in lists[0][:] if pk in common]


def _within(scheme: Scheme | None, ids: hierarchy.Level) -> hierarchy.Level:
    if scheme is None:
        return ids
    owners = dict(sql.columns(ids, "scheme_id"))
    return [pk for pk in ids if owners[pk] == scheme.pk]
