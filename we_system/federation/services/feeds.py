"""Reading a linked system's /changes, and marking what it names as due for a refresh."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from shared.base import outbound
from shared.base.database import batches
from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.services.links.models import Link
from we_system.catalogue.models import Cached
from we_system.federation.models import FeedPosition

PAGES_AT_A_TIME = 10  # and then a pause, so that no feed can make us hurry
DEADLINE = 5.0
_SCHEMES = ("http", "https")


class FeedLoops(RemoteUnavailable):
    """The pages of a feed lead in a circle."""


class Item(NamedTuple):
    """One activity of a feed."""

    type: str
    url: str  # of the record that it is about

    @property
    def is_gone(self) -> bool:
        return self.type in ("Delete", "Deprecate")

    def is_in(self, link: Link, collection: str) -> bool:
        start, _slash, number = self.url.rpartition("/")
        is_inside = start in (
            f"{scheme}://{link.url.partition('://')[2]}/{collection}" for scheme in _SCHEMES
        )
        return is_inside and number.isascii() and number.isdecimal() and len(number) < 19


# Is told of the new items in the transaction that marks them as read, or None if some may have been missed.
Listener = Callable[[Sequence[Item] | None], None]


def _get(link: Link, url: str, etag: str = "") -> outbound.Reply:
    headers = {
        "Accept": "application/activity+json, application/json",
        **({"If-None-Match": etag} if etag else {}),
    }
    reply = outbound.request("GET", url, linked=[link.url], headers=headers, deadline=DEADLINE)
    return reply if reply.status == 304 else reply.checked()


def _id(value: Any) -> str:
    found = value.get("id") if isinstance(value, dict) else value
    return found if isinstance(found, str) and found.isprintable() else ""


def _document(reply: outbound.Reply, *needed: str) -> dict[str, Any]:
    document = reply.json()
    if not isinstance(document, dict) or not all(
        isinstance(document.get(name), dict | list | str) for name in needed
    ):
        raise RemoteUnavailable(f"{reply.url} is not a feed of changes")
    return document


def _mark(item: Any) -> str:
    return (
        f"{_id(item)} {_id(item.get('published'))} {_id(item.get('object'))}"
        if isinstance(item, dict)
        else ""
    )


def begin(link: Link, cached: "QuerySet[Any]") -> None:
    """Makes sure that whatever changes from now on will be read from the feed."""
    if not FeedPosition.objects.filter(link=link).exists():
        _start_at_the_end(link, cached, lambda items: None)


def _start_at_the_end(link: Link, cached: "QuerySet[Any]", listener: Listener) -> None:
    """We cannot tell what we have missed, so everything that we hold from there is asked for again."""
    last_page = _id(_document(_get(link, f"{link.url}/changes"), "last")["last"])
    items = list(_document(_get(link, last_page), "orderedItems")["orderedItems"])
    place = {
        "page_url": last_page,
        "items_read": len(items),
        "last_item": _mark(items[-1]) if items else "",
        "etag": "",
    }
    with transaction.atomic():
        FeedPosition.objects.update_or_create(link=link, defaults=place)
        cached.filter(due_at__gt=timezone.now()).update(due_at=timezone.now())
        _mark_due(cached, _items(items))
        listener(None)


def _items(listed: list[Any]) -> list[Item]:
    return [Item(_id(each.get("type")), _id(each.get("object"))) for each in listed if isinstance(each, dict)]


def _mark_due(cached: "QuerySet[Any]", items: list[Item]) -> None:
    # A new record is news only if we had looked for it in vain.
    for is_new in (False, True):
        named = [item.url for item in items if (item.type == "Create") == is_new]
        for batch in batches(set(named), 400):
            urls = [f"{scheme}://{url.partition('://')[2]}" for url in batch for scheme in _SCHEMES]
            found = cached.filter(remote_url__in=urls)
            (found.filter(remote_state=Cached.MISSING) if is_new else found).update(due_at=Cached.AT_ONCE)


def read_feed(link: Link, cached: "QuerySet[Any]", passed: set[str], listener: Listener) -> bool:
    """Returns whether it reached the end. `passed` keeps the pages on the way there, from call to call.

    Raises RemoteMissing if the system has no feed.
    """
    position = FeedPosition.objects.filter(link=link).first()
    if position is None:
        _start_at_the_end(link, cached, listener)
        return True
    for _ in range(PAGES_AT_A_TIME):
        try:
            reply = _get(link, position.page_url, position.etag)
        except RemoteMissing:
            break
        if reply.status == 304:
            return True
        page = _document(reply, "orderedItems")
        items = list(page["orderedItems"])
        if position.items_read and list(map(_mark, items[position.items_read - 1 :][:1])) != [
            position.last_item
        ]:
            break
        unread, following = _items(items[position.items_read :]), _id(page.get("next"))
        if not unread and not following and position.etag == reply.etag:
            return True
        position.page_url, position.etag = following or position.page_url, "" if following else reply.etag
        position.items_read, position.last_item = (
            (0, "") if following or not items else (len(items), _mark(items[-1]))
        )
        with transaction.atomic():
            _mark_due(cached, unread)
            listener(unread)
            position.save()
        if not following:
            passed.clear()
            return True
        if following in passed:
            passed.clear()
            raise FeedLoops(f"{link.url}/changes leads in a circle, back to a page that has been read")
        passed.add(following)
    else:
        return False
    # The page is gone or rewritten, as after a restore from a backup.
    _start_at_the_end(link, cached, listener)
    return True
