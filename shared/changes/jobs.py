"""Running a job: starting or resuming it, showing its progress, and noticing that its process has died."""

import hashlib
import json
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.db import DatabaseError, InterfaceError

from shared.base.database import exclusive
from shared.base.errors import HikobaeError
from shared.base.text import without_controls
from shared.changes.models import Job

_SECONDS_BETWEEN_REPORTS = 0.5
_UNFINISHED = (Job.RUNNING, Job.INTERRUPTED, Job.FAILED)


class Progress:
    """Collects the steps and problems of long work, and shows them in its job's row once it has one."""

    MOST_PROBLEMS = 1000

    def __init__(self, job: Job | None = None) -> None:
        self.job = job
        self.problems: list[str] = []
        self.problem_count = 0
        self._done, self._reported_at = 0, 0.0

    def step(self, name: str, total: int = 0) -> None:
        """Begins one of Job.STEPS."""
        self._done = 0
        if self.job:
            self.job.set(step=name, done=0, total=total)

    def advance(self, amount: int) -> None:
        self._done += amount
        if self.job and time.monotonic() > self._reported_at + _SECONDS_BETWEEN_REPORTS:
            self.job.set(done=self._done)
            self._reported_at = time.monotonic()

    def wait_until_released(self) -> None:
        """Is called before the job first needs another system. A caller who has started it early holds it here."""

    def problem(self, message: str) -> None:
        self.problem_count += 1
        if self.problem_count <= self.MOST_PROBLEMS:
            self.problems.append(without_controls(message))


@contextmanager
def running(
    kind: str,
    name: str,
    user_name: str = "",
    *,
    files: Iterable[Path] = (),
    options: Mapping[str, Any] | None = None,
) -> Iterator[Job]:
    """Runs the block as a new job, or as the unfinished one that has the same input and options."""
    fingerprint = _fingerprint([_digest(path) for path in files] or name, options)
    job = Job.objects.filter(kind=kind, fingerprint=fingerprint, state__in=_UNFINISHED).first()
    job = job or Job.objects.create(
        kind=kind, name=name, fingerprint=fingerprint, options=options or {}, state=Job.INTERRUPTED
    )
    with exclusive(_lock_of(job)):
        job.set(state=Job.RUNNING, user_name=user_name, error="")
        try:
            yield job
        except BaseException as error:
            # After a full disk or a lost database, `mark_interrupted` does this later.
            with suppress(DatabaseError, InterfaceError):
                is_refused = isinstance(error, HikobaeError)
                job.set(state=Job.FAILED if is_refused else Job.INTERRUPTED, error=str(error) * is_refused)
            raise
        job.set(state=Job.DONE)


def mark_interrupted() -> None:
    """Finds the jobs whose process has died in `running`. The system has then freed their lock."""
    said_to_run = Job.objects.filter(state=Job.RUNNING).exclude(fingerprint="")
    for job in said_to_run.only("pk"):
        with exclusive(_lock_of(job), wait=False) as is_free:
            if is_free:
                said_to_run.filter(pk=job.pk).update(state=Job.INTERRUPTED)


def _lock_of(job: Job) -> str:
    return f"job-{job.pk}"


def _fingerprint(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _digest(path: Path) -> str:
    """Goes by the path where the content cannot be read, or can be read only once."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return str(path.absolute())
