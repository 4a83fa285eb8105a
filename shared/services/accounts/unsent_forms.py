"""Keeps a form across a sign-in. Anyone can send one, so the room that they take is capped."""

import json
import zlib
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from shared.services.accounts.models import UnsentForm
from shared.services.accounts.throttling import client_address

MOST_BYTES = 48 * 1024  # compressed
MOST_FROM_AN_ADDRESS, MOST_FORMS = 10, 100
KEPT_FOR = timedelta(hours=12)


def _cookie_name() -> str:
    return settings.CSRF_COOKIE_NAME.replace("csrf", "unsent")


def keep(request: HttpRequest, response: HttpResponse) -> bool:
    """The oldest give way. Returns whether this one was small enough."""
    fields = [[name, value] for name, values in request.POST.lists() for value in values]
    kept = [field for field in fields if field[0] != "csrfmiddlewaretoken" and "password" not in field[0]]
    content = zlib.compress(json.dumps({"action": request.get_full_path(), "fields": kept}).encode())
    if len(content) > MOST_BYTES:
        return False
    with transaction.atomic():
        form = UnsentForm.objects.create(address=(client_address(request) or "")[:50], content=content)
        newest_first = UnsentForm.objects.order_by("-pk").values_list("pk", flat=True)
        for surplus in (
            newest_first.filter(address=form.address)[MOST_FROM_AN_ADDRESS:],
            newest_first[MOST_FORMS:],
        ):
            UnsentForm.objects.filter(pk__in=list(surplus)).delete()
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(_cookie_name(), form.key, KEPT_FOR, secure=secure, httponly=True, samesite="Lax")
    return True


def _kept_for(request: HttpRequest) -> UnsentForm | None:
    key = request.COOKIES.get(_cookie_name(), "")
    return UnsentForm.objects.filter(key=key).first() if key.isalnum() else None


def is_waiting(request: HttpRequest) -> bool:
    return _kept_for(request) is not None


def take(request: HttpRequest) -> dict[str, Any] | None:
    UnsentForm.objects.filter(made_at__lt=timezone.now() - KEPT_FOR).delete()
    form = _kept_for(request)
    if form is None:
        return None
    form.delete()
    return json.loads(zlib.decompress(form.content))
