from functools import cached_property

from django.db import models

from shared.biblio.records.record import Record
from shared.changes.models import Entity, Row
from we_system.catalogue.models.cached import Cached


class Manifestation(Entity, Cached):
    """Our link to a hub's record. Its identity is the hub URL; title and description are only a cache."""

    collection = "manifestations"

    other_urls = models.JSONField(default=list)
    title = models.TextField(blank=True)
    description = models.JSONField(default=dict)  # a Record, as stored

    class Meta(Cached.Meta):
        pass

    def __str__(self) -> str:
        return self.title or self.remote_url

    @cached_property
    def record(self) -> Record | None:
        return Record.from_stored(self.description) if self.description else None

    @property
    def imprint(self) -> str:
        """What tells one edition from another."""
        return ", ".join(filter(None, map(self.description.get, ("edition", "publisher", "date"))))


class ManifestationKey(models.Model):
    """Every URL that leads to a Manifestation, as shared.biblio.urls.canonical.url_key gives it."""

    key = models.TextField(primary_key=True)
    manifestation = models.ForeignKey(Manifestation, models.CASCADE, related_name="keys")


class Isbn(models.Model):
    """An ISBN by which a Manifestation is looked up."""

    manifestation = models.ForeignKey(Manifestation, models.CASCADE, related_name="isbns")
    isbn = models.CharField(max_length=13, db_index=True)


class Embodiment(Row):
    """`position` is the order of the contents."""

    manifestation = models.ForeignKey(Manifestation, models.CASCADE, related_name="embodiments")
    expression = models.ForeignKey("Expression", models.PROTECT, related_name="embodiments")


class ManifestationCredit(Row):
    """Names someone whose part, such as illustrating or supervising, belongs to this book and not to its text."""

    manifestation = models.ForeignKey(Manifestation, models.CASCADE, related_name="credits")
    agent = models.ForeignKey("Agent", models.PROTECT, related_name="manifestation_credits")
    role = models.CharField(max_length=20)
