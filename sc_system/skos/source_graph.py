"""Shares a graph's statements out among its schemes and Themata, so that none is left over."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from sc_system.skos.statements import Statement, iri_in
from sc_system.skos.vocabulary import COLLECTIONS, DCTERMS, RDF, SKOS, SKOSXL

_SIGNS_OF_A_THEMA = {SKOS.inScheme, SKOS.topConceptOf, SKOS.broader, SKOS.narrower, SKOS.notation}
_THEMA_TYPES = {SKOS.Concept, *COLLECTIONS}
# These say where their object stands, so they are kept with the object.
_KEPT_WITH_OBJECT = {SKOS.narrower, SKOS.hasTopConcept, DCTERMS.replaces}
_SIGNS_OF_A_PART = {SKOSXL.literalForm, RDF.value}


@dataclass
class SourceScheme:
    iri: str
    statements: list[Statement] = field(default_factory=list)
    themata: dict[str, list[Statement]] = field(default_factory=dict)  # by IRI
    name: str = ""  # of the spreadsheet, if it is one


class SourceGraph:
    def __init__(self) -> None:
        self._about: dict[str, list[Statement]] = defaultdict(list)
        self._blank_names: dict[str, str] = {}
        self._times_used: Counter[str] = Counter()
        self._parts: set[str] = set()
        self._named_parts: set[str] = set()
        self._placed: set[str] = set()

    def add(self, statements: Iterable[Statement]) -> None:
        for statement in statements:
            self._about[statement[0]].append(statement)

    def schemes(self) -> list[SourceScheme]:
        """Largest first. What belongs to no Thema is kept with the first."""
        declared, themata = self._classify()
        self._move_to_objects(themata)
        homes = self._homes(themata, declared)
        found = {home: SourceScheme(iri_in(home)) for home, _count in Counter(homes.values()).most_common()}
        for term in themata:
            found[homes[term]].themata[iri_in(term)] = self._description(term)
        for home, scheme in found.items():
            scheme.statements = self._description(home) if home not in self._placed else []
        for scheme in list(found.values())[:1]:
            for term in sorted(self._about.keys() - self._placed, key=lambda term: (term[0] == "_", term)):
                scheme.statements += self._description(term) if term not in self._placed else []
        return list(found.values())

    def _classify(self) -> tuple[set[str], dict[str, None]]:
        schemes, candidates, labelled, below = set(), set(), set(), set()
        for subject, statements in self._about.items():
            for _subject, predicate, value in statements:
                if predicate in _SIGNS_OF_A_THEMA or (predicate == RDF.type and value in _THEMA_TYPES):
                    candidates.add(subject)
                if predicate in (SKOS.inScheme, SKOS.topConceptOf):
                    schemes.add(value)
                elif predicate == SKOS.hasTopConcept or (predicate, value) == (RDF.type, SKOS.ConceptScheme):
                    schemes.add(subject)
                elif predicate in _SIGNS_OF_A_PART:
                    self._parts.add(subject)
                elif predicate in (SKOS.prefLabel, SKOSXL.prefLabel):
                    labelled.add(subject)
                if predicate in (SKOS.narrower, SKOS.broader, SKOS.hasTopConcept):
                    below.add(value)
        self._parts -= labelled
        self._named_parts = {term for term in self._parts if term[0] != "_"}
        # NDC's scheme is typed as a concept, and its main classes are not.
        wanted = (candidates | (labelled & below)) - schemes - self._parts
        themata = dict.fromkeys(term for term in self._about if term in wanted and iri_in(term))
        return set(filter(iri_in, schemes)), themata

    def _move_to_objects(self, themata: dict[str, None]) -> None:
        moved: list[Statement] = []
        for subject, statements in self._about.items():
            leaving = {each for each in statements if each[1] in _KEPT_WITH_OBJECT and each[2] in themata}
            if leaving and subject[0] != "_":
                moved += leaving
                statements[:] = [each for each in statements if each not in leaving]
        for statement in sorted(moved):
            self._about[statement[2]].append(statement)

    def _homes(self, themata: dict[str, None], declared: set[str]) -> dict[str, str]:
        """A Thema in several schemes, as in a micro-thesaurus, goes to the largest of them."""
        stated: dict[str, list[str]] = defaultdict(list)
        parents: dict[str, list[str]] = defaultdict(list)
        for term in themata:
            for subject, predicate, value in self._about[term]:
                if predicate in (SKOS.inScheme, SKOS.topConceptOf, SKOS.hasTopConcept):
                    stated[term] += [each for each in (subject, value) if each in declared]
                elif predicate in (SKOS.broader, SKOS.narrower):
                    parents[term] += [each for each in (subject, value) if each != term and each in themata]
        sizes = Counter(scheme for schemes in stated.values() for scheme in set(schemes))
        homes = {term: max(each, key=lambda s: (sizes[s], s)) for term, each in stated.items() if each}
        by_namespace = {_namespace(term): home for term, home in homes.items()}
        only = next(iter(sizes or declared)) if len(sizes or declared) == 1 else None
        for term in themata:
            above, trail = term, set()
            while above not in homes and above not in trail and parents[above]:
                trail.add(above)
                above = parents[above][0]
            home = homes.get(above) or only or by_namespace.get(_namespace(above), _namespace(above))
            homes.update(dict.fromkeys((term, *trail), home))
        return homes

    def _description(self, owner: str) -> list[Statement]:
        """What is said of it, and of the blank nodes and label resources that hang from it."""
        found: list[Statement] = []
        waiting, seen = [owner], {owner}
        for term in waiting:
            name = self._name(term, "")
            for subject, predicate, value in dict.fromkeys(self._about.get(term, ())):
                # Not from one label resource to the next: in a thesaurus they can all be connected.
                if value[0] == "_" or (value in self._parts and term not in self._named_parts):
                    if value not in seen:
                        seen.add(value)
                        waiting.append(value)
                    value = self._name(value, name + predicate)
                found.append((name if subject == term else subject, predicate, value))
        self._placed |= seen
        return found

    def _name(self, term: str, place: str) -> str:
        """Names a blank node by its place and content, so that an unchanged one is the same next time."""
        if term[0] != "_":
            return term
        if term not in self._blank_names:
            said = sorted(
                [p + ("" if value[0] == "_" else value) for _, p, value in self._about.get(term, ())]
            )
            digest = hashlib.blake2b((place + "".join(said)).encode(), digest_size=8).hexdigest()
            self._times_used[digest] += 1
            self._blank_names[term] = f"_:b{digest}n{self._times_used[digest]}"
        return self._blank_names[term]


def _namespace(term: str) -> str:
    iri = term[1:-1].rstrip("/")
    return f"<{iri[: max(iri.rfind('#'), iri.rfind('/'), iri.find(':')) + 1]}>"
