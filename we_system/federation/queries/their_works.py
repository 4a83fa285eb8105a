"""Peers' Works as the matcher sees them, and which of them are worth comparing with something of ours."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from shared.base.database import values_among
from shared.biblio.records.record import Credit
from shared.services.links.models import Link
from we_system.catalogue.models import Cached, PeerBook, RemoteBook, RemoteWork
from we_system.matching.queries.work_profiles import Creators, WorkFacts

_OF_A_CREDIT = ("name", "role", "reading", "dates", "qualifier")


class TheirWork(NamedTuple):
    """A peer's Work, with all that it is matched by."""

    facts: WorkFacts
    books: list[PeerBook]
    parts: list[str]
    same_as: list[str]

    @classmethod
    def of(cls, state: dict[str, Any]) -> "TheirWork":
        books, texts = PeerBook.all_in(state), state.get("expressions", {}).values()
        titles = [state.get("variant_title", ""), *(each["text"] for each in state.get("variant_titles", ()))]
        facts = WorkFacts(
            state["title"],
            state.get("title_reading", ""),
            titles + [each["title"] for each in texts],
            state.get("form", ""),
            _creators(state.get("credits") or [{"name": name} for name in state.get("creators", ())]),
            [each["content_type"] for each in texts],
            [book.record for book in books if book.has_one_work],
            [],
        )
        return cls(facts, books, state.get("parts", []), state.get("same_as", []))


def _creators(credits: list[dict[str, Any]]) -> Creators:
    first = credits[0] if credits else {}
    return Creators(
        [Credit(**{name: each[name] for name in _OF_A_CREDIT if name in each}) for each in credits],
        first.get("variant_names", ()),
        [first["uri"]] if "uri" in first else (),
    )


def cached(urls: Collection[str]) -> dict[str, TheirWork]:
    """Gives those of these Works that the peer still has."""
    present = RemoteWork.objects.filter(remote_state=Cached.PRESENT)
    rows = values_among(present, "remote_url", urls, "remote_url", "state")
    return {url: TheirWork.of(state) for url, state in rows}


def having_keys(links: Collection[Link], keys: Iterable[str]) -> list[tuple[str, str]]:
    """Gives each of these keys that a Work of these peers has, with that Work's URL."""
    rows = values_among(
        RemoteBook.objects.filter(remote_work__remote_state=Cached.PRESENT),
        "key",
        keys,
        "key",
        "remote_work__remote_url",
    )
    return [(key, url) for key, url in rows if any(link.holds(url) for link in links)]
