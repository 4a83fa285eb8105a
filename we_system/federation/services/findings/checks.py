"""Works out each Work's findings from the database alone, whenever the log names that Work."""

import hashlib
import json
from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Exists, OuterRef, Q

from shared.base.database import values_among
from shared.base.transactions import write_transaction
from shared.biblio.urls.canonical import url_key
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
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.models.relation_types import CONTAINED_IN, HAS_PART, SAME_AS
from we_system.catalogue.queries.loading import WorkView, books_of, load_works, work_ids_in
from we_system.catalogue.services.descriptions import known_id
from we_system.catalogue.services.entity_types import MANIFESTATION, WORK
from we_system.federation.models import Finding
from we_system.federation.services import remote_works
from we_system.imports.services import differences

CURSOR = "findings"
_GONE = (Cached.MISSING, Cached.MOVED)
Facts = dict[str, Any]
Found = Iterator[tuple[int, str, Facts]]


def catch_up() -> None:
    while step := step_after(Cursor.position_of(CURSOR) or 0, 900):
        works, books = (step.is_new.get(entity_type, {}) for entity_type in (WORK, MANIFESTATION))
        review({*works, *_copies_whose_source_has(books)})
        Cursor.move(CURSOR, step.position)


def _copies_whose_source_has(manifestation_ids: Collection[int]) -> set[int]:
    """Putting a book under one Work of ours can contradict what another is the same as."""
    keys = values_among(ManifestationKey.objects.all(), "manifestation", manifestation_ids, "key")
    urls = values_among(RemoteWork.objects.all(), "books__key", (key for (key,) in keys), "remote_url")
    return {pk for (url,) in set(urls) for pk in remote_works.works_watching(url)}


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
    for work in load_works(sorted({pk for (pk,) in with_peers})):
        yield from _about_peers(work)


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
    # An attribute that we defined after the copy was made had no value then.
    copied = {name: [] for name in theirs if name.startswith(f"{FIELD}.")} | copied
    fields = {
        name: [copied[name], theirs[name]]
        for name in remote_works.takeable(theirs)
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
