"""An import's progress and result at the command line."""

import io
import os
import sys
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager, nullcontext, redirect_stderr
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
    """Shows nothing until a line comes on standard input. `library` thus reads a catalogue while a scheme loads."""

    def __init__(self) -> None:
        super().__init__()
        self._is_held, self._unsaid = True, io.StringIO()
        self._step, self._done_in_step = ("reading", 0), 0
        self._line: Future[bytes] = Future()
        # Not through sys.stdin, whose lock a waiting thread would hold when Python exits.
        threading.Thread(target=lambda: self._line.set_result(os.read(0, 1)), daemon=True).start()

    def step(self, name: str, total: int = 0) -> None:
        self._step, self._done_in_step = (name, total), 0
        if not self._is_held:
            super().step(name, total)

    def advance(self, amount: int) -> None:
        if self._is_held and self._line.done():
            self.wait_until_released()
        self._done_in_step += amount
        super().advance(amount)

    def problem(self, message: str) -> None:
        with redirect_stderr(self._unsaid) if self._is_held else nullcontext():
            super().problem(message)

    def wait_until_released(self) -> None:
        if not self._line.result():  # the caller has gone
            raise SystemExit(1)
        if self._is_held:
            self._is_held = False
            super().step(*self._step)
            super().advance(self._done_in_step)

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
