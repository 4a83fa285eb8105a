"""Whether the linked WE and SC systems have changed, for answers that show what they said."""

import threading
import time
from collections.abc import Sequence
from functools import partial

from shared.base import outbound
from shared.base.errors import RemoteError

DEADLINE = 0.5
_SHARED_FOR = 0.25  # seconds for which a busy process uses one check
_BUSY = 20  # checks in a second


def _version_at(url: str) -> str:
    return str(outbound.get(f"{url}/changes/version", linked=[url], deadline=DEADLINE).body)


class LinkedVersions:
    """Asks linked systems for the version of their data, and shares the answer among a crowd of requests."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._known: dict[Sequence[str], tuple[float, tuple[str, ...] | None]] = {}
        self._second = self._count = 0

    def at(self, urls: tuple[str, ...]) -> tuple[str, ...] | None:
        """Gives the versions of these systems, or None if one of them does not say."""
        now = time.monotonic()
        self._count = (
            self._count + 1 if int(now) == self._second else self._count // 2 * (now < self._second + 2)
        )
        self._second = int(now)
        with self._lock:
            checked_at, versions = self._known.get(urls, (-DEADLINE * 100, None))
            good_for = 10 * DEADLINE if versions is None else _SHARED_FOR * (self._count > _BUSY)
            if checked_at + good_for < now:
                checked_at = time.monotonic()
                answers = outbound.in_parallel({url: partial(_version_at, url) for url in urls}, DEADLINE)
                has_failed = any(isinstance(answer, RemoteError) for answer in answers.values())
                versions = None if has_failed else tuple(map(str, answers.values()))
                self._known[urls] = checked_at, versions
            return versions
