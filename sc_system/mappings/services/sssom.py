"""Reads mappings from SSSOM/TSV, the Simple Standard for Sharing Ontological Mappings."""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import yaml
from django.utils.translation import gettext as _

from sc_system.themata.models import thema_items
from sc_system.themata.services import checks
from shared.base.errors import InputError, TooLarge
from shared.base.rdf_terms import OWL, RDF, RDFS, SKOS
from shared.biblio.records.decoding import marked_encoding, open_text
from shared.biblio.records.values import cleaned, narrow
from shared.biblio.tables.delimited import delimited_rows

MAX_BYTES = 128 * 1024 * 1024
SEMAPV = "https://w3id.org/semapv/vocab/"
BUILT_IN = {
    "owl": OWL.iri,
    "rdf": RDF.iri,
    "rdfs": RDFS.iri,
    "semapv": SEMAPV,
    "skos": SKOS.iri,
    "sssom": "https://w3id.org/sssom/",
}
COLUMNS = (
    "subject_id",
    "subject_label",
    "predicate_id",
    "object_id",
    "object_label",
    "mapping_justification",
    "confidence",
    "comment",
)
_HEADER = re.compile(r'(?im)^(?!"?#)(?=.*\bsubject_id\b)(?=.*\bobject_id\b)[\w\t ,;|"]+\r?$')
_GUARDED = re.compile(r"^'(?=[=+\-@])")
_TYPES = {SKOS.iri + name: name for name in thema_items.MAPPING_TYPES}


@dataclass
class MappingRow:
    """One mapping as a file states or denies it."""

    place: str
    subject: str
    subject_label: str
    mapping: thema_items.Item
    is_denied: bool  # the file says that this is not so


def is_sssom(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(65536)
    lines = head.decode(marked_encoding(head) or "utf-8", "ignore").replace("\r", "\n")
    return _HEADER.search(lines) is not None


def read(path: Path, encoding: str | None, warn: Callable[[str], None]) -> Iterator[MappingRow]:
    if path.stat().st_size > MAX_BYTES:
        raise TooLarge(
            _("%(name)s holds more than %(limit)d MB.") % {"name": path.name, "limit": MAX_BYTES // 1024**2}
        )
    with open_text(path, encoding) as file:
        lines = [line.rstrip("\r\n") for line in file]
    start = next((number for number, line in enumerate(lines) if _HEADER.match(line)), None)
    if start is None:
        raise InputError(_("%(name)s has no row that names the SSSOM columns.") % {"name": path.name})
    prefixes = _prefixes(path.name, lines[:start])
    heading, *rows = delimited_rows(
        io.StringIO("\n".join(lines[start:])), max("\t,;|", key=lines[start].count)
    )
    names = [cell.strip().lower() for cell in heading.cells]
    if others := [name for name in names if name and name not in (*COLUMNS, "predicate_modifier")]:
        warn(
            _("%(name)s: these columns are not kept: %(columns)s")
            % {"name": path.name, "columns": ", ".join(others)}
        )
    for row in rows:
        place = f"{path.name}, line {start + row.number}"
        cells = {name: _GUARDED.sub("", cell.strip()) for name, cell in zip(names, row.cells, strict=False)}
        try:
            if row.fault:
                raise InputError(row.fault)
            if (
                any(cells.values())
                and row.cells != heading.cells
                and (found := _row(place, cells, prefixes, warn))
            ):
                yield found
        except InputError as error:
            raise InputError(f"{place}: {error}") from error


def _prefixes(name: str, lines: list[str]) -> dict[str, str]:
    # A spreadsheet pads the lines of the block with delimiters, and may quote them.
    trimmed = (line.rstrip("\t,; ") for line in lines)
    unquoted = (line[1:-1].replace('""', '"') if line.startswith('"#') else line for line in trimmed)
    try:
        metadata = yaml.load(
            "\n".join(line[1:] if line.startswith("#") else "" for line in unquoted), yaml.BaseLoader
        )
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(
            _("%(name)s: the metadata is not YAML: %(cause)s") % {"name": name, "cause": error}
        ) from error
    declared = metadata.get("curie_map") if isinstance(metadata, dict) else None
    pairs = declared.items() if isinstance(declared, dict) else ()
    return {prefix: iri for prefix, iri in pairs if isinstance(iri, str)} | BUILT_IN


def _expanded(cells: dict[str, str], column: str, prefixes: dict[str, str]) -> str:
    prefix, colon, name = cells.get(column, "").partition(":")
    if colon and prefix in prefixes:
        return checks.iri(prefixes[prefix] + name, "")
    if name.startswith("//") or prefix == "urn":
        return checks.iri(cells[column], "")
    message = _("%(column)s is “%(value)s”. It must be an IRI, or begin with a prefix of curie_map.")
    raise InputError(message % {"column": column, "value": cells.get(column, "")})


def _confidence(cell: str) -> float | None:
    # R and pandas write these for an empty cell.
    if cell.lower() in ("", "na", "nan"):
        return None
    try:
        if 0 <= (number := float(narrow(cell).replace(",", "."))) <= 1:
            return number
    except ValueError:
        pass
    raise InputError(_("The confidence “%(value)s” is not a number from 0 to 1.") % {"value": cell})


def _row(
    place: str, cells: dict[str, str], prefixes: dict[str, str], warn: Callable[[str], None]
) -> MappingRow | None:
    subject, predicate, target = (
        _expanded(cells, f"{name}_id", prefixes) for name in ("subject", "predicate", "object")
    )
    if predicate not in _TYPES or f"{BUILT_IN['sssom']}NoTermFound" in (subject, target):
        warn(
            _("%(place)s: passed over, because it is not a SKOS mapping between two concepts.")
            % {"place": place}
        )
        return None
    mapping = {
        "type": _TYPES[predicate],
        "url": target,
        "label": cleaned(cells.get("object_label", "")),
        "justification": cells.get("mapping_justification", "")
        .removeprefix("semapv:")
        .removeprefix(SEMAPV)
        .replace("UnspecifiedMatching", ""),
        "confidence": _confidence(cells.get("confidence", "")),
        "comment": cells.get("comment", ""),
    }
    is_denied = cells.get("predicate_modifier", "").lower() == "not"
    return MappingRow(
        place, subject, cleaned(cells.get("subject_label", "")), checks.mapping(mapping), is_denied
    )
