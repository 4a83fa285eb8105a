"""What an administrator does with a peer on the status page."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from shared.services.accounts.access import administrator
from shared.services.links import linking
from shared.services.links.models import Link
from we_system.federation.services.peer_matching import running


@require_POST
@administrator
def peer_page(request: HttpRequest, pk: int) -> HttpResponse:
    link, user_name = get_object_or_404(Link, pk=pk, kind=Link.PEER), request.user.get_username()
    chosen = {name: choices[name in request.POST] for name, choices in linking.PEER_CHOICES.items()}
    if any(
        link.options.get(name, choices[0]) != chosen[name] for name, choices in linking.PEER_CHOICES.items()
    ):
        linking.link(Link.PEER, link.url, options=link.options | chosen)
    if "match" in request.POST:
        running.queue(link, user_name)
        messages.success(
            request, _("The catalogues are being matched. Load this page again to see how far that is.")
        )
    elif "undo" in request.POST:
        running.queue_undo(link, user_name)
        messages.success(request, _("The links that matching has made are being removed."))
    else:
        messages.success(request, _("The links have been saved."))
    return redirect("status")
