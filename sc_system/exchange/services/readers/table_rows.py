"""A vocabulary's tables, and their rows by field."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.intake import Intake, NoVocabulary, Options
from sc_system.exchange.services.readers.table_columns import (
    LEVEL_FIELDS,
    SEVERAL_COLUMNS,
    Layout,
    VocabularyHeadings,
    is_a_catalogue,
)
from sc_system.skos.spool import Tape
from sc_system.themata.models import notations
from shared.base.errors import InputError
from shared.biblio.files.preview import Preview, described
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.tables import Table, cell_value, columns_of, find_tables

# Its cells by field, and its `place`. It may also have `levels`, an `indent`, and the number of the row `above`.
Row = dict[str, Any]
SAMPLE_ROWS = 1000
_INDENT = re.compile(r"(?:[\s│┃└┗├┣─━・]|[-–>] )*")


def _tables(path: Path, options: Options) -> Iterator[tuple[Table, Layout, list[RawRow]]]:
    headings = VocabularyHeadings(options.columns)
    for table in find_tables(path, headings, options.encoding, indented=True):
        sample = list(islice(table.rows, SAMPLE_ROWS))
        yield table, headings.layout(table, sample), sample


def previews(path: Path, options: Options) -> Iterator[Preview]:
    for table, layout, sample in _tables(path, options):
        preview = Preview(table.name, columns_of(layout.names, layout.fields, sample), [])
        preview.take_rows(sample)
        yield preview


def read_rows(path: Path, intake: Intake) -> tuple[Tape[Row], list[Layout]]:
    rows, layouts, others = Tape[Row](), [], []
    for table, layout, sample in _tables(path, intake.options):
        intake.headers += layout.names
        if not (layout.has("label") or layout.levels):
            others.append(table)
            continue
        layouts.append(layout)
        intake.report.notes.append(described(table.name, columns_of(layout.names, layout.fields, sample)))
        plain = [(at, field) for at, field in enumerate(layout.fields) if field and field not in LEVEL_FIELDS]
        for raw in chain(sample, table.rows):
            if raw.fault:
                # Passing over a faulty row would withdraw its Thema.
                raise InputError(f"{table.place(raw.number)}: {raw.fault}")
            row = _row(raw.cells, plain, layout)
            if _is_a_thema(row, table.place(raw.number), intake):
                rows.append(row | {"place": table.place(raw.number)})
    if not layouts:
        raise NoVocabulary(_refusal(path, others))
    for table in others:
        intake.warn(
            _("%(name)s: passed over, because no column is known to hold the labels."), name=table.name
        )
    if not len(rows):
        raise InputError(_("%(name)s has no rows under its header.") % {"name": path.name})
    return rows, layouts


def _refusal(path: Path, tables: list[Table]) -> str:
    if any(is_a_catalogue(table.header) for table in tables):
        message = _("%(name)s: this is a catalogue of books, not a vocabulary. Import it into a WE system.")
    else:
        message = _(
            "%(name)s: no header row was found. It needs a column headed label or 件名, or 大分類 and 中分類, "
            "or one chosen as the label (--column HEADER=label)."
        )
    return message % {"name": path.name}


def _row(cells: list[str], plain: list[tuple[int, str]], layout: Layout) -> Row:
    cells += [""] * (len(layout.fields) - len(cells))
    row: Row = {}
    for at, field in plain:
        if value := cell_value(cells[at]):
            if field == "id" or (field in ("parent", "narrower", "related") and not layout.has("notation")):
                value = re.sub(r"^([0-9]+)\.0$", r"\1", value)  # a running number that was saved as a decimal
            row[field] = f"{row[field]}; {value}" if field in SEVERAL_COLUMNS and field in row else value
            if field in ("label", "notation") and (indent := _INDENT.match(cells[at])[0]):  # type: ignore[index]
                row["indent"] = row.get("indent", "") + indent
    if "id" in row and not layout.has("notation"):
        row["notation"] = row.pop("id")
    if "notation" in row:
        row["notation"] = notations.as_typed(row["notation"])
    levels = [
        {name: value for name, at in level.items() if (value := cell_value(cells[at]))}
        for level in layout.levels
    ]
    return row | {"levels": levels} if levels else row


def without_indent(label: str) -> str:
    return _INDENT.sub("", label, 1) or label


def _is_a_thema(row: Row, place: str, intake: Intake) -> bool:
    given = row.keys() - {"levels", "indent"}
    if "label" in row or any("label" in level for level in row.get("levels", ())):
        return True
    if given == {"notation"} and not any(map(str.isdigit, row["notation"])):
        intake.warn(_("%(place)s: passed over as a remark, because it has no label."), place=place)
        return False
    if "notation" in row:
        intake.warn(_("%(place)s: there is no label."), place=place)
        return True
    if given:
        raise InputError(_("%(place)s: a row needs a notation or a label.") % {"place": place})
    return False
