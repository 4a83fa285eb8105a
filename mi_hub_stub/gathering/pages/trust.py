"""Which WE systems a reader trusts. The cookie lists those turned off, so that a new one starts trusted."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from mi_hub_stub.descriptions.models import Description
from shared.services.links.models import Link

_YEAR = 365 * 24 * 3600


def _cookie_name() -> str:
    return settings.SESSION_COOKIE_NAME.replace("session", "distrusted")


def is_trusted(request: HttpRequest, link: Link) -> bool:
    return str(link.pk) not in request.COOKIES.get(_cookie_name(), "").split(".")


# Like the choice of language it needs no token, so that reading a page sets no cookie.
@csrf_exempt
@require_POST
def choose_sources(request: HttpRequest) -> HttpResponse:
    chosen = request.POST.getlist("trust")
    off = [str(link.pk) for link in Link.objects.filter(kind=Link.PEER) if str(link.pk) not in chosen]
    ncid = request.POST.get("book", "")
    response = redirect(f"{Description(ncid=ncid).get_absolute_url()}#works" if ncid else "home")
    response.set_cookie(
        _cookie_name(),
        ".".join(off),
        max_age=_YEAR if off else 0,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response
