"""Reads a table as a scheme, and says where it found the hierarchy."""

import re
import zlib
from collections import Counter
from itertools import islice
from pathlib import Path

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from sc_system.exchange.services.readers import table_outlines, table_references
from sc_system.exchange.services.readers.intake import AUTO, BY_NOTATIONS, Intake, row_iri
from sc_system.exchange.services.readers.table_columns import Layout
from sc_system.exchange.services.readers.table_references import SEVERAL, References
from sc_system.exchange.services.readers.table_rows import Row, read_rows
from sc_system.skos import writing
from sc_system.skos.claims import state_of
from sc_system.skos.spool import Tape
from sc_system.themata.models import thema_items
from sc_system.themata.queries import addresses
from sc_system.themata.services import checks
from shared.base.errors import InputError
from shared.changes.types import State
from shared.services.links.sc_client import RUNNING_NUMBER

_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
_FINDINGS = {
    "levels": gettext_lazy("%(name)s: the hierarchy is taken from the columns of levels."),
    "named": gettext_lazy(
        "%(name)s: the hierarchy is taken from the broader and narrower terms that the rows name."
    ),
    "depth": gettext_lazy("%(name)s: the hierarchy is taken from the column of depths."),
    "indent": gettext_lazy(
        "%(name)s: the hierarchy is guessed from the indenting. If the list is flat, say so (--hierarchy flat)."
    ),
    "notations": gettext_lazy(
        "%(name)s: the hierarchy is guessed from the notations, so that 37 is under 3. "
        "If the list is flat, say so (--hierarchy flat)."
    ),
    "running": gettext_lazy(
        "%(name)s: the numbers only count the rows, so the list is flat. "
        "If they are class numbers, say so (--hierarchy notations)."
    ),
    "flat": gettext_lazy("%(name)s: the list is flat."),
}


def read(path: Path, intake: Intake) -> None:
    given, layouts = read_rows(path, intake)
    is_running = intake.options.hierarchy != BY_NOTATIONS and _is_running(given, layouts)
    way, rows = _outlined(given, layouts, intake.options.hierarchy, is_running)
    source = intake.new_list(path, lambda: ((row.get("notation", ""), row.get("label", "")) for row in rows))
    iris = _iris(rows, source.code)
    implied = table_references.implied_parents(rows, iris) if way == "notations" else []
    intake.report.notes.append(
        _FINDINGS["flat" if implied and not any(implied) else way] % {"name": path.name}
    )
    references, narrower = References(rows, iris, source.code, intake), []
    language = "ja" if any(_JAPANESE.search(row.get("label", "")) for row in rows) else ""
    for at, (row, iri) in enumerate(zip(rows, iris, strict=True)):
        above = [iris[row["above"]]] if "above" in row else list(filter(None, implied[at : at + 1]))
        state = _state(row, language, is_running)
        state |= {"broader": above + references.of(row, "parent"), "related": references.of(row, "related")}
        source.themata[iri] = intake.counted(path, writing.whole(iri, state))
        narrower += [(child, iri) for child in references.of(row, "narrower")]
    for child, parent in narrower:
        source.put_under(child, parent)


def _is_running(rows: Tape[Row], layouts: list[Layout]) -> bool:
    """Says whether the ids only number the rows. Ids such as 1.2 do not, whatever their column is called."""
    if any(layout.has("id") and not layout.has("notation") for layout in layouts):
        return not any(re.fullmatch(r"[0-9]+([.-][0-9]+)+", row.get("notation", "")) for row in rows)
    return table_references.are_running_numbers(rows, any(layout.names_classes for layout in layouts))


def _outlined(rows: Tape[Row], layouts: list[Layout], wanted: str, is_running: bool) -> tuple[str, Tape[Row]]:
    """What a table states comes before anything that can be guessed."""
    filled = {field for row in rows for field in row}
    if any(layout.levels for layout in layouts):
        return "levels", table_outlines.by_levels(rows)
    if filled & {"parent", "narrower"}:
        return "named", table_outlines.flat(rows)
    if "depth" in filled:
        return "depth", table_outlines.by_depth(rows, are_classes=not is_running)
    if wanted == AUTO and "indent" in filled and table_outlines.is_indented(rows):
        return "indent", table_outlines.by_indent(rows)
    may_guess = wanted in (AUTO, BY_NOTATIONS) and "notation" in filled
    return "flat" if not may_guess else "running" if is_running else "notations", table_outlines.flat(rows)


def _iris(rows: Tape[Row], code: str) -> list[str]:
    """A row is known to the next import by its URL, its notation or its label."""
    here = addresses.ids_by_url([row["url"] for row in rows if "url" in row])
    own_urls = addresses.urls(here.values())
    namesakes = Counter(hash(row["label"]) for row in rows if "notation" not in row)
    iris, seen = list[str](), set[str]()
    for row in rows:
        name, under = row.get("notation") or row["label"], ""
        if "notation" not in row and namesakes[hash(name)] > 1:
            above = (
                f"{zlib.crc32(iris[row['above']].encode()):08x}" if "above" in row else row.get("parent", "")
            )
            under = f"{above}/"
        try:
            url = own_urls[here[row["url"]]] if row.get("url") in here else row.get("url")
            iri = checks.iri(url, "") if url else row_iri(code, under + name)
        except InputError as error:
            raise InputError(f"{row['place']}: {error}") from error
        if iri in seen:
            message = _(
                "%(place)s: “%(name)s” is also at %(other)s. If a spreadsheet has dropped zeros, format the column as text."
            )
            other = next(islice(rows, iris.index(iri), None))["place"]
            raise InputError(message % {"place": row["place"], "name": name, "other": other})
        iris.append(iri)
        seen.add(iri)
    return iris


def _state(row: Row, usual_language: str, is_running: bool) -> State:
    try:
        language = checks.language(row.get("language", ""), "")[0] or usual_language
    except InputError as error:
        raise InputError(f"{row['place']}: {error}") from error
    given: list[thema_items.Item] = [
        {
            "type": thema_items.NOTATION,
            "text": row.get("notation"),
            "scheme": RUNNING_NUMBER if is_running else "",
        },
        {
            "type": thema_items.PREFERRED,
            "text": row.get("label"),
            "reading": row.get("reading", ""),
            "language": language,
        },
        {"type": thema_items.PREFERRED, "text": language != "en" and row.get("label_en"), "language": "en"},
        *({"text": each, "language": language} for each in SEVERAL.split(row.get("alternative", ""))),
    ]
    notes = [thema_items.BLANK_NOTE | {"text": row["note"], "language": language}] if "note" in row else []
    return state_of([]) | {
        "nomens": [thema_items.BLANK_NOMEN | each for each in given if each["text"]],
        "notes": notes,
    }
