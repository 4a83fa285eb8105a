"""Decorators for pages that need a user."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from shared.base.errors import TooLarge
from shared.services.accounts import sent_forms, unsent_forms

View = Callable[..., HttpResponse]


def signed_in(view: View) -> View:
    """Sends a visitor to sign in. A form that they had filled in is kept, to be sent afterwards.

    A user's form is acted on once, however often it is sent.
    """

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.user.is_authenticated:
            return sent_forms.answer_once(request, partial(view, request, *args, **kwargs))
        if request.method != "POST" or request.FILES:
            return redirect_to_login(request.get_full_path())
        response = redirect_to_login(reverse("resume"))
        if not unsent_forms.keep(request, response):
            message = _(
                "You are not signed in, and this form is too large to keep. "
                "Sign in in another tab, then go back and send it again."
            )
            raise TooLarge(message)
        return response

    return guarded


def administrator(view: View) -> View:
    @signed_in
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not request.user.is_superuser:
            raise PermissionDenied(_("Only an administrator can do this."))
        return view(request, *args, **kwargs)

    return guarded
