"""Lists that are taken away as spreadsheets."""

from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from shared.services.accounts.access import signed_in
from shared.web.costly import costly
from we_system.catalogue.pages.search_parameters import search_parameters
from we_system.lists.services import kept_lists
from we_system.lists.services.checking import marked_rows
from we_system.lists.services.results import result_rows
from we_system.lists.services.spreadsheets import as_xlsx

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@costly
@require_safe
def results(request: HttpRequest) -> HttpResponse:
    """Gives the Works that the search page lists for the same parameters."""
    return _attached(result_rows(search_parameters(request).parameters), "works.xlsx")


@never_cache
@require_safe
@signed_in
def checked_list(request: HttpRequest, ticket: str) -> HttpResponse:
    kept = kept_lists.find(ticket)
    if kept.findings is None:
        return redirect("checked-list", ticket)
    return _attached(list(marked_rows(kept.read(), kept.findings)), f"{kept.path.stem}-checked.xlsx")


def _attached(rows: Sequence[Sequence[str]], name: str) -> HttpResponse:
    disposition = content_disposition_header(True, name) or ""
    return HttpResponse(as_xlsx(rows), _XLSX, headers={"Content-Disposition": disposition})
