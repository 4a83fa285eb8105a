"""An import's progress and result at the command line."""

import io
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from shared.base.database import exclusive
from shared.changes.jobs import Progress
from we_system.imports.models import Import
from we_system.imports.services.options import COUNTS
from we_system.imports.services.report import LISTS, Report
from we_system.imports.services.running import LOCK


class TerminalProgress(Progress):
    """Shows an import's progress as a bar, and prints each problem."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: tqdm[Any] | None = None

    def step(self, name: str, total: int = 0) -> None:
        super().step(name, total)
        self.close()
        # A log file gets a line now and then, not a bar that is drawn again every second.
        interval = 0.2 if sys.stderr.isatty() else 2
        self._bar = tqdm(
            desc=str(Import.STEPS[name]), total=total or None, unit="", file=sys.stderr, mininterval=interval
        )

    def advance(self, amount: int) -> None:
        super().advance(amount)
        if self._bar is not None:
            self._bar.update(amount)

    def problem(self, message: str) -> None:
        super().problem(message)
        tqdm.write(message, file=sys.stderr)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


class HeldProgress(TerminalProgress):
    """Shows nothing until a line comes on standard input. `library` so reads a catalogue while a scheme loads."""

    def __init__(self) -> None:
        super().__init__()
        self._is_held, self._unsaid = True, io.StringIO()

    def step(self, name: str, total: int = 0) -> None:
        if not self._is_held:
            super().step(name, total)

    def problem(self, message: str) -> None:
        if self._is_held:
            self._unsaid.write(f"{message}\n")
            Progress.problem(self, message)
        else:
            super().problem(message)

    def wait_until_released(self) -> None:
        if not sys.stdin.readline():
            raise SystemExit(1)
        self.close()
        self._is_held = False

    def close(self) -> None:
        super().close()
        sys.stderr.write(self._unsaid.getvalue())
        self._unsaid = io.StringIO()


@contextmanager
def import_lock(*, held: bool = False) -> Iterator[TerminalProgress]:
    """Waits for any other import to finish."""
    terminal = HeldProgress() if held else TerminalProgress()
    if Import.objects.filter(state__in=(Import.RUNNING, Import.UNDOING)).exists():
        print("An import is under way, or was interrupted. This one follows it.", file=sys.stderr)
    try:
        with exclusive(LOCK):
            yield terminal
    finally:
        terminal.close()


def count_lines(counts: Mapping[str, int]) -> str:
    return "\n".join(f"{label}: {counts[name]:,}" for name, label in COUNTS.items() if name in counts)


def list_lines(report: Report) -> list[str]:
    return [
        "\t".join([f"{LISTS[name]}:", *(" ".join(value.split()) for value in item.values())]).rstrip()
        for name, items in report.lists.items()
        for item in items
    ]
