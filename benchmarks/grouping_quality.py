"""Pairwise scores of grouping on the labelled sets: the part tuned on, the part held out, and the whole.

python -m benchmarks.grouping_quality
"""

import csv
import subprocess
import sys
from collections import defaultdict
from collections.abc import Collection
from functools import cache
from itertools import product
from typing import NamedTuple

from benchmarks.grouping_sets import (
    DATA,
    EVERY_FOLD,
    HELD_OUT,
    SETS,
    TOOLS,
    TUNING,
    Labels,
    Pair,
    labels_of,
    pairs_in,
    score,
    within,
)
from shared.biblio.files.batch import read_files
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.records.record import Record


class Outcome(NamedTuple):
    merged: set[Pair]  # of records
    queued: set[Pair]
    doubts: int  # pairs of Works


@cache
def labelled(name: str) -> tuple[list[Record], Labels]:
    return list(read_files([DATA / name])), labels_of(DATA / SETS[name])


def grouped(name: str, folds: Collection[int]) -> Outcome:
    """Of those folds' records alone."""
    (records, labels), grouper = labelled(name), Grouper()
    chosen = (record for record in records if labels.folds.get(record.id) in folds)
    nodes = {record.id: [grouper.add(text) for text in texts_of(record)] for record in chosen}
    doubts = grouper.group()
    works = {name: set(map(grouper.work_of, of_record)) for name, of_record in nodes.items()}
    members = defaultdict(list)
    for record_id, held in works.items():
        for work in held:
            members[work].append(record_id)
    sides = ([members[grouper.work_of(node)] for node in doubt[:2]] for doubt in doubts)
    queued = {(min(pair), max(pair)) for both in sides for pair in product(*both)}
    return Outcome(pairs_in(works), queued, len(doubts))


def baseline(name: str) -> set[Pair]:
    output = subprocess.check_output([sys.executable, TOOLS / "key_baseline.py", DATA / name], text=True)
    return pairs_in({row["id"]: [row["work"]] for row in csv.DictReader(output.splitlines())})


def main() -> None:
    print("| Set | Part | Precision | Recall | F1 | Baseline F1 | Missed pairs | Of those, queued | Doubts |")
    print("|---|---|---:|---:|---:|---:|---:|---:|---:|")
    for name in SETS:
        labels, by_key = labelled(name)[1], baseline(name)
        for part, folds in (("tuned on", TUNING), ("held out", HELD_OUT), ("whole", EVERY_FOLD)):
            outcome = grouped(name, folds)
            ours, missed = (
                score(outcome.merged, labels, folds),
                within(labels.same, labels, folds) - outcome.merged,
            )
            print(
                f"| `{name}` | {part} | {ours.precision:.4f} | {ours.recall:.3f} | {ours.f1:.3f} "
                f"| {score(by_key, labels, folds).f1:.3f} | {len(missed):,} | {len(missed & outcome.queued):,} "
                f"| {outcome.doubts} |"
            )


if __name__ == "__main__":
    main()
