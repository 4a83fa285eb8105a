"""One sign-in for a library. Its WE system holds the users, and tells the SC system who a request is from."""

from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.models import User
from django.core import signing
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from shared.changes.registry import registry
from shared.services.accounts.authentication import TokenAuthentication

HEADER = "X-Hikobae-User"
_GOOD_FOR_SECONDS = 600


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(key=settings.LIBRARY_KEY, salt=HEADER)


def vouched_headers(request: HttpRequest) -> dict[str, str]:
    """The headers to set on the request as it is passed on. An empty one is to be left out."""
    try:
        by_token = TokenAuthentication().authenticate(Request(request))
    except AuthenticationFailed:
        return {HEADER: ""}  # It may be one of the SC system's own tokens.
    user = by_token[0] if by_token else request.user
    if not user.is_authenticated:
        return {HEADER: ""}
    word = _signer().sign_object([user.get_username(), user.is_superuser, bool(by_token)])
    return {HEADER: word, "Authorization": ""} if by_token else {HEADER: word}


class VouchedUserMiddleware:
    """Takes the user of a request to a library's SC system from the WE system's signed header."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        if not settings.LIBRARY_KEY or registry().kind != "sc":
            raise MiddlewareNotUsed
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        try:
            word = request.headers.get(HEADER, "")
            name, is_administrator, by_token = _signer().unsign_object(word, max_age=_GOOD_FOR_SECONDS)
        except signing.BadSignature:
            return self.get_response(request)
        # Never saved, so a user who is shut out there is shut out here at once.
        request.user = User(username=name, is_staff=True, is_superuser=is_administrator)
        # No browser sends a token of its own accord.
        request._dont_enforce_csrf_checks = by_token  # type: ignore[attr-defined]
        return self.get_response(request)
