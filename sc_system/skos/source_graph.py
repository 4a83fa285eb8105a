"""Shares a graph's statements out among its schemes and Themata, so that none is left over."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from sc_system.skos.meanings import DECLARING, Meanings
from sc_system.skos.membership import MAPS, MOVES, NAMED, PLACED, RELATES, SAYS_MORE, Membership, namespace_of
from sc_system.skos.spool import Spool, Tape
from sc_system.skos.statements import Statement, iri_in
from sc_system.skos.vocabulary import DCTERMS, MAPPINGS, SKOS
from shared.base.database import batches

# These say where their object stands, so they are kept with the object.
_KEPT_WITH_OBJECT = {SKOS.narrower, SKOS.hasTopConcept, DCTERMS.replaces}


@dataclass
class SourceScheme:
    """One scheme as a source states it, with the statements about each of its Themata."""

    iri: str
    statements: list[Statement] = field(default_factory=list)
    themata: Spool = field(default_factory=Spool)  # by IRI
    name: str = ""  # of its file, if the file gives it no IRI
    code: str = ""  # if its reader has had to choose one
    may_be_another_list: bool = False  # its publisher gives several files, which look alike

    def put_under(self, child: str, parent: str) -> None:
        """Adds a broader link for a source that names the narrower on the side of the broader."""
        statement = f"<{child}>", SKOS.broader, f"<{parent}>"
        if child in self.themata and statement not in self.themata[child]:
            self.themata.add(child, [statement])


@dataclass
class SortedGraph:
    """A graph's statements, sorted into schemes and mappings."""

    schemes: list[SourceScheme]  # largest first. What belongs to no Thema is kept with the first
    only_mentioned: list[str]
    mappings: list[Statement]  # of subjects that are no Thema of the graph
    may_be_mappings: bool  # its Themata have only names and mappings, and so may be those of another file


class SourceGraph:
    """Collects statements, and then sorts them into schemes and Themata."""

    def __init__(self) -> None:
        self._about = Spool()
        self._declarations: list[Statement] = []
        self._blank_names: dict[str, str] = {}
        self._times_used: Counter[str] = Counter()
        self._unplaced: dict[str, int] = {}

    def add(self, statements: Iterable[Statement]) -> None:
        by_subject = defaultdict(list)
        for statement in statements:
            by_subject[statement[0]].append(statement)
            if statement[1] in DECLARING:
                self._declarations.append(statement)
        for subject, said in by_subject.items():
            self._about.add(subject, said)

    def share_out(self) -> SortedGraph:
        self._meanings = Meanings(self._declarations)
        members = self._members = Membership(self._about, self._meanings)
        self._unplaced = dict(members.signs)
        mapping = (
            term for term, signs in members.signs.items() if signs & MAPS and term not in members.themata
        )
        said = (self._meanings.applied(each) for term in mapping for each in self._about[term])
        mappings = [each for each in said if each[1] in MAPPINGS and iri_in(each[0]) and iri_in(each[2])]
        shape = MAPS | PLACED | RELATES | SAYS_MORE
        may_be_mappings = all(members.signs[term] & shape == MAPS for term in members.themata)
        mentioned = [iri_in(term) for term in members.only_mentioned if members.signs[term] & NAMED]
        return SortedGraph(self._schemes(members.themata), mentioned, mappings, may_be_mappings)

    def _schemes(self, themata: dict[str, None]) -> list[SourceScheme]:
        self._move_to_objects(themata)
        homes = self._homes(themata, set(filter(iri_in, self._members.schemes)))
        found = {home: SourceScheme(iri_in(home)) for home, _count in Counter(homes.values()).most_common()}
        for term in themata:
            said = self._description(term)
            # With the declarations that it takes to understand them, since a Thema is read alone.
            grounds = {step for each in said for step in self._meanings.grounds.get(each[1], ())}
            found[homes[term]].themata[iri_in(term)] = said + sorted(grounds)
        for home, scheme in found.items():
            scheme.statements = self._description(home) if home in self._unplaced else []
        for scheme in list(found.values())[:1]:
            for term in sorted(self._unplaced, key=lambda term: (term[0] == "_", term)):
                scheme.statements += self._description(term) if term in self._unplaced else []
        return list(found.values())

    def _move_to_objects(self, themata: dict[str, None]) -> None:
        moved = Tape[Statement]()
        for subject in (
            term for term, signs in self._members.signs.items() if signs & MOVES and term[0] != "_"
        ):
            staying: list[Statement] = []
            for each in self._about[subject]:
                is_leaving = self._meanings.applied(each)[1] in _KEPT_WITH_OBJECT and each[2] in themata
                (moved if is_leaving else staying).append(each)
            self._about[subject] = staying
        for some in batches(moved, 20_000):
            for statement in sorted(some):
                self._about.add(statement[2], [statement])

    def _homes(self, themata: dict[str, None], declared: set[str]) -> dict[str, str]:
        """A Thema in several schemes, as in a micro-thesaurus, goes to the largest of them."""
        stated: dict[str, frozenset[str]] = {}
        alike: dict[frozenset[str], frozenset[str]] = {}  # so that Themata share one set
        parents: dict[str, str] = {}
        for term in themata:
            schemes: set[str] = set()
            for subject, predicate, value in map(self._meanings.applied, self._about[term]):
                other = value if subject == term else subject
                if predicate in (SKOS.inScheme, SKOS.topConceptOf, SKOS.hasTopConcept) and other in declared:
                    schemes.add(other)
                elif predicate in (SKOS.broader, SKOS.narrower) and other != term and other in themata:
                    parents.setdefault(term, other)
            if schemes:
                stated[term] = alike.setdefault(frozenset(schemes), frozenset(schemes))
        sizes = Counter(scheme for schemes in stated.values() for scheme in schemes)
        homes = {term: max(each, key=lambda s: (sizes[s], s)) for term, each in stated.items()}
        by_namespace = {namespace_of(term): home for term, home in homes.items()}
        only = next(iter(sizes or declared)) if len(sizes or declared) == 1 else None
        for term in themata:
            above, trail = term, set()
            while above not in homes and above not in trail and above in parents:
                trail.add(above)
                above = parents[above]
            home = (
                homes.get(above) or only or by_namespace.setdefault(namespace_of(above), namespace_of(above))
            )
            homes.update(dict.fromkeys((term, *trail), home))
        return homes

    def _description(self, owner: str) -> list[Statement]:
        """What is said of it, and of the blank nodes and label resources that hang from it."""
        found: list[Statement] = []
        waiting, seen, is_part = [owner], {owner}, self._members.is_part
        for term in waiting:
            name = self._name(term, "")
            # Not from one label resource to the next: in a thesaurus they can all be connected.
            leads_to_parts = term[0] == "_" or not is_part(term)
            for subject, predicate, value in dict.fromkeys(self._about.get(term, ())):
                if value[0] == "_" or (leads_to_parts and is_part(value)):
                    if value not in seen:
                        seen.add(value)
                        waiting.append(value)
                    value = self._name(value, name + predicate)
                found.append((name if subject == term else subject, predicate, value))
            self._unplaced.pop(term, None)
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
