"""The one way out to other systems: linked hosts only, with a deadline and a size cap."""

import json
import time
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from dataclasses import dataclass
from functools import cache
from http.cookiejar import DefaultCookiePolicy
from importlib.metadata import version
from typing import IO, Any, TypeVar
from urllib.parse import quote, urlencode, urljoin, urlsplit

import requests
import urllib3
from django.conf import settings
from requests.adapters import HTTPAdapter

from shared.base import request_context
from shared.base.errors import NotLinked, RemoteBusy, RemoteError, RemoteMissing, RemoteUnavailable

PAGE_DEADLINE = 1.8
BACKGROUND_DEADLINE = 15.0
MAX_REPLY_BYTES = 16 * 1024 * 1024
MAX_REDIRECTS = 5
MAX_PARALLEL = 32
LONGEST_PAUSE = 24 * 3600
_REDIRECTS = (301, 302, 303, 307, 308)
_RELEASE = version("hikobae")
_LOOPBACK = ("localhost", "127.0.0.1", "::1")

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


@dataclass(frozen=True)
class Reply:
    """Another system's answer to one request."""

    url: str  # where the redirects ended
    status: int
    content_type: str
    body: bytes
    etag: str = ""
    retry_after: str = ""

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError) as error:
            raise RemoteUnavailable(f"{self.url} did not answer in JSON") from error

    def checked(self) -> "Reply":
        if self.status in (404, 410):
            raise RemoteMissing(f"{self.url} has no such record (HTTP {self.status})")
        if self.status in (429, 503):
            busy = RemoteBusy(f"{self.url} answered HTTP {self.status}")
            with suppress(urllib3.exceptions.InvalidHeader, OverflowError):
                busy.seconds = min(urllib3.Retry().parse_retry_after(self.retry_after), LONGEST_PAUSE)
            raise busy
        # 202 is how a firewall's challenge to prove that we are a browser comes.
        if self.status == 202 or not 200 <= self.status < 300:
            raise RemoteUnavailable(f"{self.url} answered HTTP {self.status}")
        return self


def origin(url: str) -> tuple[str, str, int] | None:
    """Scheme, host and port. None for anything but a plain http(s) URL."""
    # URL parsers disagree about backslashes and user names, and so about which host is meant.
    if "\\" in url or any(character <= " " for character in url):
        return None
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        return None
    if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc:
        return None
    return parts.scheme, parts.hostname, port or (443 if parts.scheme == "https" else 80)


def _require_linked(url: str, linked: Collection[str]) -> None:
    origins = {found for base in linked if (found := origin(base))}
    origins |= {("https", host, 443) for _, host, port in origins if port == 80}
    if origin(url) not in origins:
        raise NotLinked(f"{url} is not on a linked host")


def _routed(url: str) -> tuple[str, dict[str, str]]:
    """Says where HIKOBAE_ROUTES says that the URL is served, with the headers that its proxy would have set."""
    routes: Mapping[str, str] = settings.ROUTES if settings.configured else {}
    for public in sorted(routes, key=len, reverse=True):
        rest = url.removeprefix(public)
        if rest != url and rest[:1] in ("", "/", "?"):
            parts = urlsplit(public)
            return routes[public] + rest, {"Host": parts.netloc, "X-Forwarded-Proto": parts.scheme}
    return url, {}


def request(
    method: str,
    url: str,
    *,
    linked: Collection[str],
    params: Mapping[str, str | int | list[str]] | None = None,
    headers: Mapping[str, str] | None = None,
    body: bytes | None = None,
    auth: tuple[str, str] | None = None,
    deadline: float = PAGE_DEADLINE,
    max_bytes: int = MAX_REPLY_BYTES,
    into: IO[bytes] | None = None,
) -> Reply:
    """Sends a request to one of the `linked` base URLs' hosts. Only GET follows redirects.

    With `into`, a successful reply is written there and not held in memory.
    """
    query = ("&" if "?" in url else "?") + urlencode(params, doseq=True) if params else ""
    context, ends_at, target = request_context.current(), time.monotonic() + deadline, url + query
    context.requested_urls.add(url)
    try:
        for _ in range(MAX_REDIRECTS + 1):
            _require_linked(target, linked)
            # Messages leave the query out: it may hold an application id.
            shown = target.partition("?")[0]
            given = {"data": body, "auth": auth if origin(target) == origin(url) else None}
            with (
                _failures_named(shown, deadline, max_bytes),
                _send(method, target, headers or {}, ends_at, given) as response,
            ):
                if method == "GET" and response.status_code in _REDIRECTS:
                    target = urljoin(target, response.headers.get("Location", ""))
                    continue
                content = _read(response, ends_at, max_bytes, into if response.ok else None)
            context.is_incomplete |= response.status_code == 429 or response.status_code >= 500
            said = (response.headers.get(name, "") for name in ("ETag", "Retry-After"))
            return Reply(
                shown, response.status_code, response.headers.get("Content-Type", ""), content, *said
            )
        raise RemoteUnavailable(f"{url} redirects more than {MAX_REDIRECTS} times")
    except RemoteError:
        context.is_incomplete = True
        raise


@contextmanager
def _failures_named(shown: str, deadline: float, max_bytes: int) -> Iterator[None]:
    try:
        yield
    except (requests.Timeout, urllib3.exceptions.TimeoutError, TimeoutError) as error:
        raise RemoteUnavailable(f"{shown} did not answer within {deadline:g} s") from error
    except OverflowError as error:
        raise RemoteUnavailable(f"{shown} sent more than {max_bytes} bytes") from error
    except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError) as error:
        raise RemoteUnavailable(f"{shown} could not be reached") from error


@cache
def _session(is_direct: bool) -> requests.Session:
    """Gives the process's one session, whose connections are used again."""
    session = requests.Session()
    session.trust_env = not is_direct
    session.cookies.set_policy(DefaultCookiePolicy(allowed_domains=[]))
    for scheme in ("http://", "https://"):
        session.mount(scheme, HTTPAdapter(pool_connections=100, pool_maxsize=MAX_PARALLEL))
    return session


def _user_agent() -> str:
    """Says whom another system's operator can turn to."""
    contacts = [f"+{settings.BASE_URL}", settings.CONTACT] if settings.configured else []
    said = quote("; ".join(filter(None, contacts)), safe=" +;:/@?=&%")
    return f"Hikobae/{_RELEASE} ({said})" if said else f"Hikobae/{_RELEASE}"


def _send(
    method: str, url: str, headers: Mapping[str, str], ends_at: float, given: Mapping[str, Any]
) -> requests.Response:
    address, as_proxy = _routed(url)
    session = _session(bool(as_proxy) or urlsplit(url).hostname in _LOOPBACK)

    def attempt() -> requests.Response:
        return session.request(
            method,
            address,
            headers={"User-Agent": _user_agent(), **as_proxy, **headers},
            timeout=max(ends_at - time.monotonic(), 0.001),
            allow_redirects=False,
            stream=True,
            **given,
        )

    try:
        return attempt()
    except requests.ConnectionError as error:
        # The other side may close an idle connection just as it is used again.
        if method == "GET" and isinstance(error.args[0], urllib3.exceptions.ProtocolError):
            return attempt()
        raise


def _read(response: requests.Response, ends_at: float, max_bytes: int, into: IO[bytes] | None) -> bytes:
    held = bytearray()
    size = 0
    # read1 returns what has arrived, so a reply that trickles in still meets the deadline.
    while chunk := response.raw.read1(256 * 1024, decode_content=True):
        size += len(chunk)
        if size > max_bytes:
            raise OverflowError
        if time.monotonic() > ends_at:
            raise TimeoutError
        if into is None:
            held += chunk
        else:
            into.write(chunk)
    return bytes(held)


def get(url: str, *, linked: Collection[str], accept: str = "*/*", **options: Any) -> Reply:
    """A successful reply, or the RemoteError that says why there is none."""
    return request("GET", url, linked=linked, headers={"Accept": accept}, **options).checked()


class ParallelCalls:
    """Calls to other systems that run at once and share one deadline. The calls use no database."""

    def __init__(
        self, deadline: float = PAGE_DEADLINE, overdue: type[RemoteError] = RemoteUnavailable
    ) -> None:
        self.deadline, self._overdue = deadline, overdue
        self._ends_at = time.monotonic() + deadline

    @property
    def remaining(self) -> float:
        return max(self._ends_at - time.monotonic(), 0.0)

    def start(self, call: Callable[[], T]) -> Future[T]:
        pool = ThreadPoolExecutor(max_workers=1)
        future = pool.submit(copy_context().run, call)
        pool.shutdown(wait=False)
        return future

    def result(self, call: Future[T]) -> T | RemoteError:
        try:
            return call.result(timeout=self.remaining)
        except TimeoutError:
            request_context.current().is_incomplete = True
            return self._overdue(f"no answer within {self.deadline:g} s")
        except RemoteError as error:
            request_context.current().is_incomplete |= isinstance(error, RemoteUnavailable)
            return error


def in_parallel(
    calls: Mapping[K, Callable[[], T]],
    deadline: float = PAGE_DEADLINE,
    overdue: type[RemoteError] = RemoteUnavailable,
) -> dict[K, T | RemoteError]:
    """Runs up to MAX_PARALLEL calls at a time, and returns by the deadline."""
    parallel = ParallelCalls(deadline, overdue)
    pool = ThreadPoolExecutor(max_workers=MAX_PARALLEL)
    started = {name: pool.submit(copy_context().run, call) for name, call in calls.items()}
    results = {name: parallel.result(call) for name, call in started.items()}
    pool.shutdown(wait=False, cancel_futures=True)
    return results
