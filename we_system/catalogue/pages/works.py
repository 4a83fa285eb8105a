from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from shared.base.errors import NotFound
from shared.base.vocabulary import WORK_ROLES
from shared.changes.editing import Editor
from shared.services.accounts.access import signed_in
from we_system.catalogue.models import Expression, ThemaLink, Work
from we_system.catalogue.models.relation_types import WORK_RELATIONS
from we_system.catalogue.pages import choosing, fields, graph, schema_org
from we_system.catalogue.pages.editing import EntityForm, delete_page, edit_page
from we_system.catalogue.pages.own_library import own_library
from we_system.catalogue.pages.summaries import WorkSummary, related_works, summaries
from we_system.catalogue.queries.peer_holdings import holdings_at_peers
from we_system.catalogue.services import themata
from we_system.catalogue.services.works import delete_work, save_work


def summary_of(pk: int) -> WorkSummary:
    for summary in summaries([pk]):
        return summary
    raise NotFound(gettext("There is no such record."))


def work_page(request: HttpRequest, pk: int) -> HttpResponse:
    entity = Work.find(pk=pk)
    summary = summary_of(pk)
    work, related = summary.work, related_works(summary.work.relations)
    choices = choosing.what_to_choose_from(summary, own_library=own_library(request))
    groups = choices["groups"]
    beside = [
        graph.Related(each.href, each.title, f"{each.label} · {each.library}".strip(" ·")) for each in related
    ]
    listed = (each for _kind, translations in groups for group in translations for each in group.expressions)
    in_order = {pk: [expression for expression in listed if expression.work_id == pk]}
    themata_by_id = ThemaLink.objects.in_bulk([subject.thema_id for subject in work.subjects])
    at_peers = holdings_at_peers(work)
    held_at = {each.url for each in at_peers}
    context = {
        "entity": entity,
        **choices,
        "credits": list(dict.fromkeys([*work.credits, *choosing.credited_in_every_book(groups)])),
        "book_count": summary.book_count,
        "at_peers": at_peers,
        "related": choosing.under_headings([each for each in related if each.url not in held_at], summary),
        "subjects": [themata_by_id[subject.thema_id] for subject in work.subjects],
        **choosing.to_go_on_to(work),
        "graph": graph.lay_out([work], in_order, ("work", pk), related=beside, whole="graph" in request.GET),
        "data": schema_org.work(work, summary.expressions),
    }
    return render(request, "catalogue/work.html", context)


class WorkForm(EntityForm):
    """Creates or edits a Work."""

    model, leading = Work, ("credits",)

    credits = fields.credits_field(_("Creators"), WORK_ROLES)
    subjects = fields.subjects_field()
    relations = fields.relations_field(WORK_RELATIONS, _("Work"), "works")
    representative_expression = forms.ChoiceField(label=_("Representative Expression"), required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        known = ThemaLink.objects.filter(remote_url__in=self["subjects"].value() or [])
        labels = {thema.remote_url: str(thema) for thema in known}
        self.fields["subjects"].widget.offered = labels
        if choices := self.initial.get("expression_choices"):
            self.fields["representative_expression"].choices = [("", "—"), *choices]  # type: ignore[attr-defined]
        else:
            del self.fields["representative_expression"]

    def prepare(self, given: dict[str, Any]) -> dict[str, Any]:
        if "subjects" in given:
            given["subjects"] = themata.resolve(themata.typed_urls(given["subjects"]))
        if "relations" in given:
            given["relations"] = [
                (row["type"], fields.picked_url(row["target"])) for row in given["relations"]
            ]
        return given

    def save(self, editor: Editor, entity: Work | None, given: dict[str, Any]) -> Work:
        return save_work(editor, entity, given)


@signed_in
def new_work_page(request: HttpRequest) -> HttpResponse:
    return edit_page(request, WorkForm, None, {"title": request.GET.get("title", "")}, gettext("New Work"))


@signed_in
def edit_work_page(request: HttpRequest, pk: int) -> HttpResponse:
    entity, work = Work.find(pk=pk), summary_of(pk).work
    representative = work.representative_expression_id
    values = {
        "credits": fields.shown_credits(work.credits),
        "subjects": [subject.url for subject in work.subjects],
        "relations": [
            {"type": each.type, "target": fields.picked(each.title, each.url)}
            for each in related_works(work.relations)
        ],
        "representative_expression": Expression.url_of(representative) if representative else "",
        "expression_choices": [
            (each.url, str(each)) for each in entity.expressions.filter(status=Work.ACTIVE)
        ],
    }
    return edit_page(request, WorkForm, entity, values, gettext("Edit the Work"))


@signed_in
def delete_work_page(request: HttpRequest, pk: int) -> HttpResponse:
    work = Work.find(pk=pk)
    count = work.expressions.filter(status=Work.ACTIVE).count()
    message = ngettext(
        "Its %(count)d Expression goes with it.", "Its %(count)d Expressions go with it.", count
    )
    return delete_page(request, work, delete_work, message % {"count": count} if count else "")
