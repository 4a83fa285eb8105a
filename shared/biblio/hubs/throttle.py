"""The throttle on requests to a hub. All processes on the machine share the state, as files in the instance's folder."""

import hashlib
import json
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass

from django.conf import settings
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from shared.base import request_context
from shared.base.errors import NotAskedNow, RemoteBusy
from shared.base.outbound import origin

ANONYMOUS_PER_MINUTE = 20
_LONGEST_BACK_OFF = 3600
# Three requests at once. The first place is kept for cataloguers, who may take the others too.
_PLACES = {"cataloguer": (0, 1, 2), "anonymous": (1,), "background": (2,)}


@dataclass
class ThrottleState:
    """What the throttle has counted of the requests to one hub."""

    not_before: float = 0
    last_sent: float = 0
    refusals: int = 0  # in a row
    minute: int = 0
    anonymous: int = 0  # requests in that minute
    day: int = 0
    background: int = 0  # requests in that day


class HubThrottle:
    """Limits how many requests go to a hub, and backs off when the hub asks for that."""

    def __init__(self, url: str, daily_budget: float, gap: float = 0) -> None:
        self._gap = gap
        name = hashlib.blake2b(repr(origin(url)).encode(), digest_size=8).hexdigest()
        self._path, self._daily_budget = settings.INSTANCE_FOLDER / "locks" / f"hub-{name}", daily_budget

    @contextmanager
    def slot(self, deadline: float) -> Iterator[float]:
        """Yields what is left of the deadline, or raises NotAskedNow."""
        by, ends_at = request_context.current().requester, time.monotonic() + deadline
        self._spend(by)
        with self._place(by, ends_at):
            ends_at += self._keep_the_gap()
            self._spend(None)  # it may have refused someone while we waited
            try:
                yield ends_at - time.monotonic()
            except RemoteBusy as refusal:
                with self._ledger() as ledger:
                    ledger.refusals += 1
                    growing = min(2 ** min(ledger.refusals, 20), _LONGEST_BACK_OFF)
                    ledger.not_before = time.time() + (refusal.seconds or growing)
                raise
        with self._ledger() as ledger:
            ledger.refusals = 0

    def _keep_the_gap(self) -> float:
        """Waits for the next free moment, and says how long that took, which the hub is not to blame for."""
        if not self._gap:
            return 0
        with self._ledger() as ledger:
            # No more can be waiting than there are places, unless the clock has been set back.
            longest = len(_PLACES["cataloguer"]) * self._gap
            wait = min(max(ledger.last_sent + self._gap - time.time(), 0), longest)
            ledger.last_sent = time.time() + wait
        time.sleep(wait)
        return wait

    def _spend(self, by: str | None) -> None:
        now = time.time()
        with self._ledger() as ledger:
            if now < ledger.not_before:
                message = _("The hub has asked for a pause. It can be asked again in %(seconds)d s.")
                raise NotAskedNow(message % {"seconds": math.ceil(ledger.not_before - now)})
            if by == "anonymous":
                ledger.anonymous = 1 + ledger.anonymous * (ledger.minute == now // 60)
                ledger.minute = int(now // 60)
                if ledger.anonymous > ANONYMOUS_PER_MINUTE:
                    raise NotAskedNow(
                        _("Visitors have asked the hub a great deal. Wait a minute, or sign in.")
                    )
            elif by == "background":
                ledger.background = 1 + ledger.background * (ledger.day == now // 86400)
                ledger.day = int(now // 86400)
                if ledger.background > self._daily_budget:
                    raise NotAskedNow("today's budget of requests is spent")

    @contextmanager
    def _place(self, by: str, ends_at: float) -> Iterator[None]:
        places = [FileLock(f"{self._path}.{number}", blocking=False) for number in _PLACES[by]]
        while not (taken := next(filter(_is_taken_now, places), None)):
            if time.monotonic() > ends_at:
                raise NotAskedNow(_("The hub is still busy with our other requests."))
            time.sleep(0.02)
        try:
            yield
        finally:
            taken.release()

    @contextmanager
    def _ledger(self) -> Iterator[ThrottleState]:
        with FileLock(f"{self._path}.lock", poll_interval=0.002):
            ledger = ThrottleState()
            with suppress(OSError, ValueError, TypeError):
                ledger = ThrottleState(**json.loads(self._path.read_text()))
            before = asdict(ledger)
            yield ledger
            if asdict(ledger) != before:
                self._path.write_text(json.dumps(asdict(ledger)))


def _is_taken_now(place: FileLock) -> bool:
    with suppress(Timeout):
        return bool(place.acquire())
    return False
