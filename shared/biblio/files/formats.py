"""The table of formats. A new one is one module and one line here."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.files import saved_replies
from shared.biblio.readers import (
    catp,
    iso2709,
    marc_dialects,
    marc_json,
    marc_text,
    openbd,
    unimarc,
    xml_files,
)
from shared.biblio.readers.entries import Entry, Head, OnProblem, Reader
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.tables.catalogue_table import NoTitleColumn, read_catalogue_table


class Format(NamedTuple):
    """One file format: how it is recognised, and how it is read."""

    name: str
    recognises: Callable[[Head], bool]
    read: Reader
    refusal: str = ""  # why nothing is read from it


def _begins(*marks: bytes) -> Callable[[Head], bool]:
    return lambda head: head.content.startswith(marks)


def _refused(recognises: Callable[[Head], bool], reason: str) -> Format:
    def refuse(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
        raise InputError(f"{path.name}: {phrase(reason)}")

    return Format(reason, recognises, refuse, reason)


def _refuse_dialect(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    raise InputError(
        phrase(
            "%(file)s: this is %(dialect)s, which is not read. Export the records as MARC 21, or as a table",
            file=path.name,
            dialect=marc_dialects.dialect_of(Head.of(path)),
        )
    )


def _read_table(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Entry]:
    """Lines that begin with three digits may be a table's, so they are taken for MARC only when that fails."""
    try:
        yield from read_catalogue_table(path, on_problem, reading)
    except NoTitleColumn as error:
        if reading.no_header or not marc_dialects.has_tagged_lines(Head.of(path)):
            raise
        raise InputError(
            phrase(
                "%(file)s: this looks like MARC, in a dialect or layout that is not read. "
                "Export the records as binary MARC 21, as MARCXML or as a table",
                file=path.name,
            )
        ) from error


def _is_other_archive(head: Head) -> bool:
    is_tar, is_lzh = head.content[257:263] in (b"ustar\0", b"ustar "), head.content[2:7:4] == b"--"
    is_bzip2 = head.content.startswith(b"BZh") and head.content[4:10] == b"1AY&SY"
    marks = (b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")
    return is_tar or is_bzip2 or (is_lzh and head.content[3:5] == b"lh") or head.content.startswith(marks)


WORKBOOK = Format("a workbook", _begins(b"PK\x03\x04", b"\xd0\xcf\x11\xe0"), read_catalogue_table)
REPLY = Format("a saved hub reply", saved_replies.recognises, saved_replies.read)
TABLE = Format("CSV or TSV", lambda head: True, _read_table)
PICTURE = _refused(
    _begins(b"%PDF", b"\x89PNG", b"\xff\xd8\xff"), N_("this is a PDF or an image, not a catalogue")
)

# The first that recognises a file reads it.
FORMATS = (
    WORKBOOK,
    PICTURE,
    _refused(
        _is_other_archive, N_("this is an archive other than zip or gzip, which has to be unpacked first")
    ),
    _refused(unimarc.is_old_japan_marc, unimarc.OLD_JAPAN_MARC),
    Format(
        "a dialect of MARC",
        lambda head: bool(marc_dialects.dialect_of(head)),
        _refuse_dialect,
        N_("this is a dialect of MARC that is not read"),
    ),
    Format("CATP", catp.recognises, catp.read),
    Format("MARCXML or MODS", xml_files.recognises, xml_files.read),
    Format("MARC-in-JSON", marc_json.recognises, marc_json.read),
    Format("openBD", openbd.recognises, openbd.read),
    REPLY,
    Format("binary MARC", iso2709.recognises, iso2709.read),
    Format("MARC as text", marc_text.recognises, marc_text.read),
    TABLE,
)


def format_of(path: Path) -> Format:
    """Recognises the format of a file that is no archive, by its content."""
    head = Head.of(path)
    if not head.content.strip():
        raise InputError(phrase("%(file)s: the file is empty", file=path.name))
    return next(one for one in FORMATS if one.recognises(head))


def is_table(path: Path) -> bool:
    return format_of(path) in (WORKBOOK, TABLE)
