"""The terms of SKOS that a publisher's own terms are declared to narrow."""

from collections import defaultdict
from collections.abc import Iterable

from sc_system.skos.statements import Statement
from sc_system.skos.vocabulary import ISOTHES, RDFS, SKOS, SKOSXL

DECLARING = (RDFS.subPropertyOf, RDFS.subClassOf)
_UNDERSTOOD = tuple(f"<{each.iri}" for each in (SKOS, SKOSXL))
# These keep their own meaning, even in a file that holds their definitions.
_FIXED = (*_UNDERSTOOD, f"<{ISOTHES.iri}")


class Meanings:
    """Translates a publisher's own terms into the SKOS terms that they narrow."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self._declared: dict[str, list[Statement]] = defaultdict(list)
        for statement in statements:
            if statement[1] in DECLARING and not statement[0].startswith(_FIXED):
                self._declared[statement[0]].append(statement)
        # For each such term, the declarations that lead from it to a term of SKOS.
        self.grounds = {term: way for term in list(self._declared) if (way := self._way_from(term))}
        self.terms = {term: way[-1][2] for term, way in self.grounds.items()}

    def _way_from(self, term: str) -> list[Statement]:
        ways, seen = [[each] for each in sorted(self._declared[term])], {term}
        for way in ways:
            reached = way[-1][2]
            if reached.startswith(_UNDERSTOOD):
                return way
            if reached not in seen:
                seen.add(reached)
                ways += [[*way, step] for step in sorted(self._declared.get(reached, ()))]
        return []

    def applied(self, statement: Statement) -> Statement:
        subject, predicate, value = statement
        return subject, self.terms.get(predicate, predicate), value
