"""Schemes and Themata as the API gives them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.conf import settings

from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, notations, thema_items
from sc_system.themata.models.thema_items import Item
from sc_system.themata.queries import addresses, hierarchy, sql
from shared.base.database import values_among


def schemes(ids: Sequence[int]) -> list[dict[str, Any]]:
    found = Scheme.objects.in_bulk(ids)
    return [
        {
            "id": scheme.pk,
            "url": scheme.url,
            "code": scheme.code,
            "title": scheme.title,
            "description": scheme.description,
            "source": scheme.source_iri,
        }
        for scheme in map(found.__getitem__, ids)
    ]


def mappings(ids: Sequence[int]) -> dict[int, list[Item]]:
    """Gives the mappings stated on each Thema, then the `derived`: inverses, and our own URLs for source IRIs."""
    stated = sql.items(models.Mapping, thema_items.BLANK_MAPPING, ids)
    here = addresses.ids_by_url({mapping["url"] for each in stated.values() for mapping in each})
    urls = addresses.urls(set(here.values()))
    derived = defaultdict(list)
    for pk, each in stated.items():
        derived[pk] = [(one["type"], urls[here[one["url"]]]) for one in each if one["url"] in here]
    names = addresses.names(ids)
    for url, mapping_type, address in sql.pointing_at(
        models.Mapping, "url", names, "part.type, thema.address"
    ):
        derived[names[url]].append((thema_items.inverse(mapping_type), settings.BASE_URL + address))
    result = {}
    for pk in ids:
        known = set(map(thema_items.mapping_key, stated[pk]))
        result[pk] = [mapping | {"derived": False} for mapping in stated[pk]] + [
            thema_items.BLANK_MAPPING | {"type": mapping_type, "url": url, "derived": True}
            for mapping_type, url in dict.fromkeys(derived[pk])
            if (mapping_type, url) not in known
        ]
    return result


def related(ids: Sequence[int]) -> dict[int, list[int]]:
    own = sql.steps_from(models.Related, ids)
    return sql.grouped(dict.fromkeys([*own, *sql.pointing_at(models.Related, "target_id", ids, "thema.id")]))


def _narrower(ids: Sequence[int]) -> dict[int, list[str]]:
    steps = sql.pointing_at(
        models.Broader, "target_id", ids, "thema.withdrawn, thema.notation, thema.address"
    )
    found = sql.grouped((parent, child) for parent, withdrawn, *child in steps if not withdrawn)
    for parent, children in found.items():
        place = notations.order_among([notation for notation, _address in children])
        places = {address: place(notation) for notation, address in children}
        found[parent] = sorted(places, key=places.__getitem__)
    return found


def themata(ids: Sequence[int]) -> list[dict[str, Any]]:
    found = Thema.objects.in_bulk(ids)
    schemes = Scheme.objects.only("code", "title").in_bulk()
    nomens = sql.items(models.Nomen, thema_items.BLANK_NOMEN, ids)
    notes = sql.items(models.Note, thema_items.BLANK_NOTE, ids)
    parents, related_ids, mapped = hierarchy.parents_above(ids), related(ids), mappings(ids)
    urls = addresses.urls({pk for each in (*parents.values(), *related_ids.values()) for pk in each})
    paths = {
        "narrower": _narrower(ids),
        "replaced_by": sql.target_addresses(models.Successor, ids),
        "members": sql.target_addresses(models.Member, ids),
    }

    above = values_among(
        Thema.objects.all(), "pk", {each[0] for each in parents.values() if each}, "pk", "captions"
    )
    labels = {pk: captions[0][1] for pk, captions in above if captions}

    def one(thema: Thema) -> dict[str, Any]:
        pk, code = thema.pk, schemes[thema.scheme_id].code
        return {
            "id": pk,
            "url": thema.url,
            "nomen": {
                "term": thema.notation,
                "scheme": code,
                "label": next((c[1] for c in thema.captions), ""),
            },
            "nomens": [nomen | {"scheme": nomen["scheme"] or code} for nomen in nomens[pk]],
            "scheme": code,
            "scheme_name": schemes[thema.scheme_id].short_name,
            "kind": thema.kind,
            "type": thema.type,
            "notes": notes[pk],
            "broader": [urls[parent] for parent in parents.get(pk, ())],
            "ancestors": [urls[above] for above in hierarchy.ancestors(pk, parents) if above != pk],
            "context": [
                labels[each] for each in hierarchy.trails(pk, parents, 1)[0] if each in labels and each != pk
            ],
            "related": [urls[other] for other in related_ids[pk]],
            **{name: [settings.BASE_URL + path for path in paths[name][pk]] for name in paths},
            "mappings": mapped[pk],
            "withdrawn": thema.withdrawn,
            "source": thema.source_iri,
        }

    # Solr may be a moment behind the database.
    return [one(found[pk]) for pk in ids if pk in found]
