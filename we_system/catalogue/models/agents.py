from django.db import models
from django.utils.translation import gettext_lazy as _

from shared.base import text
from shared.changes.models import Entity


class Agent(Entity):
    collection = "agents"
    PERSON, COLLECTIVE = "person", "collective"
    TYPES = {PERSON: _("Person"), COLLECTIVE: _("Collective agent")}

    name = models.TextField()
    reading = models.TextField(blank=True)
    type = models.CharField(max_length=12, default=PERSON)
    variant_names = models.JSONField(default=list)
    authority_uris = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.name

    @property
    def type_label(self) -> str:
        return str(self.TYPES[self.type])


class AgentKey(models.Model):
    """What an active Agent is looked up by: each folded name, and each authority URI."""

    agent = models.ForeignKey(Agent, models.CASCADE, related_name="keys")
    key = models.CharField(max_length=200, db_index=True)

    @staticmethod
    def of_name(name: str) -> str:
        return (text.key(name) or name)[:200]

    @staticmethod
    def of_uri(uri: str) -> str:
        return uri.removesuffix("#entity").partition(":")[2][:200]
