"""Which subjects of a graph are its Themata, and which are only mentioned in it."""

from collections.abc import Iterator

from sc_system.skos.meanings import Meanings
from sc_system.skos.spool import Spool
from sc_system.skos.statements import Statement, iri_in
from sc_system.skos.vocabulary import COLLECTIONS, DCTERMS, MAPPINGS, RDF, RDFS, SKOS, SKOSXL

# What a subject says of itself.
CANDIDATE, PREFERRED, NAMED, PLACED, HAS_BROADER, RELATES, MAPS, SAYS_MORE, PART, SCHEME, MOVES, TYPED = (
    1 << bit for bit in range(12)
)
# What others say of it.
CHILD, PARENT, NEIGHBOUR, TARGET, TOP = (1 << bit for bit in range(12, 17))
_MENTIONED = CHILD | PARENT | NEIGHBOUR | TARGET
_THEMA_TYPES = {SKOS.Concept, *COLLECTIONS}
_COMPONENTS = "<http://www.loc.gov/mads/rdf/v1#componentList>"
_OF_SUBJECT = {
    **dict.fromkeys((SKOS.inScheme, SKOS.topConceptOf), CANDIDATE | PLACED),
    **dict.fromkeys((SKOS.prefLabel, SKOSXL.prefLabel), PREFERRED | NAMED),
    **dict.fromkeys((SKOSXL.literalForm, RDF.value), PART | NAMED),
    **dict.fromkeys(MAPPINGS, MAPS),
    SKOS.broader: CANDIDATE | HAS_BROADER | RELATES,
    SKOS.narrower: CANDIDATE | RELATES | MOVES,
    SKOS.related: RELATES,
    SKOS.notation: CANDIDATE | NAMED,
    SKOS.hasTopConcept: SCHEME | MOVES,
    DCTERMS.replaces: SAYS_MORE | MOVES,
    RDFS.label: NAMED,
    RDF.type: 0,
}
_OF_OBJECT = {
    **dict.fromkeys(MAPPINGS, TARGET),
    SKOS.narrower: CHILD,
    SKOS.broader: PARENT,
    SKOS.related: NEIGHBOUR,
    SKOS.hasTopConcept: TOP | PLACED,
}


def namespace_of(term: str) -> str:
    iri = term[1:-1].rstrip("/")
    return f"<{iri[: max(iri.rfind('#'), iri.rfind('/'), iri.find(':')) + 1]}>"


class Membership:
    """Sorts a graph's subjects into schemes, Themata and their parts."""

    def __init__(self, about: Spool, meanings: Meanings) -> None:
        self._about, self._meanings = about, meanings
        self.signs = dict.fromkeys(about, 0)
        self.schemes: set[str] = set()
        self._says_in_scheme = self._says_it_below_the_top = self._has_components = False
        for subject, statements in about.items():
            self._note(subject, statements)
        for term in self._listed() if self._has_components else ():
            self.signs[term] |= NEIGHBOUR
        candidates = [term for term in self.signs if self._is_candidate(term)]
        self.only_mentioned = dict.fromkeys(self._only_mentioned(candidates))
        self.themata = dict.fromkeys(term for term in candidates if term not in self.only_mentioned)

    def _note(self, subject: str, statements: list[Statement]) -> None:
        signs, terms, own, in_scheme = self.signs, self._meanings.terms, 0, False
        for _subject, stated, value in statements:
            predicate = terms.get(stated, stated)
            own |= _OF_SUBJECT.get(predicate, SAYS_MORE)
            if predicate == RDF.type:
                kind = terms.get(value, value)
                own |= (
                    CANDIDATE | TYPED if kind in _THEMA_TYPES else SCHEME if kind == SKOS.ConceptScheme else 0
                )
            elif predicate in (SKOS.inScheme, SKOS.topConceptOf):
                self.schemes.add(value)
                in_scheme |= predicate == SKOS.inScheme
            elif predicate in _OF_OBJECT and value in signs:
                signs[value] |= _OF_OBJECT[predicate]
            elif predicate == _COMPONENTS:
                self._has_components = True
        signs[subject] |= own
        self.schemes.update([subject] if own & SCHEME else ())
        self._says_in_scheme |= in_scheme
        self._says_it_below_the_top |= in_scheme and bool(own & HAS_BROADER)

    def _listed(self) -> Iterator[str]:
        """The parts of a subdivided heading."""
        nodes = (self._about[term] for term in self._about if term[0] == "_")
        return (
            value
            for said in nodes
            for _s, predicate, value in said
            if predicate == RDF.first and value in self.signs
        )

    def is_part(self, term: str) -> bool:
        """A label or a note that is a resource. It may say which scheme it is in, as YSO's labels do."""
        signs = self.signs.get(term, 0)
        return signs & (PART | PREFERRED) == PART and not (signs & PLACED and signs & (TYPED | RELATES))

    def _is_candidate(self, term: str) -> bool:
        signs = self.signs[term]
        # NDC's scheme is typed as a concept, and its main classes are not.
        seems_one = signs & CANDIDATE or (signs & PREFERRED and signs & (CHILD | PARENT | TOP))
        is_just_mapped = signs & (MAPS | TARGET) and not signs & (NAMED | RELATES | CHILD | PARENT | TOP)
        return bool(seems_one and iri_in(term)) and not (
            is_just_mapped or term in self.schemes or self.is_part(term)
        )

    def _schemes_of(self, term: str) -> set[str]:
        said = map(self._meanings.applied, self._about[term])
        return {value for _term, predicate, value in said if predicate in (SKOS.inScheme, SKOS.topConceptOf)}

    def _only_mentioned(self, candidates: list[str]) -> Iterator[str]:
        """Gives those that others point to, and of which the graph gives little more than a name."""
        doubtful, spaces = [], set()
        for term in candidates:
            if (
                self.signs[term] & _MENTIONED
                and not self.signs[term] & (SAYS_MORE | MAPS)
                and not self._is_placed(term)
            ):
                doubtful.append(term)
            else:
                spaces.add(namespace_of(term))
        are_many = 2 * len(doubtful) >= len(candidates)
        return (term for term in doubtful if spaces and self._stays_out(term, spaces, are_many))

    def _is_placed(self, term: str) -> bool:
        """A mapping's target may name the scheme that it has elsewhere, of which the graph says nothing."""
        signs = self.signs[term]
        if signs & (PLACED | TOP | RELATES | CHILD) != PLACED:
            return bool(signs & PLACED)
        is_declared = any(self.signs.get(scheme, 0) & SCHEME for scheme in self._schemes_of(term))
        return is_declared or not signs & TARGET

    def _stays_out(self, term: str, spaces: set[str], are_many: bool) -> bool:
        signs = self.signs[term]
        nested = (f"{term[: at + 1]}>" for at, letter in enumerate(term) if letter in "/#")
        if not spaces & {namespace_of(term), f"{term[:-1]}/>", *nested}:
            return self._says_it_below_the_top or not signs & HAS_BROADER
        if not self._says_in_scheme:
            return False
        if signs & RELATES:
            # The download of one concept gives its neighbours' links back. In a whole scheme, it is a slip.
            return self._says_it_below_the_top and are_many
        return self._says_it_below_the_top or not signs & CHILD
