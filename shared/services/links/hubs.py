"""The linked hubs. A page asks them without waiting long, and a late answer is kept for its next view."""

import hashlib
import time
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any, TypeVar

from django.conf import settings
from django.core.cache.backends.filebased import FileBasedCache
from django.utils.translation import get_language, override
from django.utils.translation import gettext as _

from shared.base.errors import NotAskedNow, RemoteError, StillWaiting
from shared.base.outbound import in_parallel
from shared.biblio.hubs.hub import Hub
from shared.biblio.hubs.registry import hub_for
from shared.services.links.models import Link

K = TypeVar("K", bound=Hashable)
Question = tuple[Hub, str, tuple[Any, ...]]  # the hub, one of its methods, and the arguments

PAGE_WAIT = 1.2
_QUICK = 0.5  # seconds. Such an answer is not kept, since asking again is as good
_ANSWERS_KEPT, _FAILURES_KEPT = 300, 10
_ASKED = "asked"


def linked_hubs() -> dict[Link, Hub]:
    links = list(Link.objects.filter(kind=Link.HUB))
    return {link: hub_for(link.url, link.options, [each.url for each in links]) for link in links}


def ask_hubs(questions: Mapping[K, Question], wait: float = PAGE_WAIT) -> dict[K, Any]:
    """Each gets its answer, a RemoteError, or StillWaiting."""
    calls = {name: partial(_answer, get_language(), *question) for name, question in questions.items()}
    answers = in_parallel(calls, min(wait, PAGE_WAIT), StillWaiting)
    waiting = StillWaiting(_("It has not answered yet."))
    return {name: waiting if isinstance(answer, StillWaiting) else answer for name, answer in answers.items()}


def _answer(language: str | None, hub: Hub, method: str, arguments: tuple[Any, ...]) -> Any:
    store = FileBasedCache(str(settings.INSTANCE_FOLDER / "answers"), {"OPTIONS": {"MAX_ENTRIES": 1000}})
    key = hashlib.sha256(repr((hub.url, dict(hub.options), method, arguments)).encode()).hexdigest()
    if (answer := store.get(key)) is None:
        store.set(key, _ASKED, int(hub.deadline) + 2)
        with override(language):
            answer = _asked_and_kept(partial(getattr(hub, method), *arguments, hub.deadline), store, key)
    ends_at = time.monotonic() + PAGE_WAIT
    while answer == _ASKED and time.monotonic() < ends_at:
        time.sleep(0.05)
        if (answer := store.get(key)) is None:
            return _answer(language, hub, method, arguments)
    if answer == _ASKED:
        raise StillWaiting("")
    if isinstance(answer, RemoteError):
        raise answer
    return answer


def _asked_and_kept(ask: Callable[[], Any], store: FileBasedCache, key: str) -> Any:
    began = time.monotonic()
    try:
        answer = ask()
    except RemoteError as error:
        answer = error
    if time.monotonic() < began + _QUICK or isinstance(answer, NotAskedNow):
        store.delete(key)
    else:
        store.set(key, answer, _FAILURES_KEPT if isinstance(answer, RemoteError) else _ANSWERS_KEPT)
    return answer
