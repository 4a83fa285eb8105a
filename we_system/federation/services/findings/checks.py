"""Works out each Work's findings from the database alone, whenever the log names that Work."""

import hashlib
import json
from collections.abc import Collection, Iterator
from typing import Any

from django.db import transaction

from shared.base.database import lock_out_other_writers, select
from shared.biblio.urls.canonical import url_key
from shared.changes.following import step_after
from shared.changes.models import Cursor
from we_system.catalogue.models import Cached, RemoteWork, Work
from we_system.catalogue.models.relation_types import CONTAINED_IN, SAME_AS
from we_system.catalogue.queries.loading import WorkView, books_of, load_works, work_ids_in
from we_system.catalogue.services.descriptions import known_id
from we_system.catalogue.services.entity_types import MANIFESTATION, WORK
from we_system.federation.models import Finding
from we_system.federation.services import remote_works
from we_system.imports.services import differences

CURSOR = "findings"
Facts = dict[str, Any]
Found = Iterator[tuple[int, str, Facts]]


def catch_up() -> None:
    while step := step_after(Cursor.position_of(CURSOR) or 0, 900):
        works, books = (step.is_new.get(entity_type, {}) for entity_type in (WORK, MANIFESTATION))
        review({*works, *_copies_whose_source_has(books)})
        Cursor.move(CURSOR, step.position)


def _copies_whose_source_has(manifestation_ids: Collection[int]) -> set[int]:
    """Putting a book under one Work of ours can contradict what another is the same as."""
    sql = """SELECT DISTINCT r.remote_url FROM catalogue_manifestationkey k
        JOIN catalogue_remotebook b ON b.key = k.key JOIN catalogue_remotework r ON r.id = b.remote_work_id
        WHERE k.manifestation_id IN ({})"""
    return {pk for (url,) in select(sql, manifestation_ids) for pk in remote_works.works_watching(url)}


def review(work_ids: Collection[int]) -> None:
    wanted, stale = _difference(work_ids)
    if wanted or stale:
        with transaction.atomic():
            lock_out_other_writers()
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
    sql = "SELECT id, work_id, fingerprint, dismissed_by FROM federation_finding WHERE work_id IN ({})"
    for pk, work_id, fingerprint, dismissed_by in select(sql, work_ids):
        if found.pop((work_id, fingerprint), None) is None and not dismissed_by:
            stale.append(pk)
    return list(found.values()), stale


def _findings(ids: Collection[int]) -> Found:
    sql = """SELECT w.id FROM catalogue_work w WHERE w.id IN ({}) AND w.status = 'active' AND NOT EXISTS
        (SELECT 1 FROM catalogue_expression x WHERE x.work_id = w.id AND x.status = 'active')"""
    yield from ((pk, Finding.EMPTY_WORK, {}) for (pk,) in select(sql, ids))
    sql = """SELECT x.work_id, m.id, m.remote_url, m.moved_to FROM catalogue_expression x
        JOIN catalogue_embodiment e ON e.expression_id = x.id JOIN catalogue_manifestation m ON m.id = e.manifestation_id
        WHERE x.work_id IN ({}) AND x.status = 'active' AND m.status = 'active' AND m.remote_state IN ('missing', 'moved')"""
    for pk, link_id, url, moved_to in select(sql, ids):
        yield pk, Finding.ORPHAN, {"manifestation": link_id, "url": url, "moved_to": moved_to}
    sql = """SELECT s.work_id, t.id, t.remote_state, t.moved_to, t.replaced_by FROM catalogue_subject s
        JOIN catalogue_themalink t ON t.id = s.thema_id JOIN catalogue_work w ON w.id = s.work_id
        WHERE s.work_id IN ({}) AND w.status = 'active' AND (t.withdrawn OR t.remote_state IN ('missing', 'moved'))"""
    for pk, thema_id, state, moved_to, replaced_by in select(sql, ids):
        successors = [] if state == Cached.MISSING else [moved_to] if moved_to else json.loads(replaced_by)
        yield (
            pk,
            Finding.THEMA_CHANGED,
            {"thema": thema_id, "deleted": state == Cached.MISSING, "successors": successors},
        )
    yield from ((pk, Finding.FILE_CHANGED, facts) for pk, facts in differences.still_open(ids))
    sql = """SELECT id FROM catalogue_work WHERE id IN ({}) AND source_url <> ''
        UNION SELECT work_id FROM catalogue_workrelation WHERE work_id IN ({}) AND target_url <> ''"""
    for work in load_works([pk for (pk,) in select(sql, ids)]):
        yield from _about_peers(work)


def _about_peers(work: WorkView) -> Found:
    remotes = remote_works.watch({work.source_url, *(each.target_url for each in work.relations)} - {""})
    copied = Work.objects.values_list("source_state", flat=True).get(pk=work.id)
    for url, remote in remotes.items():
        if remote.is_gone:
            facts = {"url": url, "event": "merged" if remote.moved_to else "deleted", "into": remote.moved_to}
            yield work.id, Finding.SOURCE_CHANGED, facts
            continue
        if url == work.source_url and remote.state:
            yield from _source_edits(work, remote, copied)
        is_same = any((each.type, each.target_url) == (SAME_AS, url) for each in work.relations)
        if is_same and (conflict := _conflict(work, remote, copied if url == work.source_url else {})):
            yield work.id, Finding.SAME_AS_CONFLICT, conflict


def _source_edits(work: WorkView, remote: RemoteWork, copied: Facts) -> Found:
    theirs, url = remote.state, remote.remote_url
    fields = {
        name: [copied[name], theirs[name]]
        for name in remote_works.TAKEABLE
        if copied.get(name, theirs[name]) != theirs[name]
    }
    if fields:
        yield work.id, Finding.SOURCE_CHANGED, {"url": url, "event": "edited", "fields": fields}
    if parts := [part for part in theirs["split_into"] if part not in copied.get("split_into", [])]:
        yield work.id, Finding.SOURCE_CHANGED, {"url": url, "event": "split", "parts": parts}


def _conflict(work: WorkView, remote: RemoteWork, copied: Facts) -> Facts | None:
    """Books that the source already had when it was copied count only if we have put them under another Work."""
    ours = {book.id: book.url for books in books_of(work.expression_ids).values() for book in books}
    if not ours or not remote.state.get("manifestation_urls"):
        return None
    theirs = {url: known_id([url]) for url in remote.state["manifestation_urls"]}
    only_ours = sorted(url for pk, url in ours.items() if pk not in theirs.values())
    accepted = set(map(url_key, copied.get("manifestation_urls", [])))
    only_theirs, our_others = [], set()
    for url, pk in theirs.items():
        others = _unexplained(work_ids_in(pk), remote.remote_url) if pk and pk not in ours else []
        if pk not in ours and (others or url_key(url) not in accepted):
            only_theirs.append(url)
            # Of an anthology's several Works, we cannot tell which one is meant.
            our_others |= set(others if len(others) == 1 else [])
    if not only_ours and not only_theirs:
        return None
    elsewhere = remote.state.get("elsewhere", {})
    their_others = sorted({elsewhere[url][0] for url in only_ours if len(elsewhere.get(url, [])) == 1})
    return {
        "url": remote.remote_url,
        "only_ours": only_ours,
        "only_theirs": only_theirs,
        "our_others": sorted(our_others),
        "their_others": their_others,
    }


def _unexplained(work_ids: list[int], url: str) -> list[int]:
    return [
        work.id
        for work in load_works(work_ids)
        if not any((each.type, each.target_url) == (CONTAINED_IN, url) for each in work.relations)
    ]
