"""MADS/RDF, in which the Library of Congress publishes, said in SKOS. What SKOS has no word for stays as it is."""

from collections.abc import Iterable

from sc_system.skos.statements import Statement
from sc_system.skos.vocabulary import DCTERMS, OWL, RDF, SKOS, SKOSXL, TRUE
from shared.base.rdf_terms import namespace

MADS = namespace("http://www.loc.gov/mads/rdf/v1#").as_text()
_NOTES = ("note", "scopeNote", "historyNote", "editorialNote", "changeNote")
_PROPERTIES = {
    MADS.authoritativeLabel: SKOS.prefLabel,
    MADS.deprecatedLabel: SKOS.prefLabel,
    MADS.code: SKOS.notation,
    MADS.hasVariant: SKOSXL.altLabel,
    MADS.hasHiddenVariant: SKOSXL.hiddenLabel,
    MADS.variantLabel: SKOSXL.literalForm,
    MADS.hiddenLabel: SKOSXL.literalForm,
    MADS.hasBroaderAuthority: SKOS.broader,
    MADS.hasNarrowerAuthority: SKOS.narrower,
    MADS.hasReciprocalAuthority: SKOS.related,
    MADS.hasRelatedAuthority: SKOS.related,
    MADS.useInstead: DCTERMS.isReplacedBy,
    MADS.isMemberOfMADSScheme: SKOS.inScheme,
    MADS.isTopMemberOfMADSScheme: SKOS.topConceptOf,
    MADS.hasTopMemberOfMADSScheme: SKOS.hasTopConcept,
    MADS.hasMADSCollectionMember: SKOS.member,
    MADS.hasExactExternalAuthority: SKOS.exactMatch,
    MADS.hasCloseExternalAuthority: SKOS.closeMatch,
    MADS.hasBroaderExternalAuthority: SKOS.broadMatch,
    MADS.hasNarrowerExternalAuthority: SKOS.narrowMatch,
    MADS.hasReciprocalExternalAuthority: SKOS.relatedMatch,
    MADS.definitionNote: SKOS.definition,
    MADS.exampleNote: SKOS.example,
    MADS.deletionNote: SKOS.changeNote,
    **{getattr(MADS, name): getattr(SKOS, name) for name in _NOTES},
}
_CLASSES = {
    MADS.Authority: SKOS.Concept,
    MADS.DeprecatedAuthority: SKOS.Concept,
    MADS.Variant: SKOSXL.Label,
    MADS.MADSScheme: SKOS.ConceptScheme,
    MADS.MADSCollection: SKOS.Collection,
}


def as_skos(statements: Iterable[Statement]) -> list[Statement]:
    found = []
    for subject, predicate, value in statements:
        if predicate == RDF.type:
            found.append((subject, predicate, _CLASSES.get(value, value)))
            found += [(subject, OWL.deprecated, TRUE)] if value == MADS.DeprecatedAuthority else []
        elif predicate == MADS.hasMADSSchemeMember and value[0] != '"':
            found.append((value, SKOS.inScheme, subject))
        else:
            found.append((subject, _PROPERTIES.get(predicate, predicate), value))
            # Many files type a heading only as a Topic or the like.
            found += [(subject, RDF.type, SKOS.Concept)] if predicate == MADS.authoritativeLabel else []
    return found
