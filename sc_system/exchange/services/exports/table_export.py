"""Schemes as a CSV file that a spreadsheet opens, and that can be imported again."""

import csv
import io
from collections.abc import Iterator, Sequence

from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import sql
from shared.base.database import id_batches
from shared.base.text import as_spreadsheet_cell

_HEADER = ["notation", "label", "parent", "reading", "language", "label_en", "alternative", "note", "url"]


def _lines(table: Sequence[Sequence[str]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows([as_spreadsheet_cell(cell) for cell in row] for row in table)
    return buffer.getvalue().encode()


def export(schemes: Sequence[Scheme]) -> Iterator[bytes]:
    # Excel takes a file for UTF-8 only if it has a byte-order mark.
    yield "\ufeff".encode() + _lines([_HEADER])
    for ids in id_batches(Thema.objects.active().filter(scheme__in=schemes)):
        nomens, notes = (
            sql.items(models.Nomen, thema_items.BLANK_NOMEN, ids),
            sql.items(models.Note, thema_items.BLANK_NOTE, ids),
        )
        steps = list(models.Broader.objects.filter(thema__in=ids).values_list("thema_id", "target_id"))
        themata = Thema.objects.in_bulk({*ids, *(parent for _child, parent in steps)})
        parents = sql.grouped(
            (child, themata[parent].notation or themata[parent].url) for child, parent in steps
        )
        table = []
        for pk in ids:
            language, label, reading = next(iter(themata[pk].captions), ["", "", ""])
            others = (
                n["text"]
                for n in nomens[pk]
                if n["type"] == thema_items.ALTERNATIVE and n["language"] == language
            )
            cells = {
                "notation": themata[pk].notation,
                "label": label,
                "parent": "; ".join(parents[pk]),
                "reading": reading,
                "language": language,
                "label_en": next((each[1] for each in themata[pk].captions[1:] if each[0] == "en"), ""),
                "alternative": "; ".join(others),
                "note": next(
                    (n["text"] for n in notes[pk] if (n["type"], n["language"]) == ("scopeNote", language)),
                    "",
                ),
                "url": themata[pk].url,
            }
            table.append([cells[name] for name in _HEADER])
        yield _lines(table)
