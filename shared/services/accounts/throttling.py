from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from shared.web.failures import failure_page


def client_address(request: HttpRequest) -> str | None:
    """Believes as many X-Forwarded-For entries as there are proxies of our own."""
    forwarded = [
        part.strip() for part in request.headers.get("X-Forwarded-For", "").split(",") if part.strip()
    ]
    if settings.PROXIES and len(forwarded) >= settings.PROXIES:
        return forwarded[-settings.PROXIES]
    return request.META.get("REMOTE_ADDR")


def locked_out(request: HttpRequest, *_details: Any) -> HttpResponse:
    return failure_page(request, 429, _("Too many failed attempts to sign in. Try again in 15 minutes."))
