"""RDF statements as three strings in N-Triples syntax: quick to compare, and stored just as they are."""

import json
from collections.abc import Iterable
from sys import intern

from pyoxigraph import NamedNode

from sc_system.themata.services.checks import MAX_IRI_BYTES
from shared.base.rdf_terms import literal
from shared.base.text import without_controls

Statement = tuple[str, str, str]


def from_text(ntriples: str) -> list[Statement]:
    """Reads what pyoxigraph or `as_text` wrote: one statement a line, with single spaces."""
    lines = (line[:-2].split(" ", 2) for line in ntriples.split("\n") if line)
    return [
        (intern(subject), intern(predicate), value if value[0] == '"' else intern(value))
        for subject, predicate, value in lines
    ]


def as_text(statements: Iterable[Statement]) -> str:
    return "".join([f"{subject} {predicate} {value} .\n" for subject, predicate, value in statements])


def iri_in(term: str) -> str:
    """Gives the term's IRI, which is empty for a literal, a blank node or a quoted triple."""
    is_iri = term[0] == "<" and term[1] != "<"
    return term[1:-1] if is_iri and (len(term) < 500 or len(term.encode()) <= MAX_IRI_BYTES) else ""


def text_in(term: str) -> tuple[str, str]:
    """A literal's text and language tag. Both are empty for any other term."""
    if term[0] != '"':
        return "", ""
    quoted, _quote, rest = term.rpartition('"')
    text = without_controls(json.loads(f'{quoted}"', strict=False)) if "\\" in quoted else quoted[1:]
    return text.strip(), rest[1:].partition("--")[0] if rest.startswith("@") else ""


def iri_term(iri: str) -> str:
    return str(NamedNode(iri))


def text_term(text: str, language_tag: str = "") -> str:
    return str(literal(text, language_tag))


def local_name(iri: str) -> str:
    return iri.rstrip("/#").replace("#", "/").replace(":", "/").rpartition("/")[2]
