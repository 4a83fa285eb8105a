"""The school or branch that a reader keeps to, which a cookie remembers."""

from urllib.parse import quote, unquote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from shared.base.errors import InputError
from we_system.catalogue.queries.copies import known_names
from we_system.catalogue.queries.facets import short_form
from we_system.catalogue.services.work_search import libraries_with_books

_YEAR = 365 * 24 * 3600


def _cookie_name() -> str:
    return settings.SESSION_COOKIE_NAME.replace("session", "library")


def _known(name: str) -> str:
    return next((each for each in known_names() if short_form(each) == short_form(name)), "") if name else ""


def own_library(request: HttpRequest) -> str:
    """Gives the name of the source or branch that the reader has chosen, if there is still one of that name."""
    return _known(unquote(request.COOKIES.get(_cookie_name(), "")))


@csrf_exempt  # It needs no token, so that a public page sets no cookie.
@require_http_methods(["GET", "HEAD", "POST"])
def own_library_page(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next") or request.GET.get("next", "")
    if not (back.startswith("/") and url_has_allowed_host_and_scheme(back, None)):
        back = reverse("works")
    if request.method != "POST":
        context = {"libraries": libraries_with_books(), "own_library": own_library(request), "next": back}
        return render(request, "catalogue/own_library.html", context)
    name = request.POST.get("name", "")
    if name and not _known(name):
        raise InputError(
            _("No library or branch here is called “%(name)s”.") % {"name": name[:100]}, field="name"
        )
    response, secure = redirect(back), settings.SESSION_COOKIE_SECURE
    value, age = quote(short_form(name), safe=""), _YEAR if name else 0
    response.set_cookie(_cookie_name(), value, max_age=age, secure=secure, httponly=True, samesite="Lax")
    return response
