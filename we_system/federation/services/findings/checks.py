"""Works out each Work's findings from the database alone, whenever the log names that Work."""

import hashlib
import json
from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Exists, OuterRef, Q

from shared.base.database import values_among
from shared.base.transactions import write_transaction
from shared.changes.following import step_after
from shared.changes.models import Cursor
from we_system.catalogue.models import (
    Cached,
    Embodiment,
    Expression,
    ManifestationKey,
    RemoteWork,
    Subject,
    Work,
    WorkRelation,
)
from we_system.catalogue.models.relation_types import HAS_PART, SAME_AS
from we_system.catalogue.queries.loading import WorkView, load_works
from we_system.catalogue.services.entity_types import MANIFESTATION, WORK
from we_system.federation.models import Finding
from we_system.federation.services import peer_decisions, remote_works
from we_system.federation.services.findings import source_edits
from we_system.federation.services.findings.same_as_conflicts import SameAsConflicts
from we_system.imports.services import differences
from we_system.matching.services.decisions import DECISION

CURSOR = "findings"
_GONE = (Cached.MISSING, Cached.MOVED)
Facts = dict[str, Any]
Found = Iterator[tuple[int, str, Facts]]


def catch_up() -> None:
    while step := step_after(Cursor.position_of(CURSOR) or 0, 900):
        works, books = (step.is_new.get(entity_type, {}) for entity_type in (WORK, MANIFESTATION))
        # An undo of a followed decision need not touch any Work.
        told = Finding.objects.filter(kind=Finding.ANSWER_WITHDRAWN).values_list("work_id", flat=True)
        review({*works, *_copies_whose_source_has(books), *(told if DECISION in step.is_new else ())})
        Cursor.move(CURSOR, step.position)


def _copies_whose_source_has(manifestation_ids: Collection[int]) -> set[int]:
    """Putting a book under one Work of ours can contradict what another is the same as."""
    keys = values_among(ManifestationKey.objects.all(), "manifestation", manifestation_ids, "key")
    urls = values_among(RemoteWork.objects.all(), "books__key", (key for (key,) in keys), "remote_url")
    return remote_works.works_watching({url for (url,) in urls})


def review(work_ids: Collection[int]) -> None:
    wanted, stale = _difference(work_ids)
    if wanted or stale:
        with write_transaction():
            wanted, stale = _difference(work_ids)
            Finding.objects.filter(pk__in=stale).delete()
            Finding.objects.bulk_create(wanted)


def _difference(work_ids: Collection[int]) -> tuple[list[Finding], list[int]]:
    found = {}
    for pk, kind, facts in _findings(work_ids):
        fingerprint = hashlib.blake2b(
            json.dumps([kind, facts], sort_keys=True).encode(), digest_size=16
        ).hexdigest()
        found[pk, fingerprint] = Finding(work_id=pk, kind=kind, facts=facts, fingerprint=fingerprint)
    stale = []
    present = values_among(
        Finding.objects.all(), "work", work_ids, "pk", "work", "fingerprint", "dismissed_by"
    )
    for pk, work_id, fingerprint, dismissed_by in present:
        if found.pop((work_id, fingerprint), None) is None and not dismissed_by:
            stale.append(pk)
    return list(found.values()), stale


def _findings(ids: Collection[int]) -> Found:
    works = Work.objects.active()
    empty = works.filter(~Exists(Expression.objects.active().filter(work=OuterRef("pk"))))
    empty = empty.filter(~Exists(WorkRelation.objects.filter(work=OuterRef("pk"), type=HAS_PART)))
    yield from ((pk, Finding.EMPTY_WORK, {}) for (pk,) in values_among(empty, "pk", ids, "pk"))
    yield from _orphans(ids)
    yield from _changed_themata(ids)
    yield from ((pk, Finding.FILE_CHANGED, facts) for pk, facts in differences.still_open(ids))
    with_peers = values_among(works.exclude(source_url=""), "pk", ids, "pk")
    with_peers += values_among(WorkRelation.objects.exclude(target_url=""), "work", ids, "work")
    if with_peers:
        yield from _about_peers(load_works(sorted({pk for (pk,) in with_peers})))
    yield from (each for each in _withdrawn_answers() if each[0] in ids)


def _orphans(ids: Collection[int]) -> Found:
    gone = Embodiment.objects.filter(
        expression__status=Work.ACTIVE,
        manifestation__status=Work.ACTIVE,
        manifestation__remote_state__in=_GONE,
    )
    columns = ("expression__work", "manifestation", "manifestation__remote_url", "manifestation__moved_to")
    for pk, link_id, url, moved_to in values_among(gone, "expression__work", ids, *columns):
        yield pk, Finding.ORPHAN, {"manifestation": link_id, "url": url, "moved_to": moved_to}


def _changed_themata(ids: Collection[int]) -> Found:
    gone = Subject.objects.filter(
        Q(thema__withdrawn=True) | Q(thema__remote_state__in=_GONE), work__status=Work.ACTIVE
    )
    columns = ("work", "thema", "thema__remote_state", "thema__moved_to", "thema__replaced_by")
    for pk, thema_id, state, moved_to, replaced_by in values_among(gone, "work", ids, *columns):
        is_deleted = state == Cached.MISSING
        successors = [] if is_deleted else [moved_to] if moved_to else replaced_by
        yield pk, Finding.THEMA_CHANGED, {"thema": thema_id, "deleted": is_deleted, "successors": successors}


def _withdrawn_answers() -> Found:
    for decision in peer_decisions.withdrawn_and_followed():
        if pk := peer_decisions.work_concerned(decision):
            yield pk, Finding.ANSWER_WITHDRAWN, {"url": decision.url, "same": decision.same}


def _about_peers(works: list[WorkView]) -> Found:
    urls = {
        work.id: {work.source_url, *(each.target_url for each in work.relations)} - {""} for work in works
    }
    remotes = remote_works.watch(set[str]().union(*urls.values()))
    copies = Work.objects.in_bulk([work.id for work in works if work.source_url])
    conflicts = SameAsConflicts(works, remotes)
    for work in works:
        for url in sorted(urls[work.id] & remotes.keys()):
            if (remote := remotes[url]).is_gone:
                facts = {
                    "url": url,
                    "event": "merged" if remote.moved_to else "deleted",
                    "into": remote.moved_to,
                }
                yield work.id, Finding.SOURCE_CHANGED, facts
                continue
            if url == work.source_url and remote.state:
                yield from _source_edits(copies[work.id], remote)
            is_same = any((each.type, each.target_url) == (SAME_AS, url) for each in work.relations)
            if is_same and (conflict := conflicts.between(work, remote)):
                yield work.id, Finding.SAME_AS_CONFLICT, conflict


def _source_edits(work: Work, remote: RemoteWork) -> Found:
    url = remote.remote_url
    if fields := source_edits.edits_of(work, remote):
        yield work.pk, Finding.SOURCE_CHANGED, {"url": url, "event": "edited", "fields": fields}
    if parts := [
        part for part in remote.state["split_into"] if part not in work.source_state.get("split_into", [])
    ]:
        yield work.pk, Finding.SOURCE_CHANGED, {"url": url, "event": "split", "parts": parts}
