from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.web.notices import announce
from we_system.federation.services import copying


@signed_in
def copy_page(request: HttpRequest) -> HttpResponse:
    """Copies a peer's Work that a search has found."""
    if request.method != "POST":
        return redirect("works")
    source = copying.fetch_source(request.POST.get("source", ""))
    with editing(request.user.get_username(), "copy") as editor:
        work = copying.copy(editor, source)
    announce(
        request,
        _("The Work has been copied.") if editor.change.pk else _("That was already recorded."),
        editor.change,
    )
    for sentence in source.left_out:
        messages.warning(request, sentence)
    return redirect(work)
