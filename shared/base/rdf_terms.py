"""The vocabularies that the systems publish in."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize


class Namespace:
    def __init__(self, iri: str) -> None:
        self.iri = iri

    def __getattr__(self, name: str) -> NamedNode:
        if name.startswith("__"):
            raise AttributeError(name)
        node = self.__dict__[name] = NamedNode(self.iri + name)
        return node


RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")
OWL = Namespace("http://www.w3.org/2002/07/owl#")
DC = Namespace("http://purl.org/dc/elements/1.1/")
DCTERMS = Namespace("http://purl.org/dc/terms/")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
DCNDL = Namespace("http://ndl.go.jp/dcndl/terms/")
RELATORS = Namespace("http://id.loc.gov/vocabulary/relators/")
SCHEMA = Namespace("http://schema.org/")
PROV = Namespace("http://www.w3.org/ns/prov#")
VOID = Namespace("http://rdfs.org/ns/void#")
FRBRER = Namespace("http://iflastandards.info/ns/fr/frbr/frbrer/")
FRSAD = Namespace("http://iflastandards.info/ns/fr/frsad/")
LRMER = Namespace("http://iflastandards.info/ns/lrm/lrmer/")

PREFIXES = {
    name.lower(): value.iri for name, value in list(globals().items()) if isinstance(value, Namespace)
}
BF = Namespace("http://id.loc.gov/ontologies/bibframe/")  # only its own export has the prefix


@lru_cache(maxsize=1024)
def _is_language_tag(tag: str) -> bool:
    try:
        Literal("", language=tag)
    except ValueError:
        return False
    return True


def literal(value: str, language_tag: str = "") -> Literal:
    return (
        Literal(value, language=language_tag)
        if language_tag and _is_language_tag(language_tag)
        else Literal(value)
    )


def is_iri(value: str) -> bool:
    try:
        NamedNode(value)
    except ValueError:
        return False
    return True


def serialized(
    triples: Iterable[Triple], rdf_format: RdfFormat, prefixes: Mapping[str, str] = PREFIXES
) -> bytes:
    # JSON-LD stays expanded, so that batches can be joined and a reader needs no context.
    used = dict(prefixes) if rdf_format == RdfFormat.TURTLE else None
    return serialize(triples, format=rdf_format, prefixes=used) or b""
