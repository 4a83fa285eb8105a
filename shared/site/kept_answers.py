"""A web process's store of answers to visitors who are not signed in."""

import threading
import time
from dataclasses import dataclass, field
from typing import Any

from cachetools import LRUCache
from django.conf import settings
from django.http import HttpRequest

STORE_BYTES = 32 * 1024 * 1024
KEPT_SECONDS = 300  # for what changes with no write, such as a date
_VARIED_BY = ("HTTP_HOST", "QUERY_STRING", "HTTP_ACCEPT", "HTTP_ACCEPT_LANGUAGE")


@dataclass
class Kept:
    version: str
    headers: dict[str, str]
    content: bytes
    systems: tuple[str, ...]  # the linked ones whose answers it shows
    their_versions: tuple[str, ...] | None  # None if they are not known
    made_at: float = field(default_factory=time.monotonic)

    def is_good(self, ours: str, theirs: tuple[str, ...] | None) -> bool:
        is_unchanged = theirs is not None and (self.version, self.their_versions) == (ours, theirs)
        return is_unchanged and time.monotonic() < self.made_at + KEPT_SECONDS


class _WatchedCookies(dict[str, str]):
    """Notes which cookies any page depends on. The rest, such as a web counter's, must not split the store."""

    def __init__(self, cookies: dict[str, str], read: set[str]) -> None:
        super().__init__(cookies)
        self._read = read

    def get(self, name: str, default: Any = None) -> Any:
        self._read.add(name)
        return super().get(name, default)

    def __getitem__(self, name: str) -> str:
        self._read.add(name)
        return super().__getitem__(name)

    def __contains__(self, name: Any) -> bool:
        self._read.add(name)
        return super().__contains__(name)


class Store:
    def __init__(self) -> None:
        self._answers: LRUCache[object, Kept] = LRUCache(STORE_BYTES, lambda kept: len(kept.content) + 4096)
        self._lock = threading.Lock()
        self._cookies_read: set[str] = set()

    def watch(self, request: HttpRequest) -> None:
        request.COOKIES = _WatchedCookies(request.COOKIES, self._cookies_read)

    def _key(self, request: HttpRequest) -> object:
        # An answer with a CSRF token sets that cookie, and so is never kept.
        cookies = [
            (name, value)
            for name, value in request.COOKIES.items()
            if name in self._cookies_read and name != settings.CSRF_COOKIE_NAME
        ]
        return (request.path, *map(request.META.get, _VARIED_BY), *cookies)

    def get(self, request: HttpRequest) -> Kept | None:
        with self._lock:
            return self._answers.get(self._key(request))

    def put(self, request: HttpRequest, kept: Kept) -> None:
        with self._lock:
            self._answers[self._key(request)] = kept
