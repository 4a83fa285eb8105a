"""The quality report: what in a scheme's structure needs a cataloguer's eye."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import chain, starmap
from urllib.parse import unquote

from django.db.models import Count
from django.utils.translation import gettext_lazy as _

from sc_system.exchange.queries import integrity
from sc_system.skos.claims import claims
from sc_system.skos.statements import from_text
from sc_system.themata.models import (
    Entry,
    Scheme,
    Thema,
    notations,
    public_iri,
    register_names,
)
from sc_system.themata.queries import hierarchy, sql
from shared.base.database import batches

KINDS = {
    "cycle": _("Cycle in the hierarchy"),
    "dangling-parent": _("Parent that is not here"),
    "duplicate-notation": _("Duplicate notation"),
    "duplicate-label": _("Duplicate label"),
    "no-label": _("No preferred label"),
    "two-preferred-labels": _("Two preferred labels in one language"),
    "label-of-two-kinds": _("One label of two kinds"),
    "related-in-hierarchy": _("Related to a Thema above it"),
    "clashing-mappings": _("Mappings that clash"),
}
MAX_CYCLES = 100


@dataclass
class Fault:
    """One fault in a scheme, with the Themata that it concerns."""

    kind: str
    themata: Sequence[int]
    value: str = ""  # the missing parent, the notation or label, or the target of the mappings

    @property
    def heading(self) -> str:
        return str(KINDS[self.kind])


def faults(scheme: Scheme) -> list[Fault]:
    steps = hierarchy.steps_from_active().filter(thema__scheme=scheme).order_by("pk")
    parents = sql.grouped(steps.values_list("thema_id", "target_id"))
    found = [*_cycles(parents), *_dangling_parents(scheme), *_names(scheme, parents)]
    of_skos = chain(integrity.labels(scheme), integrity.related(scheme, parents), integrity.mappings(scheme))
    found += starmap(Fault, of_skos)
    return sorted(found, key=lambda fault: list(KINDS).index(fault.kind))


def _cycles(parents: Mapping[int, list[int]]) -> Iterator[Fault]:
    # Only a Thema that has both a parent and a child can lie on a cycle.
    with_children = {parent for above in parents.values() for parent in above}
    remaining = {child: list(above) for child, above in parents.items() if child in with_children}
    for _cycle in range(MAX_CYCLES):
        try:
            TopologicalSorter(remaining).prepare()
        except CycleError as error:
            cycle = error.args[1]
            remaining[cycle[1]].remove(cycle[0])
            yield Fault("cycle", cycle[:-1])
        else:
            return


def _dangling_parents(scheme: Scheme) -> Iterator[Fault]:
    themata = (
        Thema.objects.active().filter(scheme=scheme, withdrawn=False).exclude(unresolved=[]).order_by("pk")
    )
    for pk, source, statements, unresolved in themata.values_list(
        "pk", "source", "statements", "unresolved"
    ).iterator():
        said = (claim.value for claim in claims(source, from_text(statements)) if claim.field == "broader")
        for iri in dict.fromkeys(each for each in said if each in unresolved):
            yield Fault("dangling-parent", [pk], public_iri(iri) or unquote(iri.partition("/")[2]))


def _namesakes(scheme: Scheme) -> list[int]:
    """The database finds the few that may share a notation or a label."""
    labels = Entry.objects.filter(register=register_names.name(register_names.LABELS, scheme.pk))
    numbered = Thema.objects.active().filter(scheme=scheme, withdrawn=False).exclude(notation_key="")
    found: set[int] = set()
    for rows, key, pk in ((labels, "key", "thema_id"), (numbered, "notation_key", "pk")):
        repeated = rows.values(key).annotate(times=Count("pk")).filter(times__gt=1).values(key)
        found.update(rows.filter(**{f"{key}__in": repeated}).values_list(pk, flat=True))
    return sorted(found)


def _names(scheme: Scheme, parents: Mapping[int, list[int]]) -> Iterator[Fault]:
    unnamed = Thema.objects.active().filter(scheme=scheme, withdrawn=False, captions=[]).order_by("pk")
    yield from (Fault("no-label", [pk]) for pk in unnamed.values_list("pk", flat=True))
    holders: dict[tuple[object, ...], dict[int, str]] = defaultdict(dict)
    some = (Thema.objects.filter(pk__in=ids).order_by("pk") for ids in batches(_namesakes(scheme)))
    rows = chain.from_iterable(each.values_list("pk", "notation", "captions", "kind") for each in some)
    for pk, notation, captions, kind in rows:
        if notation:
            holders["duplicate-notation", notations.normalised(notation)][pk] = notation
        # A classification repeats its captions all over, so there only siblings count.
        for place in (notation and parents.get(pk)) or [0]:
            for language, caption, _reading in captions:
                holders["duplicate-label", kind, place, language, caption.casefold()][pk] = caption
    named = set()
    for (fault_kind, *_rest), held in holders.items():
        if len(held) > 1 and (fault_kind, *held) not in named:
            named.add((fault_kind, *held))
            yield Fault(str(fault_kind), list(held), next(iter(held.values())))
