"""Descriptions in RDF: read from Turtle, N-Triples, RDF/XML or JSON-LD, and written in a profile's terms."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, Triple, parse

from mi_hub_stub.profiles import iris
from mi_hub_stub.profiles.chapters import slot_of
from mi_hub_stub.profiles.formats.xml_reading import read_xml
from mi_hub_stub.profiles.model import Profile, Shape, Statement
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.validation import Resource
from mi_hub_stub.profiles.wording import Words
from shared.base.errors import InputError
from shared.base.rdf_terms import RDF
from shared.biblio.records.decoding import marked_encoding, open_text

_TURTLE = re.compile(
    r"(\s*#.*\n)*\s*(@prefix|@base|prefix\s|base\s|(<[a-z]+:[^\s<>]*>|_:\S+|\[)\s+(<[a-z]+:[^\s<>]*>|a\s))",
    re.I,
)
_COMMENT = re.compile(r"<!--.*?-->\s*", re.DOTALL)
_RDF_XML = re.compile(r"(<[?!][^<>]*(\[[^\]]*\]\s*)?>\s*)*<([\w.-]+:RDF\b|[^<>]*ncr1987_)")


def rdf_format(path: Path) -> RdfFormat | None:
    with path.open("rb") as file:
        head = file.read(32 * 1024)
    start = head.decode(marked_encoding(head) or "latin-1", "ignore").lstrip()
    if path.suffix.lower() in (".ttl", ".nt") or _TURTLE.match(start):
        return RdfFormat.TURTLE
    if start.startswith(("{", "[")) and re.search('"@(context|graph|id|type)"', start):
        return RdfFormat.JSON_LD
    return RdfFormat.RDF_XML if _RDF_XML.match(_COMMENT.sub("", start)) else None


def read_descriptions(
    path: Path, syntax: RdfFormat, profile: Profile, encoding: str | None
) -> list[Resource]:
    """The resources that the profile is about, in the order of the file."""
    resources: dict[NamedNode | BlankNode, Resource] = {}

    def resource(term: NamedNode | BlankNode) -> Resource:
        if term not in resources:
            resources[term] = Resource(term)
        return resources[term]

    seen = set()
    for quad in _quads(path, syntax, encoding):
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


def _quads(path: Path, syntax: RdfFormat, encoding: str | None) -> Iterator[Quad]:
    try:
        if syntax == RdfFormat.RDF_XML:
            content = etree.tostring(read_xml(path), encoding="utf-8")
        else:
            with open_text(path, encoding or "utf-8") as file:
                content = file.read().encode()
        # pyoxigraph has no loader for contexts, so a remote one is an error and is never fetched.
        yield from parse(content, syntax, base_iri=path.resolve().as_uri())
    except UnicodeError as error:
        raise InputError(f"{path.name}: the text is not {encoding or 'UTF-8'}. See --encoding") from error
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{path.name}: the RDF cannot be read: {error}") from error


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
