"""Doubtful pairs as a CSV file, which a cataloguer fills in and hands back as decisions."""

import csv
from collections.abc import Iterable
from pathlib import Path

from shared.base import text
from shared.base.errors import InputError
from shared.biblio.grouping.evidence import Match
from shared.biblio.tables.tables import read_table

_ANSWERS = {
    **dict.fromkeys(("yes", "y", "1", "true", "same", "はい", "○"), True),
    **dict.fromkeys(("no", "n", "0", "false", "different", "いいえ", "×"), False),
}
Labelled = tuple[str, str]  # a text's id, and its title with its creator


def write_review(path: Path, pairs: Iterable[tuple[Labelled, Labelled, Match]]) -> None:
    try:
        # Without the byte-order mark, Excel shows UTF-8 as rubbish.
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            output = csv.writer(file)
            output.writerow(["left", "right", "same", "score", "left_title", "right_title", "reasons"])
            for (left, left_title), (right, right_title), match in pairs:
                cells = [
                    left,
                    right,
                    "",
                    str(match.score),
                    left_title,
                    right_title,
                    "; ".join(match.reasons),
                ]
                output.writerow(map(text.as_spreadsheet_cell, cells))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def read_decisions(path: Path) -> dict[tuple[str, str], bool]:
    """Whether each pair of ids is one Work. A row with no answer decides nothing."""

    def refuse(message: str) -> None:
        raise InputError(message)

    decisions = {}
    columns: dict[str, list[str]] = {"left": [], "right": [], "same": []}
    for row in read_table(path, columns, columns, refuse):
        if "same" in row.cells:
            answer = _ANSWERS.get(text.fold(row.cells["same"]))
            if answer is None or len(row.cells) < len(columns):
                refuse(f"{row.place}: a decision needs two ids and yes or no, not {row.cells['same']!r}")
            decisions[row.cells["left"], row.cells["right"]] = bool(answer)
    return decisions
