"""Descriptions in RDF: read from Turtle, N-Triples, RDF/XML or JSON-LD, and written in a profile's terms."""

import re
from collections.abc import Iterator
from pathlib import Path

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple

from mi_hub_stub.profiles import iris
from mi_hub_stub.profiles.bilingual import Words
from mi_hub_stub.profiles.chapters import slot_of
from mi_hub_stub.profiles.model import Profile, Shape, Statement
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.validation import Resource
from shared.base.rdf_terms import RDF
from shared.biblio.readers import rdf
from shared.biblio.readers.entries import Head

_COMMENT = re.compile(r"<!--.*?-->\s*", re.DOTALL)
_RDF_XML = re.compile(r"(<[?!][^<>]*(\[[^\]]*\]\s*)?>\s*)*<([\w.-]+:RDF\b|[^<>]*ncr1987_)")


def rdf_format(path: Path) -> RdfFormat | None:
    """Gives the file's RDF format, or None for JSON and XML that are catalogues."""
    head = Head.of(path)
    syntax = RdfFormat.TURTLE if path.suffix.lower() in (".ttl", ".nt") else rdf.syntax_of(head)
    if syntax == RdfFormat.JSON_LD and not re.search('"@(context|graph|id|type)"', head.text):
        return None
    return None if syntax == RdfFormat.RDF_XML and not _RDF_XML.match(_COMMENT.sub("", head.text)) else syntax


def read_descriptions(path: Path, profile: Profile, encoding: str | None) -> list[Resource]:
    """The resources that the profile is about, in the order of the file."""
    resources: dict[NamedNode | BlankNode, Resource] = {}

    def resource(term: NamedNode | BlankNode) -> Resource:
        if term not in resources:
            resources[term] = Resource(term)
        return resources[term]

    seen = set()
    for quad in rdf.quads(path, encoding, path.resolve().as_uri()):
        if isinstance(quad.subject, Triple) or isinstance(quad.object, Triple):
            continue
        key = iris.key_of(quad.predicate.value)
        # A narrower property is also a value of the general one.
        for name in {key, slot_of(key)}:
            if (quad.subject, name, quad.object) not in seen:
                seen.add((quad.subject, name, quad.object))
                values = resource(quad.subject).setdefault(name, [])
                values.append(quad.object if isinstance(quad.object, Literal) else resource(quad.object))
    return [one for one in resources.values() if _is_target(one, profile)]


def _is_target(resource: Resource, profile: Profile) -> bool:
    if not profile.root.class_key:
        return any(statement.key in resource for statement in profile.root.statements)
    types = (one.term.value for one in resource.get(RDF.type.value, ()) if isinstance(one, Resource))
    return any(iris.key_of(iri) in profile.target_classes for iri in types)


def triples(subject: NamedNode | BlankNode, node: Node, shape: Shape | None, base: str) -> Iterator[Triple]:
    if shape and shape.class_key:
        yield Triple(subject, RDF.type, NamedNode(iris.iri_of(shape.class_key, base)))
    statements = {statement.slot: statement for statement in shape.statements} if shape else {}
    for slot, values in node.items():
        statement = statements.get(slot) or Statement(slot, Words())
        predicate = NamedNode(iris.iri_of(statement.key, base))
        for value in values:
            if isinstance(value, str):
                yield Triple(subject, predicate, statement.term_for(value))
            else:
                yield Triple(subject, predicate, part := BlankNode())
                yield from triples(part, value, statement.shape, base)
