"""The inbox of findings."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from shared.services.accounts.access import signed_in
from shared.web.notices import announce
from shared.web.paging import page_of
from we_system.federation.services.findings import remedies
from we_system.federation.services.findings.explanations import explain, headings


def inbox_page(request: HttpRequest) -> HttpResponse:
    page = page_of(request, remedies.open_findings(request.GET.get("kind")))
    counts = dict(remedies.open_findings(None).order_by().values_list("kind").annotate(Count("pk")))
    kinds = [(kind, heading, counts[kind]) for kind, heading in headings().items() if kind in counts]
    return render(
        request, "federation/inbox.html", {"page": page, "explained": map(explain, page), "kinds": kinds}
    )


@signed_in
def remedy_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        change = remedies.remedy(
            remedies.open_finding(pk), request.user.get_username(), request.POST.getlist("take")
        )
        announce(request, _("Done."), change)
    return redirect("findings")


@signed_in
def dismiss_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        remedies.dismiss(remedies.open_finding(pk), request.user.get_username())
        messages.success(request, _("Dismissed. It will not be shown again."))
    return redirect("findings")
