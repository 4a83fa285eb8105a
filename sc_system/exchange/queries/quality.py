"""The quality report: what in a scheme's structure needs a cataloguer's eye."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from urllib.parse import unquote

from django.utils.translation import gettext_lazy as _

from sc_system.skos.claims import claims
from sc_system.skos.statements import from_text
from sc_system.themata.models import Scheme, Thema, notations, public_iri
from sc_system.themata.queries import hierarchy, sql

KINDS = {
    "cycle": _("Cycle in the hierarchy"),
    "dangling-parent": _("Parent that is not here"),
    "duplicate-notation": _("Duplicate notation"),
    "duplicate-label": _("Duplicate label"),
    "no-label": _("No preferred label"),
}
MAX_CYCLES = 100


@dataclass
class Fault:
    kind: str
    themata: Sequence[int]
    value: str = ""  # the missing parent, or the notation or label

    @property
    def heading(self) -> str:
        return str(KINDS[self.kind])


def faults(scheme: Scheme) -> list[Fault]:
    steps = hierarchy.steps_from_active().filter(thema__scheme=scheme).order_by("pk")
    parents = sql.grouped(steps.values_list("thema_id", "target_id"))
    found = [*_cycles(parents), *_dangling_parents(scheme), *_names(scheme, parents)]
    return sorted(found, key=lambda fault: list(KINDS).index(fault.kind))


def _cycles(parents: Mapping[int, list[int]]) -> Iterator[Fault]:
    remaining = {child: list(above) for child, above in parents.items()}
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
    for pk, source, statements, unresolved in themata.values_list("pk", "source", "statements", "unresolved"):
        said = (claim.value for claim in claims(source, from_text(statements)) if claim.field == "broader")
        for iri in dict.fromkeys(each for each in said if each in unresolved):
            yield Fault("dangling-parent", [pk], public_iri(iri) or unquote(iri.partition("/")[2]))


def _names(scheme: Scheme, parents: Mapping[int, list[int]]) -> Iterator[Fault]:
    holders: dict[tuple[object, ...], dict[int, str]] = defaultdict(dict)
    themata = Thema.objects.active().filter(scheme=scheme, withdrawn=False).order_by("pk")
    for pk, notation, captions, kind in themata.values_list("pk", "notation", "captions", "kind"):
        if not captions:
            yield Fault("no-label", [pk])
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
