"""The reader's choice of a language for labels. As in Skosmos it is made by `clang`, and a cookie keeps it."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_vary_headers
from django.utils.translation import get_language

from sc_system.themata.models import Scheme, label_language
from sc_system.themata.queries import registers
from shared.base import vocabulary

View = Callable[..., HttpResponse]
_LANGUAGE = re.compile("[a-z]{2,8}")
_YEAR = 365 * 24 * 3600


class Choice(NamedTuple):
    """One language in which a reader can see a scheme's labels."""

    tag: str
    name: str
    is_current: bool


def in_label_language(view: View) -> View:
    @wraps(view)
    def page(request: HttpRequest, **arguments: Any) -> HttpResponse:
        cookie = settings.SESSION_COOKIE_NAME.replace("session", "labels")
        wanted = request.GET.get("clang", request.COOKIES.get(cookie, ""))
        tag = wanted if _LANGUAGE.fullmatch(wanted) else ""
        request.label_language = tag  # type: ignore[attr-defined]
        token = label_language.chosen.set(tag)
        try:
            response = view(request, **arguments)
        finally:
            label_language.chosen.reset(token)
        if "clang" in request.GET:
            secure, age = settings.SESSION_COOKIE_SECURE, _YEAR if tag else 0
            response.set_cookie(cookie, tag, max_age=age, secure=secure, httponly=True, samesite="Lax")
        patch_vary_headers(response, ["Cookie"])
        return response

    return page


def shown_of(letters: dict[str, dict[str, int]]) -> str:
    """The reader's language if the scheme has labels in it, and else that of its main captions."""
    if (wanted := label_language.current()) in letters:
        return wanted
    sizes = {tag: sum(each.values()) for tag, each in letters.items()}
    usual = (
        tag
        for tag in (settings.LANGUAGE_CODE, "en")
        if 2 * sizes.get(tag, -1) >= max(sizes.values(), default=0)
    )
    return next(usual, max(sizes, key=sizes.__getitem__, default=""))


def choices(scheme: Scheme) -> list[Choice]:
    letters = registers.index_sizes(scheme.pk)
    shown = shown_of(letters)
    found = [
        Choice(tag, vocabulary.language_name(tag, get_language()), tag == shown)
        for tag in sorted(letters)
        if tag
    ]
    return found if len(found) > 1 else []
