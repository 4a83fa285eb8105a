"""The one reader of RDF files. It streams, keeps within limits, and never touches the network."""

import codecs
import re
import tempfile
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import IO

from pyoxigraph import Quad, RdfFormat, parse

from shared.base import safe_xml
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.readers.entries import Head
from shared.biblio.records.decoding import codec_name
from shared.biblio.records.limits import MEGABYTE

MAX_NESTING = 100
SUFFIXES = (".ttl", ".turtle", ".n3", ".nt", ".rdf", ".xml", ".owl", ".skos", ".jsonld", ".json")
_XML_START = re.compile(r"<[?!]|<[\w.-]+(?::[\w.-]+)?\s+[^<>]*=")
_JSON_START = re.compile(r"\{|\[\s*\{")
_TURTLE_START = re.compile(
    r"(?:\s|#[^\n]*\n)*+(?:@prefix|@base|(?i:prefix\s+[\w.-]*:|base\s+<)|<[^\s<>]*>\s|_:|\[\s+(?:<|a\s))"
)
_XML_DECLARATION = re.compile(r"""\s*<\?xml[^>]*?(?:encoding=["']([\w.-]+)[^>]*)?\?>""")
_XML_TAG = re.compile(rb"<(/?)[^!?>][^>]*?(/?)>")
_JSON_MARKS = re.compile(rb'"(?:[^"\\]|\\.)*+"|([\[\]{}])')
_TURTLE_MARKS = re.compile(rb'"(?:[^"\\\n]|\\.)*+"|(<<|>>)')


def syntax_of(head: Head) -> RdfFormat | None:
    """Which it would be, if it is RDF. N-Triples counts as Turtle."""
    if _XML_START.match(head.text):
        return RdfFormat.RDF_XML
    if _JSON_START.match(head.text):
        return RdfFormat.JSON_LD
    return RdfFormat.TURTLE if _TURTLE_START.match(head.text) else None


def quads(path: Path, encoding: str | None = None, base_iri: str | None = None) -> Iterator[Quad]:
    """No two files share a blank node."""
    try:
        head = Head.of(path)
        syntax = syntax_of(head) or RdfFormat.TURTLE
        with tempfile.TemporaryFile() as plain:
            _copy_as_utf8(head, encoding, plain)
            _check(plain, syntax)
            plain.seek(0)
            yield from parse(plain, syntax, base_iri=base_iri, rename_blank_nodes=True)
    except (InputError, SyntaxError, ValueError, OSError) as error:
        cause = error.msg if isinstance(error, SyntaxError) else str(error)
        # pyoxigraph has no loader for contexts, so a remote one is an error.
        if "LoadDocumentCallback" in cause or "remote context" in cause:
            cause = phrase("its JSON-LD context is remote, and is not fetched. Put the context in the file")
        raise InputError(phrase("%(file)s cannot be read: %(cause)s", file=path.name, cause=cause)) from error


def _copy_as_utf8(head: Head, encoding: str | None, copy: IO[bytes]) -> None:
    declaration = _XML_DECLARATION.match(head.text)
    declared = declaration[1] if declaration and "utf" not in (declaration[1] or "").lower() else None
    used = head.encoding or codec_name(encoding or declared) or "utf-8"
    decoder, line = codecs.getincrementaldecoder(used)(), 1
    with head.path.open("rb") as file:
        while True:
            chunk = file.read(MEGABYTE)
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                line += chunk.count(b"\n", 0, error.start)
                raise InputError(
                    phrase(
                        "line %(line)s: the text is not %(used)s. Save it as UTF-8, or name its encoding",
                        line=line,
                        used=used,
                    )
                ) from error
            if not chunk:
                return
            copy.write((_XML_DECLARATION.sub("", text, 1) if declaration else text).encode())
            declaration, line = None, line + text.count("\n")


def _check(file: IO[bytes], syntax: RdfFormat) -> None:
    """The parsers are native code, which deep nesting or self-multiplying entities could bring down."""
    depth = 0
    for block in _blocks(file, b"<" if syntax == RdfFormat.RDF_XML else b"\n"):
        if syntax == RdfFormat.RDF_XML:
            safe_xml.require_abbreviations(block)
        for depth in accumulate(_steps(block, syntax), initial=depth):  # noqa: B020
            if depth > MAX_NESTING:
                raise InputError(phrase("it is nested more than %(limit)s deep", limit=MAX_NESTING))


def _blocks(file: IO[bytes], mark: bytes) -> Iterator[bytes]:
    """Cut only before `mark`, so that no tag or string is in two."""
    file.seek(0)
    held: list[bytes] = []
    while chunk := file.read(MEGABYTE):
        if (cut := chunk.rfind(mark)) >= 0:
            yield b"".join([*held, chunk[:cut]])
            held, chunk = [], chunk[cut:]
        held.append(chunk)
    yield b"".join(held)


def _steps(block: bytes, syntax: RdfFormat) -> Iterator[int]:
    if syntax == RdfFormat.RDF_XML:
        return (-1 if closing else 0 if empty else 1 for closing, empty in _XML_TAG.findall(block))
    if syntax == RdfFormat.JSON_LD:
        return (1 if mark[1] in b"[{" else -1 for mark in _JSON_MARKS.finditer(block) if mark[1])
    marks = _TURTLE_MARKS.findall(block) if b"<<" in block or b">>" in block else []
    return (1 if mark == b"<<" else -1 for mark in marks if mark)
