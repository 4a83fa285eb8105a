"""The pages that bring Themata in from elsewhere, and the quality report."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from sc_system.browse.pages.edit_pages import saved
from sc_system.browse.pages.forms import text_field, thema_field
from sc_system.browse.queries.references import typed_thema
from sc_system.exchange.queries import quality
from sc_system.exchange.services import copying, quality_reports
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses
from sc_system.themata.services import scheme_editing, thema_editing
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.services.links.models import Link
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce
from shared.web.paging import page_of

_SCHEME_HELP = _("The code of a scheme here, or a new code.")


class CopyForm(forms.Form):
    """Asks which Thema or branch to copy, and where to put it."""

    source = text_field(_("URL of the Thema"), required=True)
    branch = forms.BooleanField(label=_("With everything below it"), required=False)
    scheme = text_field(_("Scheme"), help_text=_("Leave it empty to keep the code that it has there."))
    broader = thema_field(_("Put it under"), None)


class StandInForm(forms.Form):
    """Asks for a Thema that lives elsewhere, to make a stand-in for it."""

    source = text_field(_("URL of the Thema"), required=True)
    scheme = text_field(_("Scheme"), "ddc", required=True, help_text=_SCHEME_HELP)
    term = text_field(thema_items.NOMEN_TYPES[thema_items.NOTATION], "641")
    label = text_field(thema_items.NOMEN_TYPES[thema_items.PREFERRED], "Food and drink")


@signed_in
def copy(request: HttpRequest) -> HttpResponse:
    form = CopyForm(posted(request), initial={"source": request.GET.get("source", "")})
    if form.is_valid():
        with errors_shown_in(form):
            values = dict(form.cleaned_data)
            if typed := values["broader"]:
                scheme = addresses.scheme_coded(values["scheme"]) if values["scheme"] else None
                values["broader"] = typed_thema(typed, scheme, "broader").url
            thema, change = copying.copy(request.user.get_username(), **values)
            announce(request, gettext("“%(title)s” has been copied.") % {"title": thema}, change)
            return redirect(thema)
    return render(request, "sc/copy.html", {"form": form, "links": Link.objects.filter(kind=Link.SC)})


@signed_in
def stand_in(request: HttpRequest) -> HttpResponse:
    form = StandInForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            given, code = form.cleaned_data, form.cleaned_data["scheme"]
            with editing(request.user.get_username(), "create") as editor:
                scheme = Scheme.objects.active().filter(code=code).first()
                scheme = scheme or scheme_editing.create_scheme(editor, {"code": code, "title": code.upper()})
                values = {"kind": Thema.STAND_IN, "source": given["source"], "nomen": given}
                thema = thema_editing.create_thema(editor, scheme, values)
            return saved(request, editor, thema)
    return render(request, "sc/stand_in.html", {"form": form})


def quality_report(request: HttpRequest, code: str) -> HttpResponse:
    scheme = Scheme.find(code=code)
    found = quality_reports.findings(scheme)
    page = page_of(request, found.faults, 50)
    themata = Thema.objects.in_bulk({pk for fault in page for pk in fault.themata})
    context = {
        "scheme": scheme,
        "page": page,
        "is_behind": found.is_behind,
        "counts": [(label, found.counts.get(kind, 0)) for kind, label in quality.KINDS.items()],
        "faults": [(fault, [themata[pk] for pk in fault.themata]) for fault in page],
    }
    return render(request, "sc/quality.html", context)
