"""Tells a vocabulary's format by its content, and names what is something else."""

import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from django.utils.translation import gettext as _
from pyoxigraph import RdfFormat

from sc_system.exchange.services.readers import (
    jskos,
    marc_authorities,
    ndl_tables,
    rdf_files,
    spreadsheets,
    table_rows,
)
from sc_system.exchange.services.readers.intake import Intake, NoVocabulary, Options
from sc_system.mappings.services import sssom
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.rdf_terms import RDF
from shared.biblio.files import formats as catalogue_formats
from shared.biblio.files.archives import unpacked
from shared.biblio.files.preview import Preview
from shared.biblio.readers import iso2709, marc_json, marc_text, rdf, xml_files
from shared.biblio.readers.entries import Head

Read = Callable[[Path, Intake], None]
NAMES = "SKOS, MADS/RDF, JSKOS, MARC 21, NDL TSV, CSV, xlsx, SSSOM"
_ONLY_RDF = (".ttl", ".turtle", ".n3", ".nt", ".rdf", ".owl", ".skos", ".jsonld")
_ROOT = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)")


def read(path: Path, intake: Intake) -> None:
    """A file, or each member of an archive."""
    refusals, is_read, holds_rdf = [], False, _holds_rdf(path)
    for member in unpacked(path, lambda _readme: None):
        try:
            reader = reader_of(member, intake.options)
            if holds_rdf and reader is spreadsheets.read:  # a licence, or the same scheme as a table
                raise NoVocabulary(
                    _("%(name)s: only the RDF in this archive is read.") % {"name": member.name}
                )
            reader(member, intake)
            is_read = True
        except NoVocabulary as refusal:
            refusals.append(refusal)
        except UnicodeError as error:
            raise InputError(f"{member.name}: the text is not in the encoding given ({error})") from error
    if not is_read:
        raise (
            refusals[0] if refusals else InputError(_("%(name)s holds no vocabulary.") % {"name": path.name})
        )
    for each in refusals:
        intake.warn(_("%(cause)s It is passed over."), cause=each)


def previews(path: Path, options: Options) -> Iterator[Preview]:
    """Gives a preview of each of the file's tables, if it has any."""
    for member in () if _holds_rdf(path) else unpacked(path, lambda _readme: None):
        with suppress(NoVocabulary):
            if reader_of(member, options) is spreadsheets.read:
                yield from table_rows.previews(member, options)


def _holds_rdf(path: Path) -> bool:
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(path) as archive:
        return any(name.lower().endswith(_ONLY_RDF) for name in archive.namelist())
    return False


def reader_of(path: Path, options: Options) -> Read:
    head = Head.of(path)
    if not head.text:
        raise NoVocabulary(_("%(name)s: the file is empty.") % {"name": path.name})
    if sssom.is_sssom(path):
        return _read_sssom
    syntax, other = rdf.syntax_of(head), catalogue_formats.format_of(path)
    is_named_rdf = path.suffix.lower() in _ONLY_RDF
    if syntax == RdfFormat.JSON_LD:
        return _of_json(head, is_named_rdf)
    if syntax != RdfFormat.TURTLE and (
        syntax == RdfFormat.RDF_XML or re.match(r"<[\w:.-]+>\s*<\w+[\s>]", head.text)
    ):
        return _of_xml(head, is_named_rdf)
    if syntax or (is_named_rdf and other is catalogue_formats.TABLE):
        return rdf_files.read
    if other is not catalogue_formats.WORKBOOK and ndl_tables.recognises(head, options.encoding):
        return ndl_tables.read
    if other.read in (iso2709.read, marc_text.read, xml_files.read):
        return partial(marc_authorities.read, reader=other.read)
    if other in (catalogue_formats.TABLE, catalogue_formats.WORKBOOK):
        return spreadsheets.read
    if other is catalogue_formats.PICTURE:
        raise _refusal(head, _("a PDF or an image"))
    if other.refusal:
        raise NoVocabulary(f"{path.name}: {phrase(other.refusal)}.")
    raise _refusal(head, _("a saved hub reply") if other is catalogue_formats.REPLY else other.name)


def _of_json(head: Head, is_named_rdf: bool) -> Read:
    if marc_json.recognises(head):
        return partial(marc_authorities.read, reader=marc_json.read)
    if jskos.recognises(head):
        return jskos.read
    if is_named_rdf or re.search('"@(context|graph|id|type)"', head.text):
        return rdf_files.read
    raise _refusal(head, _("JSON that is neither JSKOS nor JSON-LD"))


def _of_xml(head: Head, is_named_rdf: bool) -> Read:
    root = _ROOT.search(re.sub(r"<!--.*?-->", "", head.text, flags=re.DOTALL))
    name = root[1] if root else ""
    if name.lower() == "html":
        raise _refusal(head, _("a web page"))
    if name == "RDF" or is_named_rdf or (RDF.iri in head.text and not xml_files.recognises(head)):
        return rdf_files.read
    if "datafield" in head.text or "titleInfo" in head.text:
        return partial(marc_authorities.read, reader=xml_files.read)
    kind = (
        "MADS/XML" if name.startswith("mads") else _("XML that begins with <%(element)s>") % {"element": name}
    )
    raise _refusal(head, kind)


def _refusal(head: Head, kind: str) -> NoVocabulary:
    message = _("%(name)s: this is %(kind)s. A vocabulary can be read from %(formats)s.")
    return NoVocabulary(message % {"name": head.path.name, "kind": kind, "formats": NAMES})


def _read_sssom(path: Path, intake: Intake) -> None:
    intake.mappings = [*(intake.mappings or ()), *sssom.read(path, intake.options.encoding, intake.warn)]
