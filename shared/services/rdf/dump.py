"""A system's whole graph, streamed in batches."""

import re
from collections.abc import Iterable, Iterator, Mapping

from django.conf import settings
from pyoxigraph import NamedNode, RdfFormat, Triple

from shared.base.database import id_batches
from shared.base.rdf_terms import PREFIXES, RDF, VOID, serialized
from shared.changes.registry import registry

FORMATS = {"turtle": RdfFormat.TURTLE, "ntriples": RdfFormat.N_TRIPLES, "jsonld": RdfFormat.JSON_LD}
_PREFIX_LINES = re.compile(rb"(?:@prefix [^\n]*\n)*")


def dataset_triple() -> Triple:
    return Triple(NamedNode(settings.BASE_URL), RDF.type, VOID.Dataset)


def triple_batches() -> Iterator[Iterable[Triple]]:
    for entity_type in registry().entity_types:
        for ids in id_batches(entity_type.model.objects.all()):
            yield entity_type.triples(ids)
    # Last, so that a copy which has it is known to be whole.
    yield [dataset_triple()]


def stream(
    batches: Iterable[Iterable[Triple]], rdf_format: RdfFormat, prefixes: Mapping[str, str] = PREFIXES
) -> Iterator[bytes]:
    """One document, with one batch in memory at a time."""
    chunks = (serialized(triples, rdf_format, prefixes) for triples in batches)
    if rdf_format == RdfFormat.JSON_LD:
        yield b"["
        for number, nodes in enumerate(filter(None, (chunk.strip()[1:-1] for chunk in chunks))):
            yield b",\n" + nodes if number else nodes
        yield b"]\n"
    else:
        for number, chunk in enumerate(filter(None, chunks)):
            yield _PREFIX_LINES.sub(b"", chunk, count=1) if number else chunk
