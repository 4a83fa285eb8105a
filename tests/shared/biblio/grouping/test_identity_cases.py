"""Each kind of likeness and difference, from a file to its Works."""

import csv
import re
from itertools import combinations
from pathlib import Path

import pytest

from shared.biblio.files.batch import read_files
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.profiles import expression_key
from shared.biblio.readers.marc import marc_record
from shared.biblio.readers.marc_fields import Field, Fields

CASES = [
    case
    for path in sorted(Path(__file__).parent.glob("*_cases.txt"))
    for case in re.findall(r"^(\w.*)\n((?: .*\n)+)", path.read_text(encoding="utf-8"), re.M)
]


def from_marc(parts):
    leader = "00000" + (parts.pop(0)[4:] if parts[0].startswith("LDR") else "nam")
    fields = (
        Field(part[:3], part[4:6].replace("_", " "), re.findall(r"\$(.)([^$]*)", part)) for part in parts
    )
    return marc_record(Fields(leader, fields))


def records_of(lines, path):
    parts = [line.strip().split(" | ") for line in lines.splitlines()]
    if "$" in lines:
        return list(map(from_marc, parts))
    rows = [dict(cell.split("=", 1) for cell in cells) for cells in parts]
    with path.open("w", newline="") as file:
        table = csv.DictWriter(file, dict.fromkeys(name for row in rows for name in row))
        table.writeheader()
        table.writerows(rows)
    return list(read_files([path]))


@pytest.mark.parametrize(("case", "lines"), CASES, ids=[case for case, _lines in CASES])
@pytest.mark.parametrize("order", [1, -1], ids=["forward", "backward"])
def test_case(case, lines, order, tmp_path):
    records, grouper = records_of(lines, tmp_path / "case.csv")[::order], Grouper()
    assert len(records) == lines.count("\n")
    nodes = [[grouper.add(text) for text in texts_of(record)] for record in records]
    doubts = grouper.group()
    works = [set(map(grouper.work_of, of_record)) for of_record in nodes]
    verdict, _, expressions = case.partition(":")[0].partition("/")
    if verdict == "unbridged":
        assert works[0].isdisjoint(works[-1])
    elif verdict in ("apart", "unasked", "doubtful"):
        assert all(one.isdisjoint(other) for one, other in combinations(works, 2))
        assert verdict == "apart" or bool(doubts) is (verdict == "doubtful")
    else:
        assert set.intersection(*works) or (verdict == "ask" and doubts)
    if expressions:
        assert len(set(map(expression_key, records))) == int(expressions)
