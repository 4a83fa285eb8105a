"""The page on which a library is looked after."""

import os
from datetime import datetime

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from shared.base.errors import InputError
from shared.base.library_state import Restart, is_this_machine
from shared.services.accounts.access import administrator, signed_in
from shared.web.forms import errors_shown_in
from we_system.library.pages.forms import EnrichForm, FoldersForm, NameForm, NetworkForm
from we_system.library.pages.restarting import restarting_page
from we_system.library.services import network, watching
from we_system.library.services.state import library_state


@signed_in
def welcome(request: HttpRequest) -> HttpResponse:
    library_state()
    return render(request, "library/welcome.html")


@never_cache
@signed_in
def upkeep(request: HttpRequest, **refused: forms.Form) -> HttpResponse:
    state = library_state()
    memory = state.recall()
    context = {
        "library": memory,
        "folder": state.path,
        "last_backup": memory.last_backup and datetime.fromisoformat(memory.last_backup),
        "backups": [path.name for path in state.backups()],
        "is_backing_up": state.backup_request.exists(),
        "backups_are_beside_the_data": state.backup_folder.is_relative_to(state.path),
        "watch_is_unreadable": memory.watch and not os.access(memory.watch, os.R_OK),
        "waiting": watching.waiting(),
        "is_open": network.is_open(),
        "is_at_the_machine": _is_at_the_machine(request),
        "enrich_form": EnrichForm(),
        "name_form": NameForm(initial={"name": settings.INSTANCE_NAME}),
        "folders_form": FoldersForm(initial=vars(memory)),
        "network_form": NetworkForm(initial={"host": network.usual_name()}),
    }
    return render(request, "library/upkeep.html", context | refused, status=400 if refused else 200)


def _is_at_the_machine(request: HttpRequest) -> bool:
    """A stolen password must not be enough to have the server read and write its machine's folders."""
    is_proxied = settings.PROXIES or "X-Forwarded-For" in request.headers
    return not is_proxied and is_this_machine(request.META.get("REMOTE_ADDR", ""))


@require_POST
@administrator
def change(request: HttpRequest) -> HttpResponse:
    state, action = library_state(), request.POST.get("action")
    if action == "backup":
        state.backup_request.touch()
        return redirect("library")
    if action == "name":
        return _rename(request)
    if not _is_at_the_machine(request):
        raise PermissionDenied(
            _("The folders and the network can be changed only on the PC that runs Hikobae.")
        )
    if action == "folders":
        return _choose_folders(request)
    if action == "open":
        return _open(request)
    if action == "close":
        return restarting_page(request, f"{network.close()}/library")
    raise InputError(_("Choose one of the buttons."), field="action")


def _rename(request: HttpRequest) -> HttpResponse:
    if not (form := NameForm(request.POST)).is_valid():
        return upkeep(request, name_form=form)
    library_state().ask_for(Restart(name=form.cleaned_data["name"]))
    return restarting_page(request, reverse("library"))


def _choose_folders(request: HttpRequest) -> HttpResponse:
    state, form = library_state(), FoldersForm(request.POST)
    if form.is_valid():
        with errors_shown_in(form):
            before, folders = state.recall(), state.checked_folders(**form.cleaned_data)
            state.remember(**folders)
            if folders["backup_to"] not in ("", before.backup_to):
                state.backup_request.touch()
            messages.success(request, _("The folders have been saved."))
            return redirect("library")
    return upkeep(request, folders_form=form)


def _open(request: HttpRequest) -> HttpResponse:
    if (form := NetworkForm(request.POST)).is_valid():
        with errors_shown_in(form):
            return restarting_page(request, f"{network.open_as(form.cleaned_data['host'])}/library")
    return upkeep(request, network_form=form)
