"""The terms that are understood in a source, in N-Triples syntax."""

from sc_system.skos.statements import Terms
from sc_system.themata.queries import triples
from shared.base import rdf_terms as terms

RDF, RDFS, OWL, SKOS = map(Terms.of, (terms.RDF, terms.RDFS, terms.OWL, terms.SKOS))
DC, DCTERMS, FRSAD, DCNDL = map(Terms.of, (terms.DC, terms.DCTERMS, terms.FRSAD, triples.DCNDL))
SKOSXL = Terms("http://www.w3.org/2008/05/skos-xl#")
ISOTHES = Terms("http://purl.org/iso25964/skos-thes#")
VANN = Terms("http://purl.org/vocab/vann/")

TRUE = f'"true"^^<{terms.XSD.iri}boolean>'
COLLECTIONS = {SKOS.Collection, SKOS.OrderedCollection, ISOTHES.ConceptGroup, ISOTHES.ThesaurusArray}
PREFIXES = terms.PREFIXES | {"skosxl": SKOSXL.iri, "dcndl": DCNDL.iri}
