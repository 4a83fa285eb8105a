"""The tab-separated downloads of Web NDL Authorities: subject headings (NDLSH), and genre terms (NDLGFT)."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.intake import Intake
from sc_system.skos import writing
from sc_system.skos.claims import state_of
from sc_system.skos.source_graph import SourceScheme
from sc_system.skos.spool import Tape
from sc_system.skos.statements import Statement, text_term
from sc_system.skos.vocabulary import DCTERMS, RDF, SKOS, VANN
from sc_system.themata.models import thema_items
from shared.base.errors import InputError
from shared.biblio.readers.entries import Head
from shared.biblio.records.decoding import open_text
from shared.biblio.tables.delimited import delimited_rows
from shared.biblio.tables.tables import cell_value


class _List(NamedTuple):
    code: str
    iri: str
    title: str


_HOME = "http://id.ndl.go.jp"
_HEADINGS = _List("ndlsh", f"{_HOME}/auth#topicalTerms", "国立国会図書館件名標目表")
_GENRES = _List("ndlgft", f"{_HOME}/auth#genreFormTerms", "国立国会図書館ジャンル・形式用語表")
_THESAURUS = "variants broader narrower related note"
# What stands between the id and the two dates, by the number of those columns.
_LAYOUTS = {
    5: (_GENRES, "variants note lc source history"),
    8: (_GENRES, f"{_THESAURUS} lc source history"),
    12: (_HEADINGS, f"{_THESAURUS} ndlc ndc9 lc bsh source source history"),
    13: (_HEADINGS, f"{_THESAURUS} ndlc ndc9 ndc10 lc bsh source source history"),
}
_NOTES = {"note": "scopeNote", "history": "historyNote"}
_TEXTS = {
    "source": DCTERMS.source,
    "bsh": DCTERMS.references,
    "created": DCTERMS.created,
    "modified": DCTERMS.modified,
}
_LC = {"sh": "http://id.loc.gov/authorities/subjects/", "gf": "http://id.loc.gov/authorities/genreForms/"}
# A subdivision's id has a letter, k for form and s for subject, and may share its number with a heading.
_ID = re.compile("[ks]?[0-9]{8,9}")
_SEPARATOR = re.compile("(?<! );|;(?! )")  # " ; " is punctuation, as between the examples of a note
_DATE = re.compile(".{0,20}[0-9]{4}")  # in any form that a spreadsheet gives it
_AS_CSV = re.compile(',"?[0-9]{6,9}"?(,[^,]*){7}')
_LONGEST_LINE = 100_000
_VARIANT = re.compile(r"(.+?) ?\[([^\[\]]*[ァ-ヶ][^\[\]]*)\]")
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def _id_column(cells: list[str]) -> int:
    """Finds the id's column, which follows the heading and its readings. It gives 0 for another kind of table."""
    if len(cells) < 10:
        return 0
    if cells[2] == "ID" or cells[3] == "ID":  # some downloads have a header
        return cells.index("ID") if cells[1].endswith(("よみ", "ヨミ")) and cells[-1] == "最終更新日" else 0
    at = next((at for at in (2, 3) if re.fullmatch("[ks]?[0-9]{5,}", cells[at])), 0)
    return at if _DATE.match(cells[-1]) and _DATE.match(cells[-2]) else 0


def _rows(path: Path, encoding: str | None) -> Iterator[tuple[str, list[str]]]:
    with open_text(path, encoding) as file:
        first = next(filter(str.strip, iter(partial(file.readline, _LONGEST_LINE), "")), "")
        file.seek(0)
        # A spreadsheet may have saved it as CSV.
        for row in delimited_rows(file, "\t" if "\t" in first else ","):
            if row.fault:
                raise InputError(f"{path.name}, line {row.number}: {row.fault}")
            if any(cells := list(map(cell_value, row.cells))):
                yield f"{path.name}, line {row.number}", cells


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(at for at, cell in enumerate(cells) if cell) + 1]


def recognises(head: Head, encoding: str | None) -> bool:
    is_wide = any(line.count("\t") >= 9 or _AS_CSV.search(line) for line in head.lines(1))
    return is_wide and any(
        _id_column(_trimmed(cells)) for _place, cells in islice(_rows(head.path, encoding), 1)
    )


def read(path: Path, intake: Intake) -> None:
    first = _trimmed(next(_rows(path, intake.options.encoding))[1])
    at = _id_column(first)
    if len(first) - at - 3 not in _LAYOUTS:
        message = _(
            "%(name)s looks like a download from Web NDL Authorities, but none that is known has %(number)d columns."
        )
        raise InputError(message % {"name": path.name, "number": len(first)})
    which, middle = _LAYOUTS[len(first) - at - 3]
    names = [*("label", "reading", "roman")[:at], "id", *middle.split(), "created", "modified"]
    source, narrower = _source(which), Tape[tuple[str, str]]()
    for place, cells in _rows(path, intake.options.encoding):
        if cells[at:][:1] != ["ID"]:
            row = _Row(which, place, names, cells)
            source.themata[row.iri] = intake.counted(path, row.statements())
            for child in row.links("narrower"):
                narrower.append((child, row.iri))
    if not source.themata:
        raise InputError(_("%(name)s has no rows under its header.") % {"name": path.name})
    for child, parent in narrower:
        source.put_under(child, parent)
    intake.sources.append(source)
    intake.report.notes.append(
        _("%(name)s: read as NDL's %(title)s.") % {"name": path.name, "title": which.code.upper()}
    )


def _source(which: _List) -> SourceScheme:
    said = [
        (RDF.type, SKOS.ConceptScheme),
        (DCTERMS.title, text_term(which.title, "ja")),
        (
            DCTERMS.description,
            text_term("Web NDL Authorities（国立国会図書館）から取得したデータです。", "ja"),
        ),
        (VANN.preferredNamespacePrefix, text_term(which.code)),
    ]
    return SourceScheme(which.iri, [(f"<{which.iri}>", *each) for each in said], may_be_another_list=True)


class _Row:
    def __init__(self, which: _List, place: str, names: list[str], cells: list[str]) -> None:
        self.which, self.cells = which, dict[str, str]()
        if len(cells) < len(names) or any(cells[len(names) :]):
            message = _("%(place)s: it has %(number)d cells, and the first line has %(wanted)d.")
            raise InputError(message % {"place": place, "number": len(cells), "wanted": len(names)})
        for name, cell in zip(names, cells, strict=False):
            self.cells[name] = f"{self.cells[name]};{cell}" if name in self.cells else cell
        if not (_ID.fullmatch(self.cells["id"]) and self.cells["label"]):
            message = _(
                "%(place)s: a row needs a heading, and an id of eight or nine digits. "
                "If a spreadsheet has dropped zeros, import the file as NDL gives it."
            )
            raise InputError(message % {"place": place})
        self.iri = f"{_HOME}/auth/{which.code}/{self.cells['id']}"

    def each(self, name: str) -> list[str]:
        cell = self.cells.get(name)
        return [value for part in _SEPARATOR.split(cell) if (value := part.strip())] if cell else []

    def links(self, name: str) -> list[str]:
        """Reads the linked ids from `河川<00564936>`."""
        cell = self.cells.get(name)
        return (
            [f"{_HOME}/auth/{self.which.code}/{each}" for each in re.findall("<([ks]?[0-9]+)>", cell)]
            if cell
            else []
        )

    def statements(self) -> list[Statement]:
        notes = [
            {"type": kind, "text": text, "language": "ja"}
            for name, kind in _NOTES.items()
            for text in self.each(name)
        ]
        state = state_of([]) | {
            "nomens": [thema_items.BLANK_NOMEN | each for each in self._nomens()],
            "notes": notes,
            "mappings": [{"type": kind, "url": url} for kind, url in self._mappings()],
            "broader": self.links("broader"),
            "related": self.links("related"),
        }
        said = [
            (predicate, text_term(text)) for name, predicate in _TEXTS.items() for text in self.each(name)
        ]
        said.append((SKOS.inScheme, f"<{self.which.iri}>"))
        return writing.whole(self.iri, state) + [(f"<{self.iri}>", *each) for each in said]

    def _nomens(self) -> Iterator[thema_items.Item]:
        cells = self.cells
        yield {
            "type": thema_items.PREFERRED,
            "text": cells["label"],
            "reading": cells["reading"],
            "language": "ja",
        }
        for variant in self.each("variants"):
            text, reading = found.groups() if (found := _VARIANT.fullmatch(variant)) else (variant, "")
            yield {
                "text": text,
                "reading": reading,
                "language": "ja" if reading or _JAPANESE.search(text) else "",
            }
        if cells.get("roman"):
            yield {"type": thema_items.HIDDEN, "text": cells["roman"], "language": "ja", "script": "Latn"}

    def _mappings(self) -> Iterator[tuple[str, str]]:
        for kind, number in re.findall(r"\b(sh|gf) ?([0-9]{8,10})\b", self.cells["lc"]):
            yield "closeMatch", f"{_LC[kind]}{kind}{number}"
        for name in ("ndlc", "ndc9", "ndc10"):
            yield from (
                ("relatedMatch", f"{_HOME}/class/{name}/{quote(number)}") for number in self.each(name)
            )
