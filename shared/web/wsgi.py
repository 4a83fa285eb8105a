"""The WSGI application of the instance that HIKOBAE_INSTANCE names."""

from collections.abc import Callable, Iterable
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application

_django = get_wsgi_application()


def without_prefix(path: str) -> str:
    """A proxy may pass the base URL's path on, or strip it."""
    prefix = settings.FORCE_SCRIPT_NAME
    return path.removeprefix(prefix) if prefix and f"{path}/".startswith(f"{prefix}/") else path


def application(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
    path = without_prefix(environ["PATH_INFO"])
    environ |= {"PATH_INFO": path, "hikobae.had_prefix": path != environ["PATH_INFO"]}
    return _django(environ, start_response)
