"""SKOS and MADS/RDF, in any syntax of RDF."""

import re
from collections.abc import Iterator
from pathlib import Path

from pyoxigraph import RdfFormat, serialize

from sc_system.exchange.services.readers.intake import Intake, stem_of
from sc_system.skos import mads
from sc_system.skos.statements import Statement, from_text
from shared.base.database import batches
from shared.biblio.readers import rdf

# Relative IRIs need a base, and the place where the file happens to lie is no business of the public's.
_BASE = "https://source.invalid/"


def read(path: Path, intake: Intake) -> None:
    intake.add_to_graph(path, _statements(path, intake.options.encoding))


def _statements(path: Path, encoding: str | None) -> Iterator[list[Statement]]:
    base = _BASE + re.sub(r"[^A-Za-z0-9-]", "", stem_of(path).partition(".")[0])
    for batch in batches((quad.triple for quad in rdf.quads(path, encoding, base)), 20_000):
        text = (serialize(batch, format=RdfFormat.N_TRIPLES) or b"").decode()
        yield mads.as_skos(from_text(text)) if mads.MADS.iri in text else from_text(text)
