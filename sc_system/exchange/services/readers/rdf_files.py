"""The statements of RDF files, zipped or not."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from pyoxigraph import RdfFormat, serialize

from sc_system.skos.statements import Statement, from_text
from shared.base.database import batches
from shared.biblio.files.archives import unpacked
from shared.biblio.readers import rdf
from shared.biblio.readers.entries import Head

# Relative IRIs need a base, and the place where the file happens to lie is no business of the public's.
_BASE = "https://source.invalid/"


def is_rdf(path: Path) -> bool:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return "[Content_Types].xml" not in archive.namelist()
    head = Head.of(path)
    is_packed = head.content.startswith(b"\x1f\x8b") or path.suffix.lower() == ".zip"
    return is_packed or path.suffix.lower() in rdf.SUFFIXES or rdf.syntax_of(head) is not None


def read(path: Path, encoding: str | None = None) -> Iterator[list[Statement]]:
    """The statements of a file, or of all RDF files in an archive, a batch at a time."""
    for member in unpacked(path, lambda problem: None):
        if ", " not in member.name or member == path or member.suffix.lower() in rdf.SUFFIXES:
            quads = rdf.quads(member, encoding, _BASE + _stem(member.name))
            for batch in batches((quad.triple for quad in quads), 20_000):
                yield from_text((serialize(batch, format=RdfFormat.N_TRIPLES) or b"").decode())


def _stem(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]", "", re.split(", |／", name)[-1].partition(".")[0])
