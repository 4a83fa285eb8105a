"""Keeps each scheme's quality report. An import works it out, and after an edit the worker does."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from sc_system.exchange.models import QualityReport, StoredFault
from sc_system.exchange.queries import quality
from sc_system.themata.models import Scheme
from sc_system.themata.queries import registers
from shared.base.database import insert_rows, lock_out_other_writers
from shared.changes import version
from shared.changes.models import Revision

SMALL_SCHEME = 20_000  # up to this many Themata, a page works out a report that is behind
REFRESH_SECONDS = 120


@dataclass
class Findings:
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
        is_behind and len(registers.Ids(registers.name(registers.ALL, scheme.pk))) <= SMALL_SCHEME
    ):
        return Findings(report.counts, _Stored(report), is_behind)
    faults = quality.faults(scheme)
    return Findings(Counter(fault.kind for fault in faults), faults)


def refresh(scheme: Scheme) -> dict[str, int]:
    """Gives the number of faults of each kind."""
    revision, faults = Revision.newest(), quality.faults(scheme)
    counts = Counter(fault.kind for fault in faults)
    with transaction.atomic():
        lock_out_other_writers()
        QualityReport.objects.filter(scheme=scheme).delete()
        QualityReport.objects.create(scheme=scheme, revision=revision, counts=counts)
        rows = [
            (scheme.pk, at, each.kind, json.dumps(each.themata), each.value) for at, each in enumerate(faults)
        ]
        insert_rows(StoredFault, ("report_id", "position", "kind", "themata", "value"), rows)
        version.bump()
    return counts


def refresh_those_behind() -> None:
    current = QualityReport.objects.filter(revision=Revision.newest()).values("scheme")
    for scheme in Scheme.objects.active().exclude(pk__in=current):
        refresh(scheme)
