"""DC Tabular Application Profiles, with a few columns more for what DCTAP cannot say."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from mi_hub_stub.profiles.bilingual import Words
from mi_hub_stub.profiles.constraints import Constraint, constraint
from mi_hub_stub.profiles.formats.assembly import Draft, assemble, count
from mi_hub_stub.profiles.iris import iri_of, written_key
from mi_hub_stub.profiles.model import IRI, LITERAL, RESOURCE, Profile, Shape, Statement
from shared.base import text
from shared.base.errors import InputError
from shared.base.rdf_terms import RDF
from shared.biblio.tables.tables import Row, read_table

COLUMNS = (
    *("shapeID", "shapeLabel", "propertyID", "propertyLabel", "mandatory", "repeatable", "valueNodeType"),
    *("valueDataType", "valueShape", "valueConstraint", "valueConstraintType", "note"),
    *("minOccurs", "maxOccurs", "recorded", "rule", "ownReading"),
)
_NODE_TYPES = {LITERAL: "literal", IRI: "IRI", RESOURCE: "IRI bnode", "": ""}
_TRUE, _FALSE = "true t yes y 1 はい ○ 〇".split(), "false f no n 0 いいえ ×".split()  # noqa: SIM905


def write(profile: Profile, base: str, language: str) -> str:
    out = io.StringIO()
    writer = csv.DictWriter(out, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for shape in profile.shapes:
        for row in _rows(shape, base, language):
            cells = {"shapeID": shape.id, "shapeLabel": shape.label.say(language), **row}
            writer.writerow({name: _cell(value) for name, value in cells.items()})
    return out.getvalue()


def _cell(value: object) -> str:
    return str(value).upper() if isinstance(value, bool) else text.as_spreadsheet_cell(str(value))


def _rows(shape: Shape, base: str, language: str) -> Iterator[dict[str, object]]:
    if shape.class_key:
        yield {
            "propertyID": RDF.type.value,
            "valueNodeType": "IRI",
            "valueConstraint": iri_of(shape.class_key, base),
        }
    for statement in shape.statements:
        row = {
            "propertyID": iri_of(statement.key, base),
            "propertyLabel": statement.label.say(language),
            "mandatory": statement.least > 0,
            "repeatable": statement.most is None or statement.most > 1,
            "valueNodeType": _NODE_TYPES[statement.kind],
            "valueDataType": next(
                (one.argument for one in statement.constraints if one.kind == "datatype"), ""
            ),
            "valueShape": statement.shape.id if statement.shape else "",
            "note": statement.note.say(language),
            # Left empty where the standard columns say it all, so that editing those is enough.
            "minOccurs": statement.least if statement.least > 1 else "",
            "maxOccurs": "" if statement.most in (None, 1) else statement.most,
            "recorded": statement.recorded,
            "rule": statement.rule,
            "ownReading": statement.own_reading,
        }
        others = [one for one in statement.constraints if one.kind != "datatype"]
        yield from [
            row | {"valueConstraint": one.written, "valueConstraintType": one.kind} for one in others
        ] or [row]


def read(path: Path) -> Profile:
    def refuse(problem: str) -> NoReturn:
        raise InputError(problem)

    drafts: dict[str, Draft] = {}
    shape_id = "default"
    for row in read_table(path, dict.fromkeys(COLUMNS, ()), ["propertyID"], refuse):
        shape_id = row.cells.get("shapeID", shape_id)
        draft = drafts.setdefault(shape_id, Draft(shape_id))
        draft.label = draft.label or Words.either(row.cells.get("shapeLabel", ""))
        try:
            if "propertyID" in row.cells:
                _add(draft, row)
        except InputError as error:
            refuse(f"{row.place}: {error}")
    return assemble(path.name, drafts)


def _add(draft: Draft, row: Row) -> None:
    cells = row.cells
    key = written_key(cells["propertyID"])
    if key == RDF.type.value and "valueConstraint" in cells and "valueConstraintType" not in cells:
        draft.class_key = written_key(cells["valueConstraint"])
        return
    kind = _kind(cells.get("valueNodeType", ""))
    statement = Statement(
        key,
        Words.either(cells.get("propertyLabel", "")),
        rule=cells.get("rule", ""),
        least=count(cells.get("minOccurs", ""), int(_flag(cells, "mandatory", False))) or 0,
        most=count(cells.get("maxOccurs", ""), None if _flag(cells, "repeatable", True) else 1),
        kind=kind,
        constraints=tuple(_constraints(cells, kind)),
        recorded=_flag(cells, "recorded", True),
        own_reading=_flag(cells, "ownReading", False),
        note=Words.either(cells.get("note", "")),
    )
    last, place, shape_id = draft.statements[-1] if draft.statements else (None, "", "")
    # A row that repeats the one above, with another constraint, adds that constraint.
    if last and replace(last, constraints=statement.constraints) == statement:
        both = tuple(dict.fromkeys(last.constraints + statement.constraints))
        draft.statements[-1] = replace(last, constraints=both), place, shape_id
    else:
        draft.statements.append((statement, row.place, cells.get("valueShape", "")))


def _flag(cells: dict[str, str], column: str, default: bool) -> bool:
    value = text.fold(cells.get(column, ""))
    if value and value not in _TRUE + _FALSE:
        raise InputError(f"{column} must be TRUE or FALSE, not {cells[column]!r}")
    return value in _TRUE if value else default


def _kind(written: str) -> str:
    types = set(re.findall(r"\w+", text.fold(written).replace("uri", "iri")))
    if types - {"literal", "iri", "bnode"}:
        raise InputError(f"valueNodeType must be literal, IRI or bnode, not {written!r}")
    if "literal" in types or not types:
        return LITERAL if len(types) == 1 else ""
    return IRI if types == {"iri"} else RESOURCE


def _constraints(cells: dict[str, str], kind: str) -> Iterator[Constraint]:
    if "valueDataType" in cells:
        yield constraint("datatype", cells["valueDataType"])
    if "valueConstraint" not in cells:
        return
    written = cells["valueConstraint"]
    found = Constraint("picklist", (written,))
    if "valueConstraintType" in cells:
        found = constraint(text.key(cells["valueConstraintType"]), written)
    is_list_of_iris = found.kind == "picklist" and kind in (IRI, RESOURCE)
    yield replace(found, argument=tuple(map(written_key, found.argument))) if is_list_of_iris else found
