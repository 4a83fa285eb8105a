"""Pairs the Themata of a source with the ones that are here already."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from sc_system.themata.models import ROW_IRI, Scheme, Thema, notations, thema_items
from sc_system.themata.queries import addresses
from shared.base.database import batches
from shared.changes.models import Revision
from shared.changes.types import State


@dataclass
class Pairing:
    """Which stored Thema each of a source's Themata is, and which stored ones it lacks."""

    ids: dict[str, int] = field(default_factory=dict)  # by IRI
    restored: set[int] = field(default_factory=set)  # deleted only because an import was undone
    refused: set[str] = field(default_factory=set)  # deleted by a cataloguer, and so not made again
    missing: list[int] = field(default_factory=list)  # here from an earlier edition, and not in this one


def is_row(iri: str) -> bool:
    return iri.startswith(ROW_IRI)


def _deleted_by_undo(ids: Collection[int]) -> set[int]:
    last_action: dict[int, str] = {}
    for batch in batches(ids):
        deletions = Revision.objects.filter(kind="thema", entity_id__in=batch, activity=Revision.DELETE)
        last_action.update(deletions.order_by("pk").values_list("entity_id", "change__action"))
    return {pk for pk, action in last_action.items() if action == "undo"}


def pair(
    scheme: Scheme, states: Mapping[str, State], all_iris: Collection[str], *, from_rows: bool
) -> Pairing:
    """Pairs Themata by IRI, and failing that by a notation that stands once on each side."""
    pairing = Pairing(addresses.ids_by_url(states))
    paired = set(pairing.ids.values())
    themata = Thema.objects.filter(scheme=scheme).values_list(
        "pk", "source", "notation_key", "status", "withdrawn", "kind", named=True
    )
    here = [each for each in themata.iterator() if each.pk not in paired]
    deleted = {
        each.source: each.pk for each in here if each.status == Thema.DELETED and each.source in states
    }
    undone = _deleted_by_undo(deleted.values())
    for iri, pk in deleted.items():
        if iri not in pairing.ids and pk in undone:
            pairing.ids[iri] = pk
            pairing.restored.add(pk)
        elif iri not in pairing.ids:
            pairing.refused.add(iri)
    paired = set(pairing.ids.values())
    left = [
        each
        for each in here
        if each.status == Thema.ACTIVE and each.pk not in paired and each.source not in all_iris
    ]
    unpaired = [iri for iri in states if left and iri not in pairing.ids and iri not in pairing.refused]
    keys = {iri: notations.key(thema_items.notation_of(states[iri]["nomens"])) for iri in unpaired}
    in_source, in_scheme = Counter(keys.values()), Counter(each.notation_key for each in left)
    by_key = {each.notation_key: each.pk for each in left if each.notation_key}
    pairing.ids |= {
        iri: by_key[key] for iri, key in keys.items() if key and in_source[key] == in_scheme[key] == 1
    }
    paired = set(pairing.ids.values())
    # A spreadsheet withdraws only what a spreadsheet brought, and a SKOS file likewise.
    pairing.missing = [
        each.pk
        for each in left
        if each.pk not in paired
        and each.source
        and is_row(each.source) == from_rows
        and each.kind != Thema.STAND_IN
        and not each.withdrawn
    ]
    return pairing
