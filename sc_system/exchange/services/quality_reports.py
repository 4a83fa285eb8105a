"""Keeps each scheme's quality report. An import works it out, and after an edit the worker does."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sc_system.exchange.models import QualityReport, StoredFault
from sc_system.exchange.queries import quality
from sc_system.themata.models import Scheme, register_names
from sc_system.themata.queries import registers
from shared.base.database import insert_rows
from shared.base.transactions import in_short_transactions
from shared.changes.editing import refreshing
from shared.changes.models import Revision

SMALL_SCHEME = 20_000  # up to this many Themata, a page works out a report that is behind
REFRESH_SECONDS = 120
_FAULTS_AT_A_STEP = 5000


@dataclass
class Findings:
    """A scheme's quality report, which may be behind the latest edits."""

    counts: dict[str, int]
    faults: Any  # they can be counted and sliced
    is_behind: bool = False


class _Stored:
    def __init__(self, report: QualityReport) -> None:
        self.report = report

    def __len__(self) -> int:
        return sum(self.report.counts.values())

    def __getitem__(self, wanted: slice) -> list[quality.Fault]:
        start, stop, _step = wanted.indices(len(self))
        rows = self.report.faults.filter(position__gte=start, position__lt=stop).order_by("position")
        return [quality.Fault(row.kind, row.themata, row.value) for row in rows]


def findings(scheme: Scheme) -> Findings:
    report = QualityReport.objects.filter(scheme=scheme).first()
    is_behind = report is None or report.revision != Revision.newest()
    if report and not (
        is_behind and len(registers.Ids(register_names.name(register_names.ALL, scheme.pk))) <= SMALL_SCHEME
    ):
        return Findings(report.counts, _Stored(report), is_behind)
    faults = quality.faults(scheme)
    return Findings(Counter(fault.kind for fault in faults), faults)


def refresh(scheme: Scheme) -> dict[str, int]:
    """Gives the number of faults of each kind."""
    revision, faults = Revision.newest(), quality.faults(scheme)
    counts = Counter(fault.kind for fault in faults)
    in_short_transactions(_storing(scheme, faults, {"revision": revision, "counts": counts}))
    return counts


def _storing(scheme: Scheme, faults: list[quality.Fault], values: dict[str, Any]) -> Iterator[None]:
    report, _is_new = QualityReport.objects.get_or_create(scheme=scheme, defaults={"revision": -1})
    for start in range(0, max(len(faults), sum(report.counts.values())), _FAULTS_AT_A_STEP):
        stop = start + _FAULTS_AT_A_STEP
        report.faults.filter(position__gte=start, position__lt=stop).delete()
        rows = [
            (scheme.pk, at, each.kind, json.dumps(each.themata), each.value)
            for at, each in enumerate(faults[start:stop], start)
        ]
        insert_rows(StoredFault, ("report_id", "position", "kind", "themata", "value"), rows)
        yield
    with refreshing():
        QualityReport.objects.filter(scheme=scheme).update(**values)


def refresh_those_behind() -> None:
    current = QualityReport.objects.filter(revision=Revision.newest()).values("scheme")
    for scheme in Scheme.objects.active().exclude(pk__in=current):
        refresh(scheme)
