"""Reads what a peer's people have decided, and notices what they have taken back."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from django.db.models import QuerySet

from shared.base import outbound
from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.services.links import peers
from shared.services.links.models import Link
from shared.services.links.peers import Said
from we_system.catalogue.models import Work
from we_system.federation.services.peer_values import book_in
from we_system.matching.models import Decision, PeerDecision

_PER_PAGE = 500


def read(link: Link) -> None:
    published = {each.url: each for each in _published(link)} if peers.in_full(link) else {}
    with editing("", Change.REFRESH) as editor:
        kept = {each.url: each for each in PeerDecision.objects.filter(link=link)}
        PeerDecision.objects.bulk_create(each for url, each in published.items() if url not in kept)
        for url, ours in kept.items():
            is_withdrawn, sides = url not in published, published.get(url, ours).sides
            if is_withdrawn and not ours.followed_by_id:
                ours.delete()
            elif (is_withdrawn, sides) != (ours.is_withdrawn, ours.sides):
                PeerDecision.objects.filter(pk=ours.pk).update(is_withdrawn=is_withdrawn, sides=sides)
                editor.touch(Work, [pk] if (pk := work_concerned(ours)) else [])


def _published(link: Link) -> Iterator[PeerDecision]:
    seen = set[str]()
    for number in count(1):
        page = {"page": number, "per_page": _PER_PAGE}
        try:
            reply = outbound.get(
                f"{link.url}/decisions.json",
                linked=[link.url],
                params=page,
                deadline=outbound.BACKGROUND_DEADLINE,
            )
        except RemoteMissing as error:
            if number == 1:  # an earlier release publishes none
                return
            raise RemoteUnavailable(f"{link.url}/decisions changed while it was read") from error
        said = Said.of(reply.json())
        listed = [each for each in map(Said.of, said.objects("results")) if each.first("url") not in seen]
        seen.update(each.first("url") for each in listed)
        for each in listed:
            if link.holds(url := each.first("url")) and isinstance(same := each.fields.get("same"), bool):
                yield PeerDecision(
                    link=link, url=url, same=same, sides=list(map(_side, each.objects("sides")))
                )
        if not (listed and said.first("next")):
            return


def _side(side: dict[str, Any]) -> list[dict[str, Any]]:
    books = (
        book_in(Said.of({"manifestation_urls": each.get("urls"), "description": _description(each)}))
        for each in Said.of(side).objects("books")
    )
    return [{"urls": each["urls"], "description": each["description"]} for each in books]


def _description(book: dict[str, Any]) -> Any:
    return book.get("description") or {"title": book.get("title", ""), "isbns": book.get("isbns", [])}


def withdrawn_and_followed() -> QuerySet[PeerDecision]:
    """Gives the decisions that a peer has taken back, and that still stand here because we followed them."""
    standing = Decision.objects.active().exclude(source_url="").values("source_url")
    return PeerDecision.objects.filter(is_withdrawn=True, url__in=standing).select_related("link")


def work_concerned(decision: PeerDecision) -> int | None:
    """Gives the Work of ours under which to report a followed decision."""
    ours = Decision.objects.filter(source_url=decision.url).order_by("pk")
    named = Work.objects.filter(pk__in=ours.values("books__work_id")).order_by("pk")
    return next((each.pk for each in map(Work.survivor, named) if each.status == Work.ACTIVE), None)
