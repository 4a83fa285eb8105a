"""Reads a table of notation, label and parent as a scheme."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.spreadsheet_parents import SEVERAL, Parents, row_iri
from sc_system.exchange.services.scheme_choice import natural_code
from sc_system.skos import writing
from sc_system.skos.claims import state_of
from sc_system.skos.source_graph import SourceScheme
from sc_system.themata.models import notations, thema_items
from sc_system.themata.queries import addresses
from sc_system.themata.services import checks
from shared.base.errors import InputError
from shared.biblio.tables.tables import Row, read_table
from shared.changes.types import State

_HEADINGS = {
    "label": "prefLabel preferred-label caption heading term name title "
    "名辞 分類項目名 分類名 項目名 ラベル 優先語 件名 標目 名称",
    "notation": "class-number code number class 分類記号 分類番号 記号 コード 番号 id",
    "parent": "broader parent-notation parent-code parent-id broader-term BT "
    "上位 上位分類 上位分類記号 上位記号 上位語 親 親分類 親コード",
    "reading": "yomi kana 読み 読み仮名 フリガナ",
    "language": "lang 言語",
    "label_en": "English English-label 英語 英語名 英語名辞",
    "alternative": "altLabel alternative-labels alternative-label synonyms UF 別名 同義語 参照語 非優先語",
    "note": "scope-note notes 注記 スコープノート 備考",
    "url": "uri iri",
}
COLUMNS = {name: others.split() for name, others in _HEADINGS.items()}
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def read(path: Path, code: str, encoding: str | None, warn: Callable[[str], None]) -> SourceScheme:
    source = SourceScheme("", name=path.stem)
    code = code or natural_code(source)
    rows = _rows(path, encoding, warn)
    iris = _iris(rows, code)
    parents = Parents(rows, iris, code, warn)
    labels = "".join(row.cells.get("label", "") for row in rows)
    language = "ja" if _JAPANESE.search(labels) else ""
    for row, iri in zip(rows, iris, strict=True):
        if "label" not in row.cells:
            warn(_("%(place)s: there is no label.") % {"place": row.place})
        try:
            state = _state(row.cells, language)
        except InputError as error:
            raise InputError(f"{row.place}: {error}") from error
        source.themata[iri] = writing.whole(iri, state | {"broader": parents.of(row)})
    return source


def _rows(path: Path, encoding: str | None, warn: Callable[[str], None]) -> list[Row]:
    def refuse(problem: str) -> None:
        # Passing over a faulty row would withdraw its Thema.
        raise InputError(problem)

    rows = {}
    for row in read_table(path, COLUMNS, ["label"], refuse, encoding=encoding):
        if "notation" in row.cells:
            row.cells["notation"] = notations.as_typed(row.cells["notation"])
        if row.cells.keys() == {"notation"} and not any(map(str.isdigit, row.cells["notation"])):
            warn(_("%(place)s: passed over as a remark, because it has no label.") % {"place": row.place})
        elif row.cells.keys() & {"notation", "label"}:
            rows[tuple(row.cells.items())] = row
        elif row.cells:
            refuse(_("%(place)s: a row needs a notation or a label.") % {"place": row.place})
    if not rows:
        refuse(_("%(name)s has no rows under its header.") % {"name": path.name})
    return list(rows.values())


def _iris(rows: list[Row], code: str) -> list[str]:
    here = addresses.ids_by_url([row.cells["url"] for row in rows if "url" in row.cells])
    own_urls = addresses.urls(here.values())
    namesakes = Counter(row.cells.get("label") for row in rows if "notation" not in row.cells)
    places: dict[str, str] = {}
    for row in rows:
        cells = row.cells
        name = cells.get("notation") or cells["label"]
        under = f"{cells.get('parent', '')}/" if "notation" not in cells and namesakes[name] > 1 else ""
        try:
            url = own_urls[here[cells["url"]]] if cells.get("url") in here else cells.get("url")
            iri = checks.iri(url, "") if url else row_iri(code, under + name)
        except InputError as error:
            raise InputError(f"{row.place}: {error}") from error
        if iri in places:
            message = _(
                "%(place)s: “%(name)s” is also at %(other)s. If a spreadsheet has dropped zeros, format the column as text."
            )
            raise InputError(message % {"place": row.place, "name": name, "other": places[iri]})
        places[iri] = row.place
    return list(places)


def _state(cells: dict[str, str], usual_language: str) -> State:
    language = checks.language(cells.get("language", ""), "")[0] or usual_language
    given: list[thema_items.Item] = [
        {"type": thema_items.NOTATION, "text": cells.get("notation")},
        {
            "type": thema_items.PREFERRED,
            "text": cells.get("label"),
            "reading": cells.get("reading", ""),
            "language": language,
        },
        {"type": thema_items.PREFERRED, "text": language != "en" and cells.get("label_en"), "language": "en"},
        *({"text": each, "language": language} for each in SEVERAL.split(cells.get("alternative", ""))),
    ]
    notes = (
        [thema_items.BLANK_NOTE | {"text": cells["note"], "language": language}] if "note" in cells else []
    )
    return state_of([]) | {
        "nomens": [thema_items.BLANK_NOMEN | each for each in given if each["text"]],
        "notes": notes,
    }
