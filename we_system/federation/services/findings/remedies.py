"""What a finding's button does. Each is an ordinary change, and can be undone."""

from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError, NotFound
from shared.base.transactions import write_transaction
from shared.changes.editing import Editor, editing, refreshing
from shared.changes.models import Change
from shared.changes.undo import undo
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.models.relation_types import CONTAINED_IN, CONTAINS, SAME_AS
from we_system.catalogue.queries.loading import work_ids_in
from we_system.catalogue.services import manifestations
from we_system.catalogue.services.descriptions import checked_url
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.relations import add_relations, relations_of, set_relations
from we_system.catalogue.services.works import delete_work, save_work
from we_system.federation.models import Finding
from we_system.federation.services import peer_decisions
from we_system.federation.services.copying import subject_ids
from we_system.federation.services.findings import source_edits
from we_system.federation.services.findings.checks import review
from we_system.imports.services import differences

Facts = dict[str, Any]


def open_findings(kind: str | None) -> QuerySet[Finding]:
    findings = Finding.objects.filter(dismissed_by="").select_related("work").order_by("-pk")
    return findings.filter(kind=kind) if kind else findings


def count_open() -> int:
    return Finding.objects.filter(dismissed_by="").count()


def open_finding(pk: int) -> Finding:
    finding = Finding.objects.filter(pk=pk, dismissed_by="").select_related("work").first()
    if finding is None:
        raise NotFound(_("This finding is no longer open."))
    return finding


@refreshing()
def dismiss(finding: Finding, user_name: str) -> None:
    Finding.objects.filter(pk=finding.pk).update(dismissed_by=user_name)


def remedy(finding: Finding, user_name: str, fields: Collection[str] = ()) -> Change:
    """`fields` picks among an edited source's fields. Without it, all are taken."""
    facts, affected = finding.facts, [finding.work_id]
    if unknown := set(fields) - facts.get("fields", {}).keys():
        raise InputError(
            _("“%(name)s” has not changed at the source.") % {"name": min(unknown)}, field="take"
        )
    if finding.kind == Finding.ANSWER_WITHDRAWN:
        return _stop_following(finding, user_name)
    with editing(user_name, "remedy", note=finding.kind) as editor:
        review(affected)
        if not Finding.objects.filter(pk=finding.pk).exists():
            raise Conflict(_("This finding is no longer open."))
        work = Work.objects.get(pk=finding.work_id)
        if finding.kind == Finding.EMPTY_WORK:
            delete_work(editor, work)
        elif finding.kind == Finding.ORPHAN:
            affected = work_ids_in(facts["manifestation"])
            _mend_orphan(editor, Manifestation.objects.get(pk=facts["manifestation"]), facts["moved_to"])
        elif finding.kind == Finding.THEMA_CHANGED:
            _replace_subjects(editor, work, [facts["thema"]], subject_ids(facts["successors"]))
        elif finding.kind == Finding.FILE_CHANGED:
            differences.take(editor, facts, fields or facts["fields"])
        elif finding.kind == Finding.SAME_AS_CONFLICT:
            _loosen_same_as(editor, work, facts)
        elif facts["event"] == "edited":
            source_edits.take(
                editor, work, {name: facts["fields"][name] for name in fields or facts["fields"]}
            )
        else:
            _follow_source(editor, work, facts)
    review(affected)
    return editor.change


def _stop_following(finding: Finding, user_name: str) -> Change:
    with write_transaction():
        theirs = peer_decisions.withdrawn_and_followed().filter(url=finding.facts["url"]).first()
        if theirs is None or theirs.followed_by is None:
            raise Conflict(_("This finding is no longer open."))
        change = undo(theirs.followed_by, user_name)
        theirs.delete()  # if the peer says it again, it is news
    review([finding.work_id])
    return change


def _mend_orphan(editor: Editor, link: Manifestation, moved_to: str) -> None:
    if moved_to:
        manifestations.relink(editor, link, checked_url(moved_to, {}))
    else:
        manifestations.delete_link(editor, link)


def _replace_subjects(editor: Editor, work: Work, removed: Collection[int], added: list[int]) -> None:
    kept = [pk for pk in WORK.state(work)["subjects"] if pk not in removed]
    save_work(editor, work, {"subjects": [*kept, *added]})


def _replace_same_as(editor: Editor, work: Work, url: str, replacements: list[tuple[str, str]]) -> None:
    set_relations(
        editor, work, [*(each for each in relations_of(work) if each != (SAME_AS, url)), *replacements]
    )


def _loosen_same_as(editor: Editor, work: Work, facts: Facts) -> None:
    url = facts["url"]
    if not facts["only_theirs"]:
        _replace_same_as(editor, work, url, [(CONTAINS, each) for each in (url, *facts["their_others"])])
    elif not facts["only_ours"]:
        _replace_same_as(editor, work, url, [(CONTAINED_IN, url)])
        for other in Work.objects.active().filter(pk__in=facts["our_others"]):
            add_relations(editor, other, (CONTAINED_IN, url))
    else:
        _replace_same_as(editor, work, url, [])


def _follow_source(editor: Editor, work: Work, facts: Facts) -> None:
    url = facts["url"]
    if facts["event"] == "split":
        _replace_same_as(editor, work, url, [(CONTAINS, each) for each in (url, *facts["parts"])])
        seen = [*work.source_state.get("split_into", []), *facts["parts"]]
        editor.update(work, {"source_state": work.source_state | {"split_into": seen}})
        return
    followed = [(name, facts["into"] if target == url else target) for name, target in relations_of(work)]
    set_relations(editor, work, [each for each in followed if each[1]])
    if work.source_url == url:
        editor.update(
            work, {"source_url": facts["into"], "source_state": work.source_state if facts["into"] else {}}
        )
