from django.db import models

from shared.base import text
from we_system.catalogue.models.cached import Cached


class ThemaLink(Cached):
    """A Thema's URL, with a copy of what its SC system calls it."""

    term = models.TextField(blank=True)
    scheme = models.TextField(blank=True)
    scheme_name = models.TextField(blank=True)  # for people, where the code would tell them nothing
    label = models.TextField(blank=True)
    nomens = models.JSONField(default=list)  # every text and reading, for search
    context = models.JSONField(default=list)  # the labels of the Themata above it, from the top
    withdrawn = models.BooleanField(default=False)
    replaced_by = models.JSONField(default=list)

    class Meta(Cached.Meta):
        constraints = [models.UniqueConstraint(fields=["remote_url"], name="one_link_per_thema")]

    def __str__(self) -> str:
        return f"{self.term} {self.label}".strip() or self.remote_url

    @property
    def scheme_shown(self) -> str:
        return self.scheme_name or self.scheme

    @property
    def in_context(self) -> str:
        """`英米文学 › 小説 › 20世紀―`, since the last of these says little alone."""
        steps = (
            step for label in (*self.context[-2:], self.label) for step in text.as_caption(label).split(" › ")
        )
        return " › ".join(dict.fromkeys(filter(None, steps)))

    @property
    def full_name(self) -> str:
        return f"{self.term} {self.in_context}".strip() or self.remote_url


class ThemaNeighbour(models.Model):
    """Kept so that a search can take in narrower and mapped Themata without walking their schemes."""

    ANCESTOR, MAPPED = "ancestor", "mapped"

    thema = models.ForeignKey(ThemaLink, models.CASCADE, related_name="neighbours")
    kind = models.CharField(max_length=10)
    url = models.TextField(db_index=True)
