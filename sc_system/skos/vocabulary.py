"""The terms that are understood in a source, in N-Triples syntax."""

from sc_system.themata.models import thema_items
from shared.base import rdf_terms as terms

RDF, RDFS, OWL, SKOS = (each.as_text() for each in (terms.RDF, terms.RDFS, terms.OWL, terms.SKOS))
DC, DCTERMS, FRSAD, DCNDL = (each.as_text() for each in (terms.DC, terms.DCTERMS, terms.FRSAD, terms.DCNDL))
SKOSXL = terms.namespace("http://www.w3.org/2008/05/skos-xl#").as_text()
ISOTHES = terms.namespace("http://purl.org/iso25964/skos-thes#").as_text()
VANN = terms.namespace("http://purl.org/vocab/vann/").as_text()

TRUE = f'"true"^^<{terms.XSD.iri}boolean>'
COLLECTIONS = {SKOS.Collection, SKOS.OrderedCollection, ISOTHES.ConceptGroup, ISOTHES.ThesaurusArray}
PREFIXES = terms.PREFIXES | {"skosxl": SKOSXL.iri}

MAPPINGS = {getattr(SKOS, name): name for name in thema_items.MAPPING_TYPES}
