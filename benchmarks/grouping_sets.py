"""The labelled sets, each split by Work into folds to tune on and a part that is held out."""

import csv
import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

SHARED = Path(__file__).resolve().parents[2] / "shared"
TOOLS, DATA = SHARED / "tools", SHARED / "data" / "grouping"
SETS = {
    "iwanami.csv": "iwanami-gold.csv",
    "kokusho.csv": "kokusho-gold.csv",
    "bibrcat.xml": "bibrcat-gold.csv",
    "bibrcat-no-240.xml": "bibrcat-gold.csv",
    "hathi.csv": "hathi-gold.csv",
    "../catalogues/tsukuba.csv": "tsukuba-gold.csv",
}
TUNING, HELD_OUT = (0, 1, 2, 3), (4, 5)  # write rules from the errors of the first
EVERY_FOLD = TUNING + HELD_OUT
Pair = tuple[str, str]


class Labels(NamedTuple):
    folds: dict[str, int]  # of each record
    same: set[Pair]
    judged: set[Pair] | None  # None where every pair is


class Score(NamedTuple):
    right: int
    wrong: int
    missed: int

    @property
    def precision(self) -> float:
        return self.right / max(1, self.right + self.wrong)

    @property
    def recall(self) -> float:
        return self.right / max(1, self.right + self.missed)

    @property
    def f1(self) -> float:
        return 2 * self.right / max(1, 2 * self.right + self.wrong + self.missed)


def labels_of(path: Path) -> Labels:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    if "same" not in rows[0]:
        works = {row["id"]: [row["work"]] for row in rows}
        return Labels({row["id"]: _fold(row["work"]) for row in rows}, pairs_in(works), None)
    judged = {_pair(row["left"], row["right"]): row["same"] == "1" for row in rows}
    families: dict[str, set[str]] = {}
    for pair in judged:
        family = {name for one in pair for name in families.get(one, [one])}
        families |= dict.fromkeys(family, family)
    folds = {name: _fold(min(family)) for name, family in families.items()}
    return Labels(folds, {pair for pair, same in judged.items() if same}, set(judged))


def pairs_in(works: Mapping[str, Iterable[object]]) -> set[Pair]:
    """The pairs of records that share a Work."""
    members = defaultdict(set)
    for name, held in works.items():
        for work in held:
            members[work].add(name)
    return {pair for names in members.values() for pair in combinations(sorted(names), 2)}


def within(pairs: set[Pair], labels: Labels, folds: Collection[int]) -> set[Pair]:
    """The judged pairs with both records in those folds."""
    known = pairs if labels.judged is None else pairs & labels.judged
    return {pair for pair in known if all(labels.folds.get(name) in folds for name in pair)}


def score(found: set[Pair], labels: Labels, folds: Collection[int]) -> Score:
    found, same = within(found, labels, folds), within(labels.same, labels, folds)
    return Score(len(found & same), len(found - same), len(same - found))


def _pair(one: str, other: str) -> Pair:
    return min(one, other), max(one, other)


def _fold(work: str) -> int:
    return hashlib.sha256(work.encode()).digest()[0] % len(EVERY_FOLD)
