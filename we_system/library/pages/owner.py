"""The pages that are opened by a key from the library's folder, and not by a password."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from shared.base.library_state import owner_key
from shared.web.forms import errors_shown_in
from we_system.library.pages.forms import ResetForm, RestoreForm, SetupForm
from we_system.library.pages.restarting import restarting_page
from we_system.library.services import owner
from we_system.library.services.state import library_state

_BACKEND = "django.contrib.auth.backends.ModelBackend"


def _has_key(given: str, purpose: str) -> bool:
    return constant_time_compare(given, owner_key(settings.LIBRARY_KEY, purpose))


@never_cache
def setup(request: HttpRequest) -> HttpResponse:
    state = library_state()
    if not owner.is_new():
        return redirect("home")
    if not _has_key(request.GET.get("key", ""), "setup"):
        raise PermissionDenied(
            _("Only the person who started Hikobae can set it up. Start it again to open this page.")
        )
    action = request.POST.get("action")
    form = SetupForm(request.POST if action == "setup" else None)
    restore_form = RestoreForm(request.POST, request.FILES) if action == "restore" else RestoreForm()
    if form.is_valid():
        with errors_shown_in(form):
            login(request, owner.set_up(form.cleaned_data["name"], form.cleaned_data["password"]), _BACKEND)
            return restarting_page(request, reverse("welcome"))
    if restore_form.is_valid():
        with errors_shown_in(restore_form):
            owner.restore(restore_form.cleaned_data["file"].chunks())
            return restarting_page(request, request.get_full_path())
    context = {"form": form, "restore_form": restore_form, "library": state.recall()}
    return render(request, "library/setup.html", context, status=400 if action else 200)


@csrf_exempt  # the key does that job, and the first form is a file on the owner's disk
@never_cache
def reset_password(request: HttpRequest) -> HttpResponse:
    library_state()
    if not _has_key(key := request.POST.get("key", ""), "reset"):
        return render(request, "library/lost_password.html", status=403 if request.method == "POST" else 200)
    if owner.is_new():
        return redirect(f"{reverse('setup')}?key={owner_key(settings.LIBRARY_KEY, 'setup')}")
    form = ResetForm(request.POST if "password" in request.POST else None)
    if form.is_valid():
        user = owner.set_password(form.cleaned_data["user"].username, form.cleaned_data["password"])
        login(request, user, _BACKEND)
        messages.success(request, _("Your password has been changed."))
        return redirect("home")
    context = {"form": form, "key": key}
    return render(request, "library/reset_password.html", context, status=400 if form.errors else 200)
