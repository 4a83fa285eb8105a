"""Stores the schemes of a source: as new ones, or as newer editions of those that are here."""

from collections import ChainMap, Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from urllib.parse import unquote

from django.conf import settings

from sc_system.exchange.services import pairing, report, withdrawals
from sc_system.exchange.services.report import Line, SchemeReport, name_of
from sc_system.exchange.services.scheme_choice import store_scheme
from sc_system.exchange.services.writing import Writer
from sc_system.skos import merging
from sc_system.skos.claims import REFERENCES, claims, state_of
from sc_system.skos.source_graph import SourceScheme
from sc_system.skos.statements import as_text, from_text, local_name
from sc_system.skos.vocabulary import SKOS
from sc_system.themata.entity_types import THEMA, lookup_columns
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses
from shared.base.database import batches
from shared.changes.types import State

_LANGUAGE_SAMPLE = 5000
_RANKS = {nomen_type: rank for rank, nomen_type in enumerate(thema_items.NOMEN_TYPES)}


class Edition(Mapping[str, State]):
    """A source's Themata by IRI, referring to each other by IRI. Each is worked out when it is asked for."""

    def __init__(self, source: SourceScheme) -> None:
        self.source = source
        sample = islice(source.themata, 0, None, len(source.themata) // _LANGUAGE_SAMPLE + 1)
        self._main_language = _main_language(state_of(claims(iri, source.themata[iri])) for iri in sample)

    def __getitem__(self, iri: str) -> State:
        said = self.source.themata[iri]
        state = state_of(claims(iri, said))
        state["nomens"].sort(
            key=lambda n: (_RANKS[n["type"]], n["language"] != self._main_language, bool(n["script"]))
        )
        return state | {"statements": as_text(sorted(said))}

    def __contains__(self, iri: object) -> bool:
        return iri in self.source.themata

    def __iter__(self) -> Iterator[str]:
        return iter(self.source.themata)

    def __len__(self) -> int:
        return len(self.source.themata)


def _main_language(states: Iterable[State]) -> str:
    nomens = (nomen for state in states for nomen in state["nomens"])
    counts = Counter(nomen["language"] for nomen in nomens if nomen["type"] == thema_items.PREFERRED)
    usual = [language for language, count in counts.most_common() if count >= 0.9 * max(counts.values())]
    return next((each for each in (settings.LANGUAGE_CODE, "en", *usual) if each in usual), "")


def resolved(state: State, ids: Mapping[str, int], left_out: Sequence[str] = ()) -> State:
    """Gives the state with ids in the place of IRIs."""
    lists = {name: state[name] for name in REFERENCES if state[name]}
    known = {
        name: list(dict.fromkeys(ids[iri] for iri in iris if iri in ids and iri not in left_out))
        for name, iris in lists.items()
    }
    unknown = sorted({iri for iris in lists.values() for iri in iris if iri not in ids})
    return state | known | {"unresolved": unknown}


class Importer:
    """Creates and updates Themata so that they agree with an edition."""

    def __init__(
        self, writer: Writer, *, partial: bool, progress: Callable[[int], None] = lambda done: None
    ) -> None:
        self.writer, self.partial, self.progress = writer, partial, progress
        self.ids: dict[str, int] = {}

    def store(self, editions: Sequence[Edition], code: str = "") -> list[SchemeReport]:
        all_iris = ChainMap[str, State](*editions)  # type: ignore[arg-type]
        plans = []
        for edition in editions:
            scheme = store_scheme(self.writer, edition.source, code, partial=self.partial)
            pairs = pairing.pair(scheme, edition, all_iris, from_rows=bool(edition.source.name))
            new = [iri for iri in edition if iri not in pairs.ids and iri not in pairs.refused]
            self.ids.update(pairs.ids)
            plans.append((edition, scheme, pairs, new))
        all_new = [iri for *_plan, new in plans for iri in new]
        self.ids.update(zip(all_new, self.writer.new_ids(len(all_new)), strict=True))
        return [self._carry_out(*plan) for plan in plans]

    def _carry_out(
        self, edition: Edition, scheme: Scheme, pairs: pairing.Pairing, new: list[str]
    ) -> SchemeReport:
        outcome = SchemeReport(
            scheme.code, scheme.short_name, is_new=not Thema.objects.active().filter(scheme=scheme).exists()
        )
        for batch in batches(new, 1000):
            self._create(scheme, {iri: edition[iri] for iri in batch}, edition, outcome)
            self.progress(len(batch))
        for some in batches(pairs.ids.items()):
            differing = _differing(edition.source, some)
            outcome.unchanged += len(some) - len(differing)
            self._update({pk: (iri, edition[iri]) for iri, pk in differing}, outcome)
            self.progress(len(some))
        outcome.lines[report.KEPT] += [
            Line(name_of(edition[iri]), "deleted") for iri in sorted(pairs.refused)
        ]
        outcome.is_another_list = edition.source.may_be_another_list and bool(pairs.missing) and not pairs.ids
        if not (self.partial or outcome.is_another_list):
            self._update(withdrawals.withdrawn(pairs.missing, edition.source, edition, new), outcome)
        return outcome

    def _look_up(self, states: Iterable[State]) -> None:
        named = {iri for state in states for name in REFERENCES for iri in state[name]}
        self.ids |= addresses.ids_by_url([iri for iri in named if iri not in self.ids])

    def _create(
        self, scheme: Scheme, states: dict[str, State], edition: Edition, outcome: SchemeReport
    ) -> None:
        self._look_up(states.values())
        rows, names = [], []
        for iri, said in states.items():
            state = resolved(said, self.ids) | lookup_columns(said["nomens"])
            rows.append(state | {"id": self.ids[iri], "scheme_id": scheme.pk, "source": iri})
            name = state["notation"] or ("" if pairing.is_row(iri) else unquote(local_name(iri)))
            names.append(name or f"t{self.ids[iri]}")
            added = outcome.lines[report.ADDED]
            parents = said["broader"] if len(added) < report.LINES_SHOWN else ()
            added.append(
                Line(
                    name_of(state),
                    parents=tuple(name_of(edition[each]) for each in parents if each in edition),
                )
            )
        self.writer.create_themata(scheme, rows, names)

    def _update(self, paired: Mapping[int, tuple[str, State]], outcome: SchemeReport) -> None:
        for batch in batches(paired):
            stored = THEMA.read(batch)
            said = {pk: _said_earlier(stored[pk], *paired[pk]) for pk in batch}
            self._look_up([*said.values(), *(paired[pk][1] for pk in batch)])
            values = {pk: self._merge(*paired[pk], said[pk], stored[pk], outcome) for pk in batch}
            self.writer.update_themata({pk: each for pk, each in values.items() if each})

    def _merge(self, iri: str, incoming: State, said: State, current: State, outcome: SchemeReport) -> State:
        newer = resolved(incoming, self.ids)
        bookkeeping = {"source": iri, "statements": newer["statements"], "unresolved": newer["unresolved"]}
        if current["status"] == Thema.DELETED:
            outcome.lines[report.ADDED].append(Line(name_of(newer)))
            return newer | bookkeeping | {"status": Thema.ACTIVE}
        earlier = resolved(said, self.ids, left_out=current["unresolved"])
        if _only_amends(iri, current):
            earlier, bookkeeping = merging.as_far_as_said(current, newer), {}
        elif current["source"] not in ("", iri) and not pairing.is_row(current["source"]):
            bookkeeping["earlier_sources"] = [*current["earlier_sources"], current["source"]]
        values, overruled = merging.merged(earlier, newer, current)
        if current["kind"] == Thema.STAND_IN and bookkeeping:
            values["kind"] = newer["kind"]
        if SKOS.memberList in newer["statements"] and earlier["members"] == current["members"]:
            values["members"] = newer["members"]  # also if only their order is new
        changed = merging.differing(current, current | values)
        if overruled:
            outcome.lines[report.KEPT].append(Line(name_of(current), ", ".join(overruled)))
        if "withdrawn" in changed and values["withdrawn"]:
            successors = Thema.objects.filter(pk__in=(current | values)["replaced_by"]).order_by("pk")
            outcome.lines[report.WITHDRAWN].append(
                Line(name_of(current), ", ".join(f"→ {each}" for each in successors))
            )
        elif changed or (current["source"] == iri and current["statements"] != newer["statements"]):
            outcome.lines[report.CHANGED].append(
                Line(name_of(current | values), ", ".join(changed) or "other statements")
            )
        else:
            outcome.unchanged += 1
        return {name: value for name, value in (values | bookkeeping).items() if value != current[name]}


def _differing(source: SourceScheme, pairs: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """Leaves out the Themata of which the source says just what it said before. Most of a new edition is so."""
    settled = Thema.objects.active().filter(pk__in=[pk for _iri, pk in pairs], unresolved=[])
    stored = {pk: tuple(rest) for pk, *rest in settled.values_list("pk", "source", "statements")}
    return [(iri, pk) for iri, pk in pairs if stored.get(pk) != (iri, as_text(sorted(source.themata[iri])))]


def _said_earlier(current: State, iri: str, incoming: State) -> State:
    if current["statements"] == incoming["statements"]:
        return incoming
    return state_of(claims(current["source"], from_text(current["statements"])))


def _only_amends(iri: str, current: State) -> bool:
    """A spreadsheet's row, or our own export, does not become the source of a Thema that has another."""
    is_ours = addresses.is_ours(iri)
    return is_ours or (
        pairing.is_row(iri) and bool(current["source"]) and not pairing.is_row(current["source"])
    )
