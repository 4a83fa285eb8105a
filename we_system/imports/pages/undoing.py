"""The page that says what undoing an import would do, and asks."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from shared.base.errors import Conflict
from shared.services.accounts.access import signed_in
from we_system.imports.models import Import
from we_system.imports.services.confinement import require_own_import
from we_system.imports.services.undo_checks import forecast, require_undoable


@signed_in
def undo_page(request: HttpRequest, pk: int) -> HttpResponse:
    of_import = get_object_or_404(Import, pk=pk)
    require_own_import(request.user.get_username(), of_import)
    if not of_import.can_be_undone:
        return redirect(of_import)
    try:
        require_undoable(of_import, of_import.changes.all())
    except Conflict as refusal:
        return render(request, "imports/undo.html", {"import": of_import, "refusal": refusal})
    return render(request, "imports/undo.html", {"import": of_import, "forecast": forecast(of_import)})
