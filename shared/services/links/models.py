from urllib.parse import urlsplit

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from shared.changes import version
from shared.changes.editing import refreshing


class Link(models.Model):
    """Another system that this one may contact."""

    HUB, PEER, SC, SPARQL, DUMP = "hub", "peer", "sc", "sparql", "dump"
    KINDS = {
        HUB: _("Hub"),
        PEER: _("WE system"),
        SC: _("SC system"),
        SPARQL: _("SPARQL engine"),
        DUMP: _("Dump to mirror"),
    }

    kind = models.CharField(max_length=10)
    url = models.TextField()  # with no trailing slash
    name = models.TextField(blank=True)
    options = models.JSONField(default=dict)
    error = models.TextField(blank=True)  # of the last attempt
    health_since = models.DateTimeField(null=True)  # when it last began to answer, or to fail

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["kind", "url"], name="one_link_per_system")]

    def __str__(self) -> str:
        return self.name or urlsplit(self.url).netloc

    @property
    def kind_label(self) -> str:
        return str(self.KINDS[self.kind])

    @property
    def follows_decisions(self) -> bool:
        return self.options.get("decisions") == "follow"

    @property
    def is_searched_by_default(self) -> bool:
        return self.options.get("search") == "default"

    def holds(self, url: str) -> bool:
        """Whether the URL lies under this link, by http or https."""
        return url.partition("://")[2].startswith(self.url.partition("://")[2] + "/")

    def record_health(self, error: object = "") -> None:
        """Writes only when the link goes up or down, so that reading a page seldom waits for a writer."""
        if self.health_since is None or bool(error) != bool(self.error):
            self.error, self.health_since = str(error), timezone.now()
            with refreshing():
                Link.objects.filter(pk=self.pk).update(error=self.error, health_since=self.health_since)

    @classmethod
    def holding(cls, kind: str, url: str) -> "Link | None":
        links = [link for link in cls.of_kind(kind) if link.holds(url)]
        return max(links, key=lambda link: len(link.url), default=None)

    @staticmethod
    def of_kind(*kinds: str) -> list["Link"]:
        return [link for link in _all_links() if link.kind in kinds]


@version.cached_until_a_change
def _all_links() -> list[Link]:
    return list(Link.objects.all())
