"""The vocabularies that the systems publish in."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Generic, TypeVar

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, serialize

Term = TypeVar("Term")


class Namespace(Generic[Term]):
    """An RDF namespace, whose terms are its attributes."""

    def __init__(self, iri: str, make: Callable[[str], Term]) -> None:
        self.iri, self._make = iri, make

    def as_text(self) -> "Namespace[str]":
        """The same terms in N-Triples syntax."""
        return Namespace(self.iri, "<{}>".format)

    def __getattr__(self, name: str) -> Term:
        if name.startswith("__"):
            raise AttributeError(name)
        node = self.__dict__[name] = self._make(self.iri + name)
        return node


def namespace(iri: str) -> Namespace[NamedNode]:
    return Namespace(iri, NamedNode)


RDF = namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = namespace("http://www.w3.org/2000/01/rdf-schema#")
XSD = namespace("http://www.w3.org/2001/XMLSchema#")
OWL = namespace("http://www.w3.org/2002/07/owl#")
DC = namespace("http://purl.org/dc/elements/1.1/")
DCTERMS = namespace("http://purl.org/dc/terms/")
SKOS = namespace("http://www.w3.org/2004/02/skos/core#")
DCNDL = namespace("http://ndl.go.jp/dcndl/terms/")
RELATORS = namespace("http://id.loc.gov/vocabulary/relators/")
SCHEMA = namespace("http://schema.org/")
PROV = namespace("http://www.w3.org/ns/prov#")
VOID = namespace("http://rdfs.org/ns/void#")
FRBRER = namespace("http://iflastandards.info/ns/fr/frbr/frbrer/")
FRSAD = namespace("http://iflastandards.info/ns/fr/frsad/")
LRMER = namespace("http://iflastandards.info/ns/lrm/lrmer/")

PREFIXES = {
    name.lower(): value.iri for name, value in list(globals().items()) if isinstance(value, Namespace)
}
BF = namespace("http://id.loc.gov/ontologies/bibframe/")  # only its own export has the prefix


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
