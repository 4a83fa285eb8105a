from typing import Any, NamedTuple

from django.db import models

from shared.biblio.records.record import Record
from we_system.catalogue.models.cached import Cached


class PeerBook(NamedTuple):
    """A book as a peer describes it. A peer that gives only its URL leaves the record without a title."""

    urls: list[str]
    record: Record
    has_one_work: bool
    shelves: list[str]  # where its copies stand

    @classmethod
    def all_in(cls, state: dict[str, Any]) -> list["PeerBook"]:
        if "books" not in state:
            return [cls([url], Record(""), True, []) for url in state.get("manifestation_urls", ())]
        return [
            cls(each["urls"], Record.from_stored(each["description"]), each["has_one_work"], each["shelves"])
            for each in state["books"]
        ]


class RemoteWork(Cached):
    """A peer's Work as the peer last gave it: one that ours is related to, or any of a catalogue that we have read."""

    state = models.JSONField(default=dict)

    class Meta(Cached.Meta):
        constraints = [models.UniqueConstraint(fields=["remote_url"], name="one_copy_per_remote_work")]

    def __str__(self) -> str:
        return self.state.get("title") or self.remote_url

    @property
    def held_books(self) -> list[PeerBook]:
        return PeerBook.all_in(self.state)


class RemoteBook(models.Model):
    """What a peer's Work is looked up by: its books' URLs, as in ManifestationKey, their ISBNs, and its titles."""

    remote_work = models.ForeignKey(RemoteWork, models.CASCADE, related_name="books")
    key = models.TextField(db_index=True)
