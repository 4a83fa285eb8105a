from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from shared.base.errors import InputError
from shared.biblio.grouping.evidence import SAME
from shared.changes.editing import editing
from shared.services.accounts.access import signed_in
from shared.services.links.asking import Answer
from shared.services.search.hits import search
from shared.web.forms import errors_shown_in
from shared.web.notices import announce
from we_system.catalogue.models import Manifestation, ThemaLink, Work, WorkRelation
from we_system.catalogue.pages.fields import picked_url
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.pages.work_search import search_page
from we_system.catalogue.services import descriptions, themata, values
from we_system.catalogue.services.expressions import realise
from we_system.catalogue.services.manifestations import link_for
from we_system.desk.pages.forms import DeskForm, filled_in
from we_system.desk.services import cataloguing
from we_system.desk.services.survey import survey
from we_system.federation.services import copying

# Our Works in this book that a peer's Work can be related to, in the menu beside its Copy button.
MAX_RELATABLE = 5


def desk_url(book_url: str) -> str:
    return f"{reverse('works')}?{urlencode({'manifestation_url': book_url})}"


def works_or_desk_page(request: HttpRequest) -> HttpResponse:
    url = request.GET.get("manifestation_url")
    return _desk(request, url) if url else search_page(request)


def _desk(
    request: HttpRequest, url: str, form: DeskForm | None = None, found_ids: list[int] | None = None
) -> HttpResponse:
    found = survey(url)
    if form is None:
        form = DeskForm(initial=filled_in(found.book.record))
    chosen = ThemaLink.objects.filter(remote_url__in=form["subjects"].value() or [])
    offered = {thema.url: f"{thema} ({thema.scheme_shown})" for thema in found.themata}
    form.fields["subjects"].widget.offered = {thema.remote_url: str(thema) for thema in chosen} | offered
    context = {
        "form": form,
        "survey": found,
        "book": found.book,
        "searched": None if found_ids is None else summaries(found_ids),
        "relatable": found.ours[:MAX_RELATABLE],
        "sure": SAME,
        "linked_urls": _already_linked(found.peers),
    }
    return render(request, "desk/desk.html", context, status=400 if form.errors else 200)


def _already_linked(peers: list[Answer[Any]]) -> set[str]:
    urls = [work.url for answer in peers if answer.value for work in answer.value.works]
    relations = WorkRelation.objects.filter(target_url__in=urls, work__status=Work.ACTIVE)
    return set(relations.values_list("target_url", flat=True))


@require_POST
@signed_in
def catalogue_book(request: HttpRequest) -> HttpResponse:
    url, form = request.POST.get("manifestation_url", ""), DeskForm(request.POST)
    if form.is_valid():
        typed = picked_url(form.cleaned_data["other_work"])
        if "attach_other" in request.POST and "://" not in typed:
            return _desk(request, url, form, search(Work, typed[:200])[:10] if typed else [])
        with errors_shown_in(form):
            return redirect(_record(request, url, form))
    return _desk(request, url, form)


def _record(request: HttpRequest, url: str, form: DeskForm) -> Manifestation:
    entered = form.entered()
    subjects = themata.resolve(themata.typed_urls(entered["subjects"]))
    (book,) = descriptions.look_up([url])
    source = copying.fetch_source(request.POST["copy"], book) if "copy" in request.POST else None
    with editing(request.user.get_username(), "copy" if source else "create") as editor:
        link = link_for(editor, book)
        record = book.record or link.record
        expressions = cataloguing.expressions_in(entered, record)
        if source:
            relation, _space, ours = request.POST.get(
                f"relation {request.POST['copy']}", "same_as"
            ).partition(" ")
            works = [copying.copy(editor, source, relation, ours)]
            if works[0].url != ours:
                realise(editor, works[0], link, source.expressions or expressions)
        elif "contents_button" in request.POST:
            works = cataloguing.enter_contents(editor, entered, record, link)
        else:
            works = [_chosen_work(request, form) or cataloguing.new_work(editor, entered, record)]
            realise(editor, works[0], link, expressions)
        for work in works:
            cataloguing.add_subjects(editor, work, subjects)
    announce(request, _("Saved.") if editor.change.pk else _("That was already recorded."), editor.change)
    for sentence in source.left_out if source else ():
        messages.warning(request, sentence)
    return link


def _chosen_work(request: HttpRequest, form: DeskForm) -> Work | None:
    if "attach_other" in request.POST:
        return values.our(Work, picked_url(form.cleaned_data["other_work"]), "other_work")
    if "attach" in request.POST:
        return values.our(Work, request.POST["attach"], "other_work")
    if "create" not in request.POST:
        raise InputError(_("Choose one of the buttons."))
    return None
