"""Chooses the thresholds by cross-validation. It never reads the folds that are held out.

python -m benchmarks.grouping_tuning

Each tuning fold is scored with the setting that did best on the other three, one setting for all the sets.
"""

from collections.abc import Collection
from statistics import mean

from benchmarks.grouping_quality import Outcome, grouped, labelled
from benchmarks.grouping_sets import SETS, TUNING, Score, score, within
from shared.biblio.grouping.evidence import Thresholds

LEAST_PRECISION = 0.95
OTHER_VALUES = {
    "telling_bits": (6, 12, 20),
    "rare_bits": (25, 40, 60),
    "most_authors": (1, 2, 4),
    "early_overlap": (0.4, 0.5, 0.6, 0.7, 0.8),
    "loose_overlap": (0.2, 0.35, 0.5),
    "retitled_overlap": (0.1, 0.15, 0.25, 0.35),
    "doubtful_overlap": (0.6, 0.8),
}
Outcomes = dict[str, Outcome]


def merit(outcomes: Outcomes, folds: Collection[int]) -> tuple[bool, float, float]:
    """Precision first, then F1, and then the missed pairs that the queue finds, less a little for its length."""
    scores, found = [], []
    for name, outcome in outcomes.items():
        labels = labelled(name)[1]
        scores.append(score(outcome.merged, labels, folds))
        queued = within(outcome.queued - outcome.merged, labels, folds)
        found.append((len(queued & labels.same) - len(queued - labels.same) / 20) / max(1, scores[-1].missed))
    return (
        all(each.precision >= LEAST_PRECISION for each in scores),
        mean(each.f1 for each in scores),
        mean(found),
    )


def main() -> None:
    present = Thresholds()
    changed = (present._replace(**{name: value}) for name, values in OTHER_VALUES.items() for value in values)
    tried = {
        each: {name: grouped(name, TUNING, each) for name in SETS}
        for each in dict.fromkeys([present, *changed])
    }
    totals: dict[str, list[Score]] = {name: [] for name in SETS}
    for fold in TUNING:
        best = max(tried, key=lambda each: merit(tried[each], set(TUNING) - {fold}))
        print(f"Without fold {fold}: {best}")
        for name in SETS:
            totals[name].append(score(tried[best][name].merged, labelled(name)[1], [fold]))
    print(f"On all four: {max(tried, key=lambda each: merit(tried[each], TUNING))}\nIn use: {present}\n")
    print("| Set | Cross-validated precision | Recall | F1 |\n|---|---:|---:|---:|")
    for name, scores in totals.items():
        total = Score(*map(sum, zip(*scores, strict=True)))
        print(f"| `{name}` | {total.precision:.3f} | {total.recall:.3f} | {total.f1:.3f} |")


if __name__ == "__main__":
    main()
