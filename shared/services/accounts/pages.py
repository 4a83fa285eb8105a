from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from shared.services.accounts import unsent_forms
from shared.services.accounts.access import administrator, signed_in
from shared.services.accounts.models import Token
from shared.services.accounts.users import (
    ADMINISTRATOR,
    CATALOGUER,
    has_sources,
    locked_names,
    save_user,
    unlock,
)
from shared.web.forms import errors_shown_in, posted

_UNCHANGED = _("Leave as it is")


class SignIn(LoginView):
    """Signs a user in."""

    template_name = "accounts/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(has_unsent_form=unsent_forms.is_waiting(self.request), **context)

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        # Its several writes would each wait for a batch of any long job. The password is already checked.
        with transaction.atomic():
            return super().form_valid(form)


class UserForm(forms.Form):
    """Creates a user, or changes only what an administrator has filled in."""

    name = forms.CharField(
        label=_("User name"), help_text=_("Give a name from the list to change that user.")
    )
    password = forms.CharField(
        label=_("Password"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=_("Leave it empty to keep the password."),
    )
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[("", _UNCHANGED), (CATALOGUER, _("Cataloguer")), (ADMINISTRATOR, _("Administrator"))],
        required=False,
        help_text=_("A new user is a cataloguer, unless you choose otherwise."),
    )
    active = forms.TypedChoiceField(
        label=_("May sign in and use tokens"),
        choices=[("", _UNCHANGED), ("on", _("Allowed")), ("off", _("Disabled"))],
        coerce=lambda choice: choice == "on",
        empty_value=None,
        required=False,
    )
    source = forms.CharField(
        label=_("Imports only this source"),
        required=False,
        help_text=_("The name of one source, such as a school. Leave it empty to change nothing."),
    )
    any_source = forms.BooleanField(label=_("May import any source again"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not has_sources():
            del self.fields["source"], self.fields["any_source"]

    def clean(self) -> None:
        super().clean()
        for name in ("password", "role", "source"):
            self.cleaned_data[name] = self.cleaned_data.get(name) or None
        if self.cleaned_data.pop("any_source", False):
            if self.cleaned_data["source"]:
                self.add_error("source", _("Name one source or allow any, but not both."))
            else:
                self.cleaned_data["source"] = ""


@signed_in
def resume(request: HttpRequest) -> HttpResponse:
    unsent = unsent_forms.take(request)
    return render(request, "accounts/resume.html", unsent) if unsent else redirect("home")


@never_cache
@signed_in
def account(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(username=request.user.get_username())
    wants_token = "new_token" in request.POST
    form = PasswordChangeForm(user, None if wants_token else posted(request))
    form.fields["old_password"].widget.attrs.pop("autofocus")
    form.fields["new_password1"].help_text = ""
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password has been changed."))
        _mention_tokens(request, user)
        return redirect("account")
    secret = Token.issue(user) if wants_token else ""
    context = {"form": form, "secret": secret, "tokens": user.tokens.order_by("pk")}
    return render(request, "accounts/account.html", context, status=400 if form.errors else 200)


@require_POST
@signed_in
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    """An administrator may revoke anyone's."""
    owned = {} if request.user.is_superuser else {"user__username": request.user.get_username()}
    Token.objects.filter(pk=pk, **owned).delete()
    messages.success(request, _("The token has been revoked."))
    return redirect("users" if "from_users" in request.POST else "account")


@administrator
def users(request: HttpRequest) -> HttpResponse:
    if name := request.POST.get("unlock"):
        unlock(name)
        messages.success(request, _("%(name)s is no longer locked out.") % {"name": name})
        return redirect("users")
    form = UserForm(posted(request), initial={"name": request.GET.get("name", "")})
    if form.is_valid():
        with errors_shown_in(form):
            user = save_user(**form.cleaned_data)
            messages.success(request, _("The user has been saved."))
            if form.cleaned_data["password"]:
                if user == request.user:
                    update_session_auth_hash(request, user)
                _mention_tokens(request, user)
            return redirect("users")
    everyone = User.objects.order_by("username").select_related("confinement").prefetch_related("tokens")
    context = {"form": form, "users": everyone, "locked": locked_names()}
    return render(request, "accounts/users.html", context, status=400 if form.errors else 200)


def _mention_tokens(request: HttpRequest, user: User) -> None:
    if tokens := ", ".join(map(str, user.tokens.order_by("pk"))):
        message = _("A new password does not end these API tokens: %(tokens)s. You can revoke them below.")
        messages.warning(request, message % {"tokens": tokens})
