"""What Skosmos says of a concept's surroundings: all above it, all below it, and the groups."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet

from sc_system.skosmos.queries import concepts
from sc_system.themata.models import Member, Scheme, Thema
from sc_system.themata.queries import hierarchy, sql

Node = dict[str, Any]
MAX_CHILDREN = 1000  # of each concept in a hierarchy


def _nodes(ids: Sequence[int], language: str) -> dict[int, Node]:
    return dict(zip(ids, concepts.nodes(ids, language, "prefLabel"), strict=True))


def transitive(pk: int, relation: str, limit: int, language: str) -> dict[str, Node]:
    """Gives the concept and those that the relation leads to, the nearest first, each with its next steps."""
    steps: dict[int, list[int]] = {}
    found = {pk: None}
    waiting = [pk]
    for each in waiting:
        steps[each] = concepts.neighbours(each, relation)[:limit]
        further = [other for other in steps[each] if other not in found][: limit - len(found)]
        found |= dict.fromkeys(further)
        waiting += further
    nodes = _nodes(waiting, language)
    for each, node in nodes.items():
        if linked := [nodes[other]["uri"] for other in steps[each] if other in nodes]:
            node[relation] = linked
    return {node["uri"]: node for node in nodes.values()}


def opened_at(thema: Thema, language: str) -> dict[str, Node]:
    """Gives the tree as it is shown when it is opened down to one concept."""
    parents, scheme = hierarchy.parents_above([thema.pk]), concepts.uri(thema.scheme)
    path = list(dict.fromkeys([thema.pk, *hierarchy.ancestors(thema.pk, parents)]))
    nodes = _nodes(list(dict.fromkeys([*path, *hierarchy.tops(thema.scheme)[:MAX_CHILDREN]])), language)
    for pk, node in nodes.items():
        if parents.get(pk):
            node["broader"] = [nodes[parent]["uri"] for parent in parents[pk]]
        else:
            node |= {"top": scheme, "tops": [scheme]}
        if pk in path and node["hasChildren"]:
            node["narrower"] = concepts.nodes(hierarchy.children(pk)[:MAX_CHILDREN], language, "label")
    return {node["uri"]: node for node in nodes.values()}


def of_kind(scheme: Scheme, kind: str) -> QuerySet[Thema]:
    return Thema.objects.active().filter(scheme=scheme, kind=kind)


def groups(scheme: Scheme, language: str) -> list[Node]:
    ids = list(
        of_kind(scheme, Thema.COLLECTION).filter(withdrawn=False).order_by("pk").values_list("pk", flat=True)
    )
    nodes, members = _nodes(ids, language), sql.grouped(sql.steps_from(Member, ids))
    for pk, node in nodes.items():
        del node["hasChildren"]
        node["hasMembers"] = pk in members
        if inner := [nodes[each]["uri"] for each in members.get(pk, ()) if each in nodes]:
            node["childGroups"] = inner
    return list(nodes.values())


def members(group: Thema, language: str) -> list[Node]:
    ids = [member for _group, member in sql.steps_from(Member, [group.pk])]
    kinds = dict(sql.columns(ids, "kind"))
    return [
        node | {"type": ["skos:Collection" if kinds[pk] == Thema.COLLECTION else "skos:Concept"]}
        for pk, node in _nodes(ids, language).items()
    ]
