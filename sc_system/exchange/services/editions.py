"""Stores the schemes of a source: as new ones, or as newer editions of those that are here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import unquote

from django.conf import settings

from sc_system.exchange.services import matching, report, withdrawals
from sc_system.exchange.services.report import Line, SchemeReport, name_of
from sc_system.exchange.services.scheme_choice import store_scheme
from sc_system.skos import merging
from sc_system.skos.claims import REFERENCES, claims, state_of
from sc_system.skos.source_graph import SourceScheme
from sc_system.skos.statements import as_text, from_text, local_name
from sc_system.themata.entity_types import THEMA, lookup_columns
from sc_system.themata.models import Scheme, Thema, notations, thema_items
from sc_system.themata.queries import addresses
from shared.base.database import batches
from shared.changes.editing import Editor
from shared.changes.types import State


@dataclass
class Edition:
    source: SourceScheme
    states: dict[str, State]  # by IRI, and referring to each other by IRI

    @classmethod
    def of(cls, source: SourceScheme) -> "Edition":
        states = {iri: state_of(claims(iri, said)) for iri, said in source.themata.items()}
        _put_main_language_first(states.values())
        for iri, state in states.items():
            state["statements"] = as_text(sorted(source.themata[iri]))
        return cls(source, states)


def _put_main_language_first(states: Iterable[State]) -> None:
    lists = [state["nomens"] for state in states]
    counts = Counter(n["language"] for nomens in lists for n in nomens if n["type"] == thema_items.PREFERRED)
    usual = [language for language, count in counts.most_common() if count >= 0.9 * max(counts.values())]
    main = next((each for each in (settings.LANGUAGE_CODE, "en", *usual) if each in usual), "")
    ranks = {nomen_type: rank for rank, nomen_type in enumerate(thema_items.NOMEN_TYPES)}
    for nomens in lists:
        nomens.sort(
            key=lambda nomen: (ranks[nomen["type"]], nomen["language"] != main, bool(nomen["script"]))
        )


def resolved(state: State, ids: Mapping[str, int], left_out: Sequence[str] = ()) -> State:
    """With ids in the place of IRIs."""
    lists = {name: state[name] for name in REFERENCES if state[name]}
    known = {
        name: list(dict.fromkeys(ids[iri] for iri in iris if iri in ids and iri not in left_out))
        for name, iris in lists.items()
    }
    unknown = sorted({iri for iris in lists.values() for iri in iris if iri not in ids})
    return state | known | {"unresolved": unknown}


class Importer:
    def __init__(self, editor: Editor, *, partial: bool) -> None:
        self.editor, self.partial = editor, partial
        self.ids: dict[str, int] = {}

    def store(self, editions: Sequence[Edition], code: str = "") -> list[SchemeReport]:
        all_iris = {iri for edition in editions for iri in edition.states}
        new_ids = addresses.new_ids()
        plans = []
        for edition in editions:
            scheme = store_scheme(self.editor, edition.source, code, partial=self.partial)
            pairing = matching.pair(scheme, edition.states, all_iris, from_rows=bool(edition.source.name))
            new = [iri for iri in edition.states if iri not in pairing.ids and iri not in pairing.refused]
            self.ids |= pairing.ids | dict(zip(new, new_ids, strict=False))
            plans.append((edition, scheme, pairing, new))
        self._look_up(state for edition in editions for state in edition.states.values())
        reports = []
        for edition, scheme, pairing, new in plans:
            outcome = SchemeReport(
                scheme.code, is_new=not Thema.objects.active().filter(scheme=scheme).exists()
            )
            self._create(scheme, {iri: edition.states[iri] for iri in new}, outcome)
            self._update({pk: (iri, edition.states[iri]) for iri, pk in pairing.ids.items()}, outcome)
            outcome.lines[report.KEPT] += [
                Line(name_of(edition.states[iri]), "deleted") for iri in sorted(pairing.refused)
            ]
            if not self.partial:
                self._update(
                    withdrawals.withdrawn(pairing.missing, edition.source, edition.states, new), outcome
                )
            reports.append(outcome)
        return reports

    def _look_up(self, states: Iterable[State]) -> None:
        named = {iri for state in states for name in REFERENCES for iri in state[name]}
        self.ids |= addresses.ids_by_url(named - self.ids.keys())

    def _create(self, scheme: Scheme, states: Mapping[str, State], outcome: SchemeReport) -> None:
        base, taken = addresses.base_path(scheme), addresses.taken_in(scheme)
        for batch in batches(states, 2000):
            rows = []
            for iri in batch:
                state = resolved(states[iri], self.ids) | lookup_columns(states[iri]["nomens"])
                name = state["notation"] or ("" if matching.is_row(iri) else unquote(local_name(iri)))
                taken.add(address := notations.free_address(base, name or f"t{self.ids[iri]}", taken))
                rows.append(
                    state | {"id": self.ids[iri], "scheme_id": scheme.pk, "source": iri, "address": address}
                )
                outcome.lines[report.ADDED].append(Line(name_of(state)))
            self.editor.insert(Thema, rows)

    def _update(self, paired: Mapping[int, tuple[str, State]], outcome: SchemeReport) -> None:
        for batch in batches(paired):
            stored = THEMA.read(batch)
            said = {pk: _said_earlier(stored[pk], *paired[pk]) for pk in batch}
            self._look_up([*said.values(), *(paired[pk][1] for pk in batch)])
            values = {pk: self._merge(*paired[pk], said[pk], stored[pk], outcome) for pk in batch}
            self.editor.update_many(Thema, {pk: each for pk, each in values.items() if each})

    def _merge(self, iri: str, incoming: State, said: State, current: State, outcome: SchemeReport) -> State:
        newer = resolved(incoming, self.ids)
        bookkeeping = {"source": iri, "statements": newer["statements"], "unresolved": newer["unresolved"]}
        if current["status"] == Thema.DELETED:
            outcome.lines[report.ADDED].append(Line(name_of(newer)))
            return newer | bookkeeping | {"status": Thema.ACTIVE}
        earlier = resolved(said, self.ids, left_out=current["unresolved"])
        if _only_amends(iri, current):
            earlier, bookkeeping = merging.as_far_as_said(current, newer), {}
        elif current["source"] not in ("", iri) and not matching.is_row(current["source"]):
            bookkeeping["earlier_sources"] = [*current["earlier_sources"], current["source"]]
        values, overruled = merging.merged(earlier, newer, current)
        if current["kind"] == Thema.STAND_IN and bookkeeping:
            values["kind"] = newer["kind"]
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


def _said_earlier(current: State, iri: str, incoming: State) -> State:
    if current["statements"] == incoming["statements"]:
        return incoming
    return state_of(claims(current["source"], from_text(current["statements"])))


def _only_amends(iri: str, current: State) -> bool:
    """A spreadsheet's row, or our own export, does not become the source of a Thema that has another."""
    is_ours = addresses.is_ours(iri)
    return is_ours or (
        matching.is_row(iri) and bool(current["source"]) and not matching.is_row(current["source"])
    )
