from contextlib import suppress

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from shared.services.accounts.models import Token, digest


class TokenAuthentication(authentication.TokenAuthentication):
    """Authenticates a request by the digest of its token."""

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(digest=digest(key), user__is_active=True).first()
        if token is None:
            raise exceptions.AuthenticationFailed(_("The token is not known, or has been revoked."))
        return token.user, token


def is_known_user(request: HttpRequest) -> bool:
    """Says whether a session or a token names a user, before a view has asked."""
    with suppress(exceptions.AuthenticationFailed):
        if TokenAuthentication().authenticate(Request(request)):
            return True
    return request.user.is_authenticated
