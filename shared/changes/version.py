"""The version of the data, which changes whenever anything that the public can see has changed."""

import hashlib
from collections.abc import Callable
from functools import partial, wraps
from typing import TypeVar, cast

from django.core.cache import cache

from shared.base import request_context
from shared.changes.sql import ends_of_the_log

T = TypeVar("T")


def current() -> str:
    """Derives it from the end of the log, and from how far search and the other followers have read."""
    return hashlib.blake2b(repr(ends_of_the_log()).encode(), digest_size=8).hexdigest()


def cache_key(*parts: object) -> str:
    """Gives a short key for values of any length, each of which must have a distinct repr."""
    return hashlib.blake2b(repr(parts).encode(), digest_size=16).hexdigest()


def get_or_cache(read: Callable[[], T], *key: object) -> T:
    """Caches a small value that many public pages need. Signed-in users and commands always read afresh."""
    version = request_context.current().data_version
    return cast(T, cache.get_or_set(cache_key(version, *key), read)) if version else read()


def cached_until_a_change(read: Callable[..., T]) -> Callable[..., T]:
    """Applies `get_or_cache` to a function whose arguments are numbers and strings."""

    @wraps(read)
    def cached(*arguments: int | str) -> T:
        return get_or_cache(partial(read, *arguments), read.__module__, read.__qualname__, *arguments)

    return cached
