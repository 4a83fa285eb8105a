"""Our copies of peers' Works."""

from collections.abc import Collection
from typing import Any

from django.db.models import Q

from shared.base.errors import RemoteError
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.urls.canonical import canonical_or_empty, url_key
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.services.links.peers import PeerWork
from we_system.catalogue.models import Cached, RemoteBook, RemoteWork, Work, WorkRelation
from we_system.catalogue.models.own_attributes import own_attributes_of
from we_system.federation.services.peer_values import PeerValues, credits_in, flattened

_BESIDE_ATTRIBUTES = ("variant_title", "creators", "subjects")


def takeable(state: dict[str, Any]) -> list[str]:
    """What a cataloguer can take from a source, one by one. Of the variant titles, that is the first."""
    declared = [name for name in Work.declared if name != Work.declared.naming.variants]
    own = [each.field for each in own_attributes_of(Work)]
    return [name for name in (*declared, *own, *_BESIDE_ATTRIBUTES) if name in state]


def state_of(work: PeerWork) -> dict[str, Any]:
    said = flattened(PeerValues.of(Work, work.said).given) | {
        name: getattr(work, name) for name in _BESIDE_ATTRIBUTES
    }
    state = {name: said[name] for name in takeable(said)} | {"split_into": work.split_into}
    state["credits"] = credits_in(work.said, WORK_ROLES)
    if work.manifestation_urls is not None:
        state["manifestation_urls"] = sorted(
            set(filter(None, map(canonical_or_empty, work.manifestation_urls)))
        )
    return state


def watch(urls: Collection[str]) -> dict[str, RemoteWork]:
    """Starts to follow these Works. Those that are new to us are fetched at once, in the background."""
    known = {work.remote_url: work for work in RemoteWork.objects.filter(remote_url__in=urls)}
    new = [
        RemoteWork(remote_url=url, host=Cached.host_of(url), due_at=Cached.AT_ONCE)
        for url in urls
        if url not in known
    ]
    RemoteWork.objects.bulk_create(new, ignore_conflicts=True)
    return known


def remember(
    remote: RemoteWork, result: PeerWork | RemoteError, elsewhere: dict[str, list[str]] | None = None
) -> None:
    """`elsewhere` gives the peer's other Works for books that we have under the same Work and it has not."""
    if isinstance(result, RemoteError):
        columns = remote.after_error(result)
    else:
        is_merged = result.url.partition("://")[2] != remote.remote_url.partition("://")[2]
        columns = {"state": state_of(result) | {"elsewhere": elsewhere or {}}}
        columns |= remote.after_answer(result.url if is_merged else "")
    with editing("", Change.REFRESH) as editor:
        RemoteWork.objects.filter(pk=remote.pk).update(**columns)
        if "state" in columns:
            remote.books.all().delete()
            urls = columns["state"].get("manifestation_urls", [])
            RemoteBook.objects.bulk_create(RemoteBook(remote_work=remote, key=url_key(url)) for url in urls)
        if remote.differs_from(columns):
            editor.touch(Work, works_watching(remote.remote_url))


def works_watching(url: str) -> set[int]:
    related = WorkRelation.objects.filter(target_url=url, work__status=Work.ACTIVE).values_list(
        "work_id", flat=True
    )
    copies = Work.objects.active().filter(~Q(source_url=""), source_url=url).values_list("pk", flat=True)
    return {*related, *copies}
