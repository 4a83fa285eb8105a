"""A chapter's vocabulary, after the paper's figures 7 and 8."""

from rdflib import DCTERMS, OWL, RDF, RDFS, Graph, Literal, URIRef

from mi_hub_stub.profiles import iris, nodes
from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.chapters import GENERAL, Chapter, all_terms, chapters
from mi_hub_stub.profiles.formats.shacl import Pairs, in_both_languages

SYNTAXES = {"turtle": "turtle", "rdfxml": "xml"}
_TITLE = translated("Nippon Cataloging Rules vocabulary (chapter {number}, {chapter})")
# The properties whose IRIs the paper prints. The other names are ours.
_IN_THE_PAPER = {
    *(nodes.TITLE_AREA, nodes.TITLE_PROPER, nodes.RESPONSIBILITY, nodes.PUBLICATION_AREA, nodes.PUBLISHER),
    *(nodes.DATE, nodes.PHYSICAL_AREA, nodes.NUMBER_AREA),
    *("paginationStatement", "isbnAndTermsOfAvailabilityArea", "isbn"),
}


def title(chapter: Chapter) -> Words:
    return _TITLE.fill(number=chapter.number, chapter=chapter.label)


def write(chapter: Chapter, base: str, syntax: str) -> str:
    graph, general = Graph(), chapters()[GENERAL]
    for prefix, namespace in iris.prefixes(base).items():
        graph.bind(prefix, namespace)

    def iri(key: str) -> URIRef:
        return URIRef(iris.iri_of(key, base))

    def say(subject: URIRef, kind: URIRef, label: Words, pairs: Pairs) -> None:
        for predicate, value in [(RDF.type, kind), *in_both_languages(RDFS.label, label), *pairs]:
            graph.add((subject, predicate, value))

    ontology = URIRef(iris.vocabulary_url(chapter.number, base))
    defined = [(RDFS.isDefinedBy, ontology)]
    extends = chapter is not general
    imports = [(OWL.imports, URIRef(iris.vocabulary_url(general.number, base)))] * extends
    say(ontology, OWL.Ontology, title(chapter), in_both_languages(DCTERMS.title, title(chapter)) + imports)
    above = [(RDFS.subClassOf, iri(general.class_name))] * extends
    label = translated("Bibliographic description ({x})").fill(x=chapter.label)
    say(iri(chapter.class_name), OWL.Class, label, defined + above)
    for area, elements in chapter.areas.items():
        for term in (one for one in (area, *elements) if one.chapter == chapter.number):
            pairs: Pairs = [
                *defined,
                (RDFS.comment, Literal(f"{chapter.number}.{term.rule} {term.ja}", lang="ja")),
                (RDFS.domain, iri(chapter.class_name if term.is_area else area.class_name)),
                (RDFS.range, iri(term.class_name) if term.is_area else RDFS.Literal),
            ]
            pairs += [(RDFS.subPropertyOf, iri(term.narrows))] if term.narrows else []
            if term.name in _IN_THE_PAPER and base != iris.PAPER_BASE:
                pairs.append((OWL.equivalentProperty, URIRef(iris.iri_of(term.name, iris.PAPER_BASE))))
            say(
                iri(term.name),
                OWL.ObjectProperty if term.is_area else OWL.DatatypeProperty,
                term.label,
                pairs,
            )
        if area.chapter == chapter.number:
            above = [(RDFS.subClassOf, iri(all_terms()[area.narrows].class_name))] if area.narrows else []
            say(iri(area.class_name), OWL.Class, area.label, defined + above)
    return graph.serialize(format=SYNTAXES[syntax])
