"""MARCXML and MODS files of any size. Each record is parsed apart, so that a broken one spoils no other."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TextIO

from shared.base import safe_xml
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.readers import markup
from shared.biblio.readers.entries import UNDECODED, Entry, Head, OnProblem, attempt, place_at_line
from shared.biblio.readers.marc import marc_record
from shared.biblio.readers.marc_fields import Fields, xml_fields
from shared.biblio.readers.markup import Element
from shared.biblio.readers.mods import mods_record
from shared.biblio.records.decoding import codec_name, has_undecoded_bytes, marked_encoding, open_text
from shared.biblio.records.limits import MAX_RECORD_BYTES
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record

_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_FIRST_ELEMENT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)[\s>/]")
_DECLARED_ENCODING = re.compile(r"\s*<\?xml[^>]*?encoding=[\"']([\w.-]+)")
_BOUNDARY = re.compile(r"<!--|<(/?)(?:[\w.-]{1,40}:)?(?:record|mods)(?:\s[^<>]*)?>")
_HOLDS_FIELDS = re.compile("datafield|leader|titleInfo")
_PREFIX = re.compile(r"[<\s]([A-Za-z_][A-Za-z0-9_.-]{0,40}):[A-Za-z]")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")
_ROOTS = ("collection", "record", "records", "modsCollection", "mods", "OAI-PMH")


def recognises(head: Head) -> bool:
    root = _FIRST_ELEMENT.search(_COMMENT.sub("", head.text))
    return head.text.startswith("<") and root is not None and root[1] in _ROOTS


def read(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    number = 0
    for number, (line, fragment) in enumerate(_fragments(path, reading.encoding), 1):
        place = place_at_line(path, number, line)
        yield from attempt(partial(_fragment_entry, fragment), place, on_problem)
    if not number:
        raise InputError(phrase("%(file)s: it holds no MARCXML or MODS record", file=path.name))


def placed_parts(path: Path, file: TextIO) -> Iterator[tuple[str, str]]:
    """Cuts all of the text so that each record is a part. What is no record has no place."""
    number = 0
    for line, text in _parts(file, keeps_comments=True):
        is_a_record = bool(_HOLDS_FIELDS.search(_COMMENT.sub("", text)))
        number += is_a_record
        yield place_at_line(path, number, line) if is_a_record else "", text


def element_record(element: Element) -> Record | None:
    """The Record in a MARCXML or MODS element. None for any other."""
    entry = _entry(element)
    return marc_record(entry) if isinstance(entry, Fields) else entry


def _entry(element: Element) -> Entry | None:
    if markup.name_of(element) == "mods":
        return mods_record(element)
    if element.find("{*}datafield") is None and element.find("{*}leader") is None:
        return None
    return xml_fields(element)


def _fragments(path: Path, encoding: str | None) -> Iterator[tuple[int, str]]:
    """The line and the text of each record."""
    with path.open("rb") as raw:
        head = raw.read(32 * 1024)
    start = head.decode(marked_encoding(head) or "latin-1", "ignore")
    if "<!ENTITY" in start:
        raise InputError(
            phrase("%(file)s: the XML declares entities, which are never expanded", file=path.name)
        )
    declared = _DECLARED_ENCODING.match(start)
    try:
        # What declares itself UTF-16 and can be read as ASCII has been saved again as UTF-8.
        if not encoding and declared and not declared[1].lower().startswith(("utf-16", "utf-32")):
            encoding = codec_name(declared[1])
        with open_text(path, encoding or "utf-8") as file:
            yield from (part for part in _parts(file) if _HOLDS_FIELDS.search(part[1]))
    except (InputError, UnicodeError) as error:
        raise InputError(f"{path.name}: {error}") from error


def _fragment_entry(fragment: str) -> Entry:
    if has_undecoded_bytes(fragment):
        raise InputError(phrase(UNDECODED))
    # The namespaces were declared outside the fragment, and only local names are read.
    prefixes = set(_PREFIX.findall(fragment)) - {"xml", "xmlns"}
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in prefixes)
    # Exports converted from binary MARC often keep control characters, which XML forbids.
    root = safe_xml.parse(f"<file{declarations}>{_CONTROLS.sub('', fragment)}</file>".encode())
    if entry := next(filter(None, map(_entry, root)), None):
        return entry
    raise InputError(phrase("it is not a MARCXML or MODS record"))


def _parts(file: TextIO, *, keeps_comments: bool = False) -> Iterator[tuple[int, str]]:
    """Cuts the text before each record's start tag and after its end tag."""
    held, line, searched = "", 1, 0
    while chunk := file.read(128 * 1024):
        held, start = held + chunk, 0
        while boundary := _BOUNDARY.search(held, searched):
            if boundary[0] == "<!--":
                if (end := held.find("-->", boundary.end())) < 0:
                    break
                if keeps_comments:
                    searched = end + 3
                    continue
                held = (
                    held[: boundary.start()]
                    + "\n" * held.count("\n", boundary.start(), end)
                    + held[end + 3 :]
                )
                searched = boundary.start()
                continue
            cut = boundary.end() if boundary[1] else boundary.start()
            yield line, held[start:cut]
            line += held.count("\n", start, cut)
            start, searched = cut, boundary.end()
        held, searched = held[start:], searched - start
        if len(held) > 4 * MAX_RECORD_BYTES:
            raise InputError(
                phrase(
                    "the record at line %(line)s is longer than %(limit)s characters",
                    line=line,
                    limit=f"{4 * MAX_RECORD_BYTES:,}",
                )
            )
    yield line, held
