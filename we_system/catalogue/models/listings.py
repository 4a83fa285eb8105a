"""What the library's own systems have said about its books. Imports write it, and it is no entity."""

import hashlib
from typing import Any, Self

from django.db import models

from shared.biblio.records.record import Copy
from shared.changes.models import Change


class Source(models.Model):
    """A system that exports files. Record numbers mean something only within one."""

    name = models.CharField(max_length=100, unique=True, blank=True)  # empty for files given no source
    opac_url = models.TextField(blank=True)
    columns = models.JSONField(default=dict)  # header to field, as the librarian chose them
    branches = models.JSONField(default=list)  # that its files have named, some of which may hold nothing now


class ListingQuerySet(models.QuerySet[Any]):
    """Selects listings by whether they have been replaced or withdrawn."""

    def current(self) -> Self:
        return self.filter(replaced_by=None)

    def held(self) -> Self:
        return self.filter(replaced_by=None, withdrawn_by=None)


class Listing(models.Model):
    """One book as one source gave it. A correction makes a new row, so that an undo can go back to this one."""

    STALE = 0  # a digest that no file has, so that the next import looks at the book again

    source = models.ForeignKey(Source, models.PROTECT, related_name="+", db_index=False)
    manifestation = models.ForeignKey("Manifestation", models.CASCADE, related_name="listings")
    change = models.ForeignKey(Change, models.CASCADE, null=True, related_name="+")
    replaced_by = models.ForeignKey(Change, models.CASCADE, null=True, related_name="+", db_index=False)
    withdrawn_by = models.ForeignKey(Change, models.CASCADE, null=True, related_name="+", db_index=False)
    digest = models.BigIntegerField()  # of its rows in the file: while it stands, nothing has changed
    description = models.JSONField()  # a Record, as stored
    bib_ids = models.JSONField()
    copy_ids = models.JSONField()
    copies = models.JSONField(default=list)  # each the values of a shared.biblio.records.record.Copy
    lacks_subjects = models.BooleanField()  # no SC system knew one of its class numbers or headings
    lacks_credits = models.BooleanField(default=False)  # it is from before books had credits of their own
    lacks_copies = models.BooleanField(default=False)  # some were made from its numbers and its call number

    objects = ListingQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=[name], condition=models.Q(**{f"{name}__isnull": False}), name=f"listing_{name}"
            )
            for name in ("replaced_by", "withdrawn_by")
        ]

    @property
    def stored_copies(self) -> list[Copy]:
        return [Copy(*values) for values in self.copies]


class ListingKey(models.Model):
    """What a listing is looked up by: each of its numbers, and its description."""

    listing = models.ForeignKey(Listing, models.CASCADE, related_name="keys")
    key = models.BigIntegerField(db_index=True)

    @staticmethod
    def of(text: str) -> int:
        return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)

    @classmethod
    def of_bib(cls, number: str) -> int:
        return cls.of(f"bib {number}")

    @classmethod
    def of_copy(cls, number: str) -> int:
        return cls.of(f"copy {number}")
