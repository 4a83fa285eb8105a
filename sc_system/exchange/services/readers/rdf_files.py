"""Reads RDF files, zipped or not, within stated limits and without touching the network."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path, PurePosixPath
from typing import IO

from django.utils.translation import gettext as _
from pyoxigraph import RdfFormat, parse, serialize

from sc_system.skos.statements import Statement, from_text
from shared.base.database import batches
from shared.base.errors import InputError, TooLarge
from shared.biblio.records.decoding import codec_name, marked_encoding

MAX_UNZIPPED_BYTES = 512 * 1024 * 1024
MAX_FILES_IN_ARCHIVE = 1000
MAX_NESTING = 100
MAX_ENTITY_LENGTH = 200
FORMATS = {
    **dict.fromkeys((".ttl", ".turtle", ".n3", ".nt"), RdfFormat.TURTLE),
    **dict.fromkeys((".rdf", ".xml", ".owl", ".skos"), RdfFormat.RDF_XML),
    **dict.fromkeys((".jsonld", ".json"), RdfFormat.JSON_LD),
}
# Relative IRIs need a base, and the place where the file happens to lie is no business of the public's.
_BASE = "https://source.invalid/"
_XML_START = re.compile(rb"<[?!]|<[\w.-]+(?::[\w.-]+)?\s+[^<>]*=")
_JSON_START = re.compile(rb"\{|\[\s*\{")
_TURTLE_START = re.compile(rb"(?:\s|#[^\n]*\n)*+(?:@prefix|@base|(?i:prefix|base)\s|<[^\s<>]*>\s|_:)")
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?(?:encoding=["']([\w.-]+)[^>]*)?\?>""")
_ENTITY = re.compile(rb"""<!ENTITY(?:\s+[\w.-]+\s+(?:"([^"&%]*)"|'([^'&%]*)')\s*>)?""")
_XML_TAG = re.compile(rb"<(/?)[^!?>][^>]*?(/?)>")
_JSON_MARKS = re.compile(rb'"(?:[^"\\]|\\.)*+"|([\[\]{}])')
_TURTLE_MARKS = re.compile(rb'"(?:[^"\\\n]|\\.)*+"|(<<|>>)')


def is_rdf(path: Path) -> bool:
    if zipfile.is_zipfile(path):
        with _archive(path) as archive:
            return "[Content_Types].xml" not in archive.namelist()
    with path.open("rb") as file:
        head = file.read(65536)
    if head.startswith(b"\x1f\x8b") or path.suffix.lower() in (*FORMATS, ".zip"):
        return True
    return _format_of(head.decode(marked_encoding(head) or "utf-8", "ignore").encode()) is not None


def read(path: Path, encoding: str | None = None) -> Iterator[list[Statement]]:
    """The statements of a file, or of all RDF files in an archive, a batch at a time."""
    for name, content in _contents(path):
        content = _as_utf8(name, content, encoding)
        rdf_format = _checked_format(name, content)
        try:
            quads = parse(content, rdf_format, base_iri=f"{_BASE}{_stem(name)}", rename_blank_nodes=True)
            for batch in batches((quad.triple for quad in quads), 20_000):
                yield from_text((serialize(batch, format=RdfFormat.N_TRIPLES) or b"").decode())
        except (SyntaxError, ValueError, OSError) as error:
            cause = error.msg if isinstance(error, SyntaxError) else error
            if "LoadDocumentCallback" in str(cause) or "remote context" in str(cause):
                cause = _("Its JSON-LD context is remote, and is not fetched. Put the context in the file.")
            raise InputError(f"{name}: {cause}") from error


def _stem(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]", "", PurePosixPath(name.rpartition(", ")[2]).name.partition(".")[0])


def _archive(path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError(
            _("%(name)s cannot be unzipped: %(cause)s") % {"name": path.name, "cause": error}
        ) from error


def _contents(path: Path) -> Iterator[tuple[str, bytes]]:
    room = MAX_UNZIPPED_BYTES

    def within_limit(file: IO[bytes] | gzip.GzipFile) -> bytes:
        nonlocal room
        pieces = []
        while piece := file.read(1024 * 1024):
            room -= len(piece)
            if room < 0:
                message = _("%(name)s holds more than %(limit)d MB.")
                raise TooLarge(message % {"name": path.name, "limit": MAX_UNZIPPED_BYTES // 1024**2})
            pieces.append(piece)
        return b"".join(pieces)

    try:
        with path.open("rb") as file:
            magic = file.read(2)
        if magic != b"PK":
            with gzip.open(path) if magic == b"\x1f\x8b" else path.open("rb") as plain:
                yield path.name, within_limit(plain)
            return
        with _archive(path) as archive:
            for member in _members(path, archive):
                with archive.open(member) as packed:
                    yield f"{path.name}, {member}", within_limit(packed)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(
            _("%(name)s cannot be unzipped: %(cause)s") % {"name": path.name, "cause": error}
        ) from error


def _members(path: Path, archive: zipfile.ZipFile) -> list[str]:
    paths = {name: PurePosixPath(name) for name in sorted(archive.namelist())}
    names = [name for name, each in paths.items() if each.suffix.lower() in FORMATS and each.name[0] != "."]
    if not 0 < len(names) <= MAX_FILES_IN_ARCHIVE:
        message = _("%(name)s must hold from 1 to %(limit)d RDF files. An archive inside it is not opened.")
        raise InputError(message % {"name": path.name, "limit": MAX_FILES_IN_ARCHIVE})
    return names


def _as_utf8(name: str, content: bytes, encoding: str | None) -> bytes:
    declaration = _XML_DECLARATION.match(content)
    declared = declaration[1].decode() if declaration and declaration[1] else None
    used = marked_encoding(content[:4096]) or codec_name(encoding or declared) or "utf-8"
    try:
        content = content.decode(used).encode()
    except UnicodeDecodeError as error:
        message = _(
            "%(name)s, line %(line)d: the text is not %(encoding)s. Save it as UTF-8, or name its encoding."
        )
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(message % {"name": name, "line": line, "encoding": used}) from error
    declaration = _XML_DECLARATION.match(content)
    return content[declaration.end() :] if declaration else content


def _format_of(content: bytes) -> RdfFormat | None:
    head = content[:65536].lstrip()
    if _XML_START.match(head):
        return RdfFormat.RDF_XML
    if _JSON_START.match(head):
        return RdfFormat.JSON_LD
    return RdfFormat.TURTLE if _TURTLE_START.match(head) else None


def _checked_format(name: str, content: bytes) -> RdfFormat:
    """The parsers are native code, which deep nesting or self-multiplying entities could bring down."""
    rdf_format = _format_of(content) or RdfFormat.TURTLE
    if rdf_format == RdfFormat.RDF_XML:
        values = [found[1] or found[2] for found in _ENTITY.finditer(content)]
        if any(value is None or len(value) > MAX_ENTITY_LENGTH for value in values):
            message = _("%(name)s: an XML entity may only stand for a short text, such as a namespace.")
            raise InputError(message % {"name": name})
    if _nesting(content, rdf_format) > MAX_NESTING:
        raise InputError(
            _("%(name)s is nested more than %(limit)d deep.") % {"name": name, "limit": MAX_NESTING}
        )
    return rdf_format


def _nesting(content: bytes, rdf_format: RdfFormat) -> int:
    if rdf_format == RdfFormat.RDF_XML:
        steps = (-1 if closing else 0 if empty else 1 for closing, empty in _XML_TAG.findall(content))
    elif rdf_format == RdfFormat.JSON_LD:
        steps = (1 if mark in b"[{" else -1 for mark in _JSON_MARKS.findall(content) if mark)
    else:
        marks = _TURTLE_MARKS.findall(content) if b"<<" in content else []
        steps = (1 if mark == b"<<" else -1 for mark in marks if mark)
    return max(accumulate(steps), default=0)
