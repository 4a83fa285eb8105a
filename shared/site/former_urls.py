"""After `move_base`, what is asked at a former base URL is redirected, and former URLs in a query still count."""

from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase, HttpResponsePermanentRedirect
from django.utils.encoding import escape_uri_path

from shared.base.instance import SC_PATH

# They answer at any address. That is where linked systems learn the new one.
_ANSWERED_IN_PLACE = ("/health", f"{SC_PATH}/health")


def _is_under(path: str, prefix: str) -> bool:
    return f"{path}/".startswith(f"{prefix}/")


class FormerUrlsMiddleware:
    """Redirects requests for a former base URL to the present one."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        if not settings.FORMER_BASE_URLS:
            raise MiddlewareNotUsed
        self.get_response, self._now = get_response, urlsplit(settings.BASE_URL)
        self._former = sorted(settings.FORMER_BASE_URLS, key=len, reverse=True)

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        path = None if request.path_info in _ANSWERED_IN_PLACE else self._path_under_a_former_url(request)
        if path in _ANSWERED_IN_PLACE:
            request.path_info, request.path = path, self._now.path + path
        elif path is not None:
            query = request.META.get("QUERY_STRING", "")
            url = settings.BASE_URL + escape_uri_path(path or "/") + (f"?{query}" if query else "")
            response = HttpResponsePermanentRedirect(
                url, preserve_request=request.method not in ("GET", "HEAD")
            )
            response["Access-Control-Allow-Origin"] = "*"
            response["Cache-Control"] = "max-age=3600"  # so that the move can be taken back
            return response
        self._bring_query_up_to_date(request)
        return self.get_response(request)

    def _path_under_a_former_url(self, request: HttpRequest) -> str | None:
        host, has_prefix = request.META.get("HTTP_HOST", "").lower(), request.META.get("hikobae.had_prefix")
        path = self._now.path * bool(has_prefix) + request.path_info
        is_present_host = host == self._now.netloc.lower()
        for former in map(urlsplit, self._former):
            if host != former.netloc.lower():
                continue
            if not is_present_host:
                return path.removeprefix(former.path) if _is_under(path, former.path) else path
            # A proxy may have stripped the present prefix, and then a bare path is no former URL.
            is_present = _is_under(path, self._now.path) and len(self._now.path) >= len(former.path)
            if _is_under(path, former.path) and not is_present and (former.path or not settings.PROXIES):
                return path.removeprefix(former.path)
        return None

    def _bring_query_up_to_date(self, request: HttpRequest) -> None:
        def present(value: str) -> str:
            former = next((each for each in self._former if _is_under(value, each)), "")
            is_present = _is_under(value, settings.BASE_URL) and len(settings.BASE_URL) > len(former)
            return settings.BASE_URL + value.removeprefix(former) if former and not is_present else value

        if "url=" in request.META.get("QUERY_STRING", ""):
            request.GET = query = request.GET.copy()  # type: ignore[assignment]
            for name in [name for name in query if name.endswith("url")]:
                query.setlist(name, list(map(present, query.getlist(name))))
