"""The pages on which a cataloguer makes, edits, moves and deletes."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from sc_system.browse.pages.forms import MoveForm, SchemeForm, ThemaForms
from sc_system.browse.queries.references import typed_thema
from sc_system.mappings.services import works
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import hierarchy
from sc_system.themata.services import scheme_editing, thema_editing
from shared.changes.editing import Editor, editing
from shared.changes.models import Entity
from shared.services.accounts.access import signed_in
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce
from shared.web.paging import whole_number


def saved(request: HttpRequest, editor: Editor, entity: Entity) -> HttpResponse:
    entity.refresh_from_db()
    announce(request, _("“%(title)s” has been saved.") % {"title": entity}, editor.change)
    return redirect(entity)


def _deleted(request: HttpRequest, editor: Editor, entity: Entity) -> None:
    announce(request, _("“%(title)s” has been deleted.") % {"title": entity}, editor.change)


@signed_in
def new_thema(request: HttpRequest, code: str) -> HttpResponse:
    scheme = Scheme.find(code=code)
    parents = [Thema.find(pk=whole_number(request, "broader", 1))] if request.GET.get("broader") else []
    language = next((caption[0] for parent in parents for caption in parent.captions), "")
    nomens = [{"type": thema_items.NOTATION}, {"type": thema_items.PREFERRED, "language": language}]
    form = ThemaForms(
        posted(request), scheme, None, {"nomens": nomens, "broader": [each.pk for each in parents]}
    )
    if form.is_valid():
        with errors_shown_in(form.details):
            with editing(request.user.get_username(), "create") as editor:
                thema = thema_editing.create_thema(editor, scheme, form.values())
            return saved(request, editor, thema)
    return render(request, "sc/thema_form.html", {"form": form, "scheme": scheme})


@signed_in
def edit_thema(request: HttpRequest, pk: int) -> HttpResponse:
    thema = Thema.find(pk=pk)
    form = ThemaForms(posted(request), thema.scheme, thema, {})
    if form.is_valid():
        with errors_shown_in(form.details):
            with form.details.editing(request.user.get_username(), "edit") as editor:
                thema_editing.update_thema(editor, thema, form.values())
            return saved(request, editor, thema)
    return render(
        request, "sc/thema_form.html", {"form": form, "scheme": thema.scheme, "thema": Thema.find(pk=pk)}
    )


@signed_in
def move_thema(request: HttpRequest, pk: int) -> HttpResponse:
    thema = Thema.find(pk=pk)
    form = MoveForm(posted(request), thema)
    if form.is_valid():
        with errors_shown_in(form):
            typed = form.cleaned_data["broader"]
            broader = [typed_thema(typed, thema.scheme, "broader").url] if typed else []
            with form.editing(request.user.get_username(), "move") as editor:
                thema_editing.update_thema(editor, thema, {"broader": broader})
            return saved(request, editor, thema)
    parents = Thema.objects.filter(pk__in=hierarchy.parents_above([pk]).get(pk, ()))
    context = {"form": form, "thema": thema, "parents": parents, "size": len(hierarchy.descendants([pk]))}
    return render(request, "sc/move.html", context)


@signed_in
def delete_thema(request: HttpRequest, pk: int) -> HttpResponse:
    """Says which Works carry it, and asks first. A bare post deletes only a Thema that is known to have none."""
    thema = Thema.find(pk=pk)
    if "confirmed" not in request.POST:
        holdings = [
            each for each in works.holdings(thema, {}) if not each.answer.value or each.answer.value.works
        ]
        if holdings or request.method != "POST":
            return render(request, "sc/delete_thema.html", {"thema": thema, "holdings": holdings})
    with editing(request.user.get_username(), "delete") as editor:
        thema_editing.delete_thema(editor, thema)
    _deleted(request, editor, thema)
    return redirect(thema.scheme)


@signed_in
def new_scheme(request: HttpRequest) -> HttpResponse:
    form = SchemeForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            with editing(request.user.get_username(), "create") as editor:
                scheme = scheme_editing.create_scheme(editor, form.cleaned_data)
            return saved(request, editor, scheme)
    return render(request, "sc/scheme_form.html", {"form": form})


@signed_in
def edit_scheme(request: HttpRequest, code: str) -> HttpResponse:
    scheme = Scheme.find(code=code)
    initial = {"title": scheme.title, "description": scheme.description}
    form = SchemeForm(posted(request), initial=initial, entity=scheme)
    del form.fields["code"]
    if form.is_valid():
        with errors_shown_in(form):
            if "delete" in request.POST:
                with editing(request.user.get_username(), "delete") as editor:
                    scheme_editing.delete_scheme(editor, scheme)
                _deleted(request, editor, scheme)
                return redirect("home")
            with form.editing(request.user.get_username(), "edit") as editor:
                entered = {name: form.cleaned_data[name] for name in initial}
                scheme_editing.update_scheme(editor, scheme, form.merged(entered))
            return saved(request, editor, scheme)
    return render(request, "sc/scheme_form.html", {"form": form, "scheme": scheme})
