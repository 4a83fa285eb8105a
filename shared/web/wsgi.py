"""The WSGI application of the instance that HIKOBAE_INSTANCE names."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application

_django = get_wsgi_application()


def application(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
    """Takes a path with or without the base URL's prefix, since a proxy may pass that on or strip it."""
    prefix, path = settings.FORCE_SCRIPT_NAME, environ["PATH_INFO"]
    has_prefix = bool(prefix) and f"{path}/".startswith(f"{prefix}/")
    environ |= {
        "PATH_INFO": path.removeprefix(prefix) if has_prefix else path,
        "hikobae.had_prefix": has_prefix,
    }
    return _django(environ, start_response)


def logged_application(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
    """Adds what waitress leaves to its application: an access log, a body's length, and no body after HEAD."""
    began, head = time.monotonic(), list[Any]()
    response: Any = application(environ, lambda *status_and_headers: head.extend(status_and_headers))
    status, headers = head
    length = next((value for name, value in headers if name.lower() == "content-length"), None)
    if length is None and not getattr(response, "streaming", True):
        headers.append(("Content-Length", length := str(len(response.content))))
    start_response(status, headers)
    is_head = environ["REQUEST_METHOD"] == "HEAD"
    _log(environ, f"{status[:3]} {0 if is_head else length or 0} {1000 * (time.monotonic() - began):.0f}ms")
    if is_head:
        response.close()
        return []
    return response


def _log(environ: dict[str, Any], outcome: str) -> None:
    client = environ.get("HTTP_X_FORWARDED_FOR", "-") if settings.PROXIES else environ["REMOTE_ADDR"]
    request = " ".join(environ[part] for part in ("REQUEST_METHOD", "REQUEST_URI", "SERVER_PROTOCOL"))
    line = f'{client} [{time.strftime("%d/%b/%Y:%H:%M:%S %z")}] "{request.replace(chr(34), "%22")}" {outcome}'
    with suppress(OSError):  # a full disk must not stop readers
        print(f"{line.encode('unicode_escape').decode()}\n", end="", flush=True)
